package psse

import (
	"io/fs"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/testcases"
)

func parse(text string, usualRevision int) (*Raw, error) {
	file, err := textfile.Decode("g.raw", []byte(text))
	if err != nil {
		return nil, err
	}
	return Parse(file, usualRevision)
}

func mustParse(t *testing.T, text string) *Raw {
	t.Helper()
	raw, err := parse(text, 0)
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func check[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12), cmpopts.IgnoreTypes(textfile.Pos{})); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// withTransformers is a file of revision 33 with three buses of 230, 115 and 13.8 kV.
func withTransformers(records string) string {
	return "0, 100, 33\n\n\n1,'A',230,3\n2,'B',115\n3,'C',13.8\n0\n0\n0\n0\n0\n" + records + "0\nQ\n"
}

func TestRevisionsGiveTheSameNetwork(t *testing.T) {
	const loadsAndEnd, generator = "2,'1 ',1,1,1,50,10\n 0 / end\n", "1,'G',50,0,9,-9,1,0,100,0,1,0,0,1,1,100,80,5 /* HILL\n0\n"
	const oldBuses, line = "1,'A/1, 2',230,3,0,0,7,1,1.02,0\n2,'B',115,1,1,5,7,1,0.98,-3\n0\n", "1,-2,'1',0,0.2,0,90,95,99,0,0,0,0,0\n0\n"
	const transformer = "1,2,0,'T',1,1,1,0,0,2,'',1\n0,0.1\n1.05,0,30,60,70,80\n1\n0\n"
	const newBuses, shunt = "1,'A/1, 2',230,3,7,1,1,1.02,0\n2,'B',115,1,7,1,1,0.98,-3\n0\n", "2,'1',1,1,5\n2,'2',0,8,8\n0\n"
	const settings, laterLoad = "\n\n\nGENERAL, THRSHZ=0.0001\n0\n@! I\n", "2,'1 ',1,1,1,55,12,0,0,0,0,1,1,0,5,2,1\n0\n"
	const namedLine = "1,-2,'1',0,0.2,0,'N',90,95,99,0,0,0,0,0,0,0,0,0,0,0,0,0,0\n0\n"
	nodeGenerator := strings.Replace(generator, "1,0,100,", "1,0,0,100,", 1)
	nodeShunts := strings.Repeat("0\n", 10) + "@! I\n2,'1',1,0,1,,,0,0,100,,20\n2,'2',1,0,0,,,0,0,100,,7\n"
	want := &Raw{File: "g.raw", BaseMVA: 100,
		Buses: []Bus{{Number: 1, Name: "A/1, 2", Type: 3, Area: 7, Zone: 1, KV: 230, Vm: 1.02, Vmax: 1.1, Vmin: 0.9},
			{Number: 2, Name: "B", Type: 1, Area: 7, Zone: 1, KV: 115, Vm: 0.98, Va: -3, Vmax: 1.1, Vmin: 0.9, Gs: 1, Bs: 25}},
		Loads: []Load{{Item: Item{ID: "1 ", InService: true}, Bus: 2, P: 50, Q: 10}},
		Generators: []Generator{{Item: Item{ID: "G", Name: "HILL", InService: true}, Bus: 1, P: 50, Pmax: 80, Pmin: 5,
			Qmax: 9, Qmin: -9, Vg: 1, MachineMVA: 100}},
		Branches: []Branch{{Item: Item{ID: "1"}, From: 1, To: 2, X: 0.2, Rates: [3]float64{90, 95, 99}},
			{Item: Item{ID: "T", InService: true}, From: 1, To: 2, X: 0.1, Rates: [3]float64{60, 70, 80}, Tap: 1.05, Shift: 30}},
	}
	for revision, text := range map[int]string{
		26: "0, 100 / PSS/E-26.2\n\n\n" + oldBuses + loadsAndEnd + generator +
			"1,-2,'1',0,0.2,0,90,95,99,0,12,0,0,0,0,0\n1,2,'T',0,0.1,0,60,70,80,1.05,30,0,0,0,0,1\n0\n0\n0\n0\n2,1,1.1,0.9,0,20\n0\n",
		29: "0 100 / PSS/E-29.0\n\n\n" + oldBuses + loadsAndEnd + generator + line + transformer + "0\n0\n0\n2 1 1.1 0.9 0 '' 20\n",
		30: "0,100 / VER 30\n\n\n" + oldBuses + loadsAndEnd + generator + line + transformer + "0\n0\n0\n2,1,,,0,100,,20\n0\nQ\n",
		31: "0,100,31\n\n\n" + newBuses + loadsAndEnd + shunt + generator + line + transformer + strings.Repeat("0\n", 10) + "2,1,,,0,100,,20\n",
		28: "0,100,28\n\n\n" + oldBuses + loadsAndEnd + generator + line + transformer + "0\n0\n2 1 1.1 0.9 0 '' 20\n",
		34: "0,100,34" + settings + newBuses + laterLoad + shunt + generator + namedLine + "0\n" + transformer + strings.Repeat("0\n", 10) + "2,1,0,1,,,0,100,,20\n",
		35: "0,100,35" + settings + newBuses + laterLoad + shunt + nodeGenerator + namedLine + "0\n" + transformer + nodeShunts,
		36: "0,100,36" + settings + newBuses + laterLoad + shunt + "0\n" + nodeGenerator + "0\n" + namedLine + "0\n" + transformer + nodeShunts,
		33: "0,,33\n\n\n" + newBuses + loadsAndEnd + shunt + generator + line + transformer + strings.Repeat("0\n", 10) + "2,1,0,1,,,0,100,,20\n2,1,0,0,,,0,100,,7\n",
	} {
		want.Revision = revision
		check(t, mustParse(t, text), want)
	}
}

func TestLoadsInBusRecordsAndApostrophes(t *testing.T) {
	raw := mustParse(t, "0,100,23\n\n\n1,3,0,0,0,0,1,1,0,'KING'S FORD',230,1\n2,1,50,10,0,0,1,1,0,'O''HARE',115,1\n0\n1,'1',50\nQ\n")
	check(t, raw.Loads, []Load{{Item: Item{ID: "1", InService: true}, Bus: 2, P: 50, Q: 10}})
	check(t, raw.Buses[0].Name, "KING'S FORD")
	check(t, []float64{raw.Buses[0].KV, raw.Buses[1].KV, raw.Generators[0].P}, []float64{230, 115, 50})
}

func TestSwitchingDevicesAreBranches(t *testing.T) {
	raw := mustParse(t, "0,100,35\n\n\n1\n2\n0\n0\n0\n0\n0\n1,2,'1',0.001,7,8,9,,,,,,,,,,0\nQ\n")
	check(t, raw.Branches, []Branch{{Item: Item{ID: "1"}, From: 1, To: 2, X: 0.001, Rates: [3]float64{7, 8, 9}}})
}

func TestTheSwitchingDevicesMayBeLeftOut(t *testing.T) {
	raw := mustParse(t, "0,100,34\n\n\n1\n2\n0\n0\n0\n0\n0 / END OF BRANCH DATA, BEGIN TRANSFORMER DATA\n1,2,0,'T'\n0,0.1\n1.1\n1\nQ\n")
	check(t, raw.Branches, []Branch{{Item: Item{ID: "T", InService: true}, From: 1, To: 2, X: 0.1, Tap: 1.1}})
}

func TestTransformerCodes(t *testing.T) {
	for name, c := range map[string]struct {
		records   string
		r, x, tap float64
	}{
		"second ratio":     {"1,2,0,'1',1,1\n0.01,0.1\n1.1\n0.5\n", 0.0025, 0.025, 2.2},
		"codes of 0":       {"1,2,0,'1',0,0\n0.01,0.1,200\n1.1\n1\n", 0.01, 0.1, 1.1},
		"ratios in kV":     {"1,2,0,'1',2,1\n0,0.1\n241.5\n115\n", 0, 0.1, 1.05},
		"of a winding's":   {"1,2,0,'1',3,1\n0,0.1\n1.1,115\n1,0\n", 0, 0.1, 0.55},
		"winding MVA base": {"1,2,0,'1',1,2\n0.02,0.1,200\n1\n1\n", 0.01, 0.05, 1},
		"load loss":        {"1,2,0,'1',1,3\n1.5e6,0.05,50\n1\n1\n", 0.06, 0.08, 1},
	} {
		t.Run(name, func(t *testing.T) {
			b := mustParse(t, withTransformers(c.records)).Branches[0]
			check(t, []float64{b.R, b.X, b.Tap}, []float64{c.r, c.x, c.tap})
		})
	}
}

func TestATransformerWithoutItsSecondWindingIsOut(t *testing.T) {
	check(t, mustParse(t, withTransformers("1,2,0,'1',1,1,1,0,0,2,'',2\n0,0.1\n1\n1\n")).Branches[0].InService, false)
}

func TestThreeWindings(t *testing.T) {
	for status, want := range map[string][]bool{"0": {false, false, false}, "1": {true, true, true},
		"2": {true, false, true}, "3": {true, true, false}, "4": {false, true, true}} {
		raw := mustParse(t, withTransformers("1,2,3,'1',1,1,1,0,0,2,'',"+status+"\n0,0.1,100,0,0.2,100,0,0.4,100\n1\n1\n1.02\n"))
		for i, x := range []float64{0.15, -0.05, 0.25} {
			if b := raw.Branches[i]; b.From != i+1 || b.To != 4 || math.Abs(b.X-x) > 1e-12 || b.InService != want[i] {
				t.Errorf("status %s, winding %d: %+v", status, i+1, b)
			}
		}
		if _, err := raw.Tables(); err != nil {
			t.Error(err)
		}
	}
}

func TestTablesSumLoadsAndFloorJumpers(t *testing.T) {
	tables, err := mustParse(t, "0,100,33\n\n\n1,'A',230,3,1,1,1,0.5\n2\n0\n1,'1',1,1,1,10,0,8,0,4,4\n1,'2',0,1,1,99\n1,'3',1,1,1,5\n0\n0\n0\n1,2,'1',0,0\nQ\n").Tables()
	if err != nil {
		t.Fatal(err)
	}
	check(t, []float64{tables.Buses[0].Pd, tables.Buses[0].Qd, tables.Branches[0].X}, []float64{20, -1, 1e-4})
	check(t, tables.Warnings[0].Error(), "g.raw:13:1: the branch from bus 1 to bus 2 has no reactance; using 0.0001")
}

func TestDCLinesCarryTheirSchedules(t *testing.T) {
	raw := mustParse(t, withTransformers("0\n0\n'P',1,0,-40,500\n1\n2\n'I',2,0,100,250\n2\n3\n'OFF',0,0,9,500\n3\n1\n0\n'VSC',1\n"))
	tables, err := raw.Tables()
	if err != nil {
		t.Fatal(err)
	}
	check(t, []float64{tables.Buses[0].Pd, tables.Buses[1].Pd, tables.Buses[2].Pd}, []float64{40, -15, -25})
	check(t, tables.Ignored, []string{"VSC DC lines"})
}

func TestErrors(t *testing.T) {
	const start = "0,100,33\n\n\n1,'A',230,3\n2,'B',230\n0\n"
	for _, c := range []struct {
		text  string
		usual int
		want  string
	}{
		{"0, 100, 37\n\n\n", 26, "g.raw:1:9: raw revision 37 is not supported; save the case as revision 23 to 36"},
		{"@!IC,SBASE,REV\n0,100,40\n\n\n", 0, "g.raw:2:7: raw revision 40 is not supported"},
		{"0 100 / PSS/E-22.1\n\n\n", 26, "g.raw:1:9: raw revision 22 is not supported"},
		{"0,100\n\n\n", 0, "g.raw:1:6: the file does not give its revision"},
		{"0,100\n\n\n1,'A',230,3,1,1,1,1,0\n0\n", 26, "g.raw:4:1: a bus of revision 26 has at least 10 fields, and this has 9"},
		{"0,100,33\ntitle\n1,'A'\n2\n0\n1\nQ\n", 0, "g.raw:3:1: bus 1 is defined inside the heading"},
		{"1,100,33\n\n\n", 0, "g.raw:1:1: the file holds changes to another case"},
		{"0,100,33\n\n\n1,'A\n", 0, "g.raw:4:3: this quote is never closed"},
		{"0,100,33\n\n\n1\n1\n0\nQ\n", 0, "g.raw:5:1: bus 1 is already defined on line 4"},
		{start + "7,'1',1,1,1,5\nQ\n", 0, "g.raw:7:1: bus 7 is not among the file's buses"},
		{start + "1,'1',1,1,1,5O\nQ\n", 0, "g.raw:7:13: "},
		{start + "1,'1',2\nQ\n", 0, "g.raw:7:7: a status must be from 0 to 1, not 2"},
		{start + "0\n0\n0\n1,2,'1',0,0.1\n", 0, "g.raw:10:1: the file ends inside the branch data"},
		{start + "0\n0\n0\n1,2,'1',0\nQ\n", 0, "g.raw:10:10: the reactance is missing"},
		{start + "0\n0\n0\n0\n1,2,0,'1'\n0,0.1\n", 0, "g.raw:12:1: the file ends inside the transformer data"},
	} {
		if _, err := parse(c.text, c.usual); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%q gives %v, want %s", c.text, err, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"rtsced-raw/grid.raw", "rtsced-real/grid.raw"} {
		text, err := fs.ReadFile(testcases.Files(), name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Add(withTransformers("1,2,3,'1',2,3\n9,0.1,100,0,0.2,100,0,0.4,100\n1\n1\n1.02\n"))
	f.Add("0,100,35\n\n\nGENERAL\n0\n1,'O''HARE',1,3\n2\n0\n0\n0\n1\n0\n0\n1,2,'1',0.1\n0\n0\n0\n0\n'V',1\n1,2,1,-40\n2,1\n" +
		strings.Repeat("0\n", 11) + "1,'S'\n0\n1,2,'1','Switch',2,0\n0\n0\nQ\n")
	f.Fuzz(func(t *testing.T, text string) {
		raw, err := parse(text, 26)
		if err == nil {
			if tables, err := raw.Tables(); err == nil {
				_, _ = PowerFlow(tables, matpower.Options{})
			}
		} else if !strings.HasPrefix(err.Error(), "g.raw") {
			t.Errorf("an error without a place: %v", err)
		}
	})
}

func TestRowsOutOfServiceMayNameMissingBuses(t *testing.T) {
	const buses = "0, 100, 33\n\n\n1,'A',230,3\n2,'B',115\n0\n"
	for section, row := range []string{
		"7,'1',S,1,1,50\n", "7,'1',S,1,5\n", "7,'1',50,0,9,-9,1,0,100,0,1,0,0,1,S\n",
		"1,-7,'1',0,0.2,0,90,95,99,0,0,0,0,S\n", "1,2,7,'T',1,1,1,0,0,2,'',S\n0,0.1,100,0,0.1,100,0,0.1\n1\n1\n1\n",
	} {
		text := buses + strings.Repeat("0\n", section) + row + "0\nQ\n"
		raw := mustParse(t, strings.Replace(text, "S", "0", 1))
		check(t, []int{len(raw.Buses), len(raw.Loads) + len(raw.Generators) + len(raw.Branches), len(raw.Warnings)}, []int{2, 0, 1})
		if _, err := parse(strings.Replace(text, "S", "1", 1), 0); err == nil || !strings.Contains(err.Error(), "bus 7 is not among") {
			t.Errorf("%q in service: %v", row, err)
		}
	}
}

func TestTwoSwingBusesAndARepeatedLoad(t *testing.T) {
	tables, err := mustParse(t, "0, 100, 33\n\n\n1,'A',230,3\n2,'B',230,3\n0\n2,'1',1,1,1,30\n2,'1 ',1,1,1,30\n0\n0\n"+
		"2,'1',20\n1,'1',10\n0\n1,2,'1',0,0.1\n0\nQ\n").Tables()
	if err != nil {
		t.Fatal(err)
	}
	c, err := PowerFlow(tables, matpower.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := c.System()
	check(t, []float64{s.Buses[1].Load[0], s.Units[0].Curve(0).Min(), s.Units[0].Curve(0).Max()}, []float64{60, 20, 20})
	check(t, []bool{s.Buses[0].Reference, s.Buses[1].Reference, s.Units[1].Curve(0).Max() >= 40}, []bool{true, false, true})
	if all := strings.Join(c.Warnings, "\n"); !strings.Contains(all, "second reference bus") || !strings.Contains(all, "id of that on line 7") {
		t.Errorf("warnings: %s", all)
	}
}

func TestNamesWithApostrophesLeaveTheFieldsInPlace(t *testing.T) {
	for separator, names := range map[string][]string{
		",":   {"", "A B", "O'HARE", "1'' DROP  ", "26' DROP ", "JONES'", "JONES''", "O'NEIL, A", "ROCK 'N' ROLL", "KING'S 1/2", "A, B"},
		" , ": {"", "O'HARE", "26' DROP", "JONES'"},
		" ":   {"", "A B", "O'HARE", "1'' DROP", "JONES''", "A, B"},
	} {
		for _, name := range names {
			for _, end := range []string{"", " / it's", separator + "'X'", separator + "'X' / it's"} {
				line := strings.Join([]string{"1", "'" + name + "'", "230", "'1 '", "3"}, separator) + end
				r, err := split(textfile.Field{Text: line}, nil)
				if err != nil || r.text(1) != name || r.text(2) != "230" || r.text(3) != "1 " || r.text(4) != "3" {
					t.Errorf("%s has the name %q, then %q and %q: %v", line, r.text(1), r.text(2), r.text(3), err)
				}
			}
		}
	}
}

func TestAnotherGeneratorBalancesForAnIdleSwingBus(t *testing.T) {
	flow := func(generators string) (balancing []bool, err error) {
		tables, err := mustParse(t, "0, 100, 33\n\n\n1,'A',230,3\n2,'B'\n3,'DEAD',230,3\n0\n1,'1',1,1,1,30\n0\n0\n"+
			generators+"0\n1,2,'1',0,0.1\n0\nQ\n").Tables()
		if err == nil {
			_, err = PowerFlow(tables, matpower.Options{})
		}
		for _, g := range tables.Generators {
			balancing = append(balancing, g.Pmin < g.Pmax)
		}
		return balancing, err
	}
	balancing, err := flow("2,'1',20\n2,'2',5\n")
	check(t, err == nil, true)
	check(t, balancing, []bool{true, false})
	if _, err := flow(""); err == nil || !strings.Contains(err.Error(), "reference bus 1 has no generator") {
		t.Errorf("with no generator: %v", err)
	}
}

func TestVSCLinesCarryThePowerThatOneEndSets(t *testing.T) {
	raw := mustParse(t, withTransformers("0\n0\n0\n'DRAWS',1\n1,2,1,-40\n2,1,1,300\n'FEEDS',1\n1,1,1,300\n3,2,1,25\n'OFF',0\n1,2,1,9\n2,1\n"))
	check(t, raw.DCLines, []DCLine{{From: 1, To: 2, MW: 40}, {From: 1, To: 3, MW: 25}})
}

func TestAnOpenSwitchInASubstationGetsAWarning(t *testing.T) {
	for status, want := range map[string]int{"1": 0, "0": 1} {
		const station = "1,'S'\n1,'N1',1,1\n2,'N2',1,1\n0\n1,2,'1','Switch',2,STATUS,1\n0\n1,2,'L','1'\n0\n"
		stations := strings.Replace(station, "STATUS", "1", 1) + strings.Replace(station, "STATUS", status, 1)
		raw := mustParse(t, "0,100,35\n\n\n1\n"+strings.Repeat("0\n", 20)+stations+"0\nQ\n")
		check(t, len(raw.Warnings), want)
	}
}
