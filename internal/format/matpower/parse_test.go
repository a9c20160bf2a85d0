package matpower

import (
	"strings"
	"testing"
)

func TestSpellingsGiveTheSameTables(t *testing.T) {
	want := mustParse(t, sample)
	for name, text := range map[string]string{
		"rows ended by lines":  strings.ReplaceAll(sample, "0;\n", "0\n"),
		"commas":               edit(t, "30 1 90 20", "30, 1,90 ,20,"),
		"continuation":         edit(t, "30 1 90 20", "30 1 ... so far\n 90 20"),
		"comments":             edit(t, "mpc.gen = [", "%{\nmpc.bus = [];\n%}\nmpc.gen = [ % it's ] here"),
		"exponents":            edit(t, "1 90 20", "1 9e1 .2D+2"),
		"another struct":       strings.ReplaceAll(sample, "mpc", "grid"),
		"Windows":              "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"),
		"result columns":       strings.ReplaceAll(sample, "1.1 0.9;", "1.1 0.9 24.1 0 0 0;"),
		"code after returning": sample + "return;\ndisp(1)",
	} {
		expect(t, name, mustParse(t, text), want)
	}
}

func TestVersion1(t *testing.T) {
	text := edit(t, "mpc = sample\nmpc.version = '2';", "[baseMVA, bus, gen, branch, areas, gencost] = sample")
	want := mustParse(t, sample)
	for i := range want.Branches { // these columns hold flows in version 1
		want.Branches[i].AngleMin, want.Branches[i].AngleMax = 0, 0
	}
	expect(t, "tables", mustParse(t, strings.ReplaceAll(text, "mpc.", "")), want)
}

func TestBadCasesAreRefusedWithTheirPlace(t *testing.T) {
	upTo := func(text string) string {
		head, _, _ := strings.Cut(sample, text)
		return head
	}
	for want, text := range map[string]string{
		"a.m:9:11: the table gen has no closing ]":          upTo("30 0 0 10"),
		"a.m:8:1: expected the end of the table bus":        edit(t, "];\n", ""),
		"a.m:6:1: this row of bus has 12 columns":           edit(t, "7 3 30", "7 3"),
		"a.m:5:6: Pd in row 1 of bus must be a finite":      edit(t, "1 90", "1 NaN"),
		"a.m:7:1: bus 7 is already defined on line 6":       edit(t, "9 4 50", "7 4 50"),
		"a.m:10:1: generator 1 is at bus 8, which is not":   edit(t, "7 50", "8 50"),
		"a.m:16:1: an end of branch 1 is at bus 31":         edit(t, "7 30 0.01", "7 31 0.01"),
		"a.m:10:1: generator 1 has no output between":       edit(t, "200 20", "20 200"),
		"a.m:16:1: branch 1 has a negative rating":          edit(t, "150", "-150"),
		"a.m:21:1: gencost has 3 rows for 4 generators":     edit(t, "2 0 0 2 1 0 0 0 0 0;\n", ""),
		"a.m:24:7: n in row 3 of gencost must be no more":   edit(t, "1 0 0 3", "1 0 0 4"),
		"a.m:24:1: the cost points of generator 3 must ris": edit(t, "-10 -600", "-30 -600"),
		"a.m:22:1: the cost of generator 1 is neither":      edit(t, "0.5 10", "-0.5 10"),
		"a.m:28:1: the field A adds the user's own":         sample + "mpc.A = [1 2];",
		"a.m:2:1: the case format's version is \"3\"":       edit(t, "'2'", "'3'"),
		"a.m: the case has no branch":                       edit(t, "mpc.branch", "mpc.brunch"),
		"a.m: the case has no gencost":                      upTo("mpc.gencost"),
	} {
		tables, err := parse(text)
		if err == nil {
			_, err = tables.Case(Options{})
		}
		expectError(t, err, want)
	}
}

func rewrite(t testing.TB, tables *Tables) *Tables {
	t.Helper()
	var text strings.Builder
	if err := tables.Write(&text); err != nil {
		t.Fatal(err)
	}
	return mustParse(t, text.String())
}

func TestWrittenTablesReadBack(t *testing.T) {
	tables := mustParse(t, edit(t, "0.01 0.1", "1e-30 0.30000000000000004"))
	expect(t, "tables", rewrite(t, tables), tables)
}

func TestWrittenNamesStayText(t *testing.T) {
	tables := mustParse(t, sample)
	tables.Name, tables.Buses[0].Name = "1;\nquit", "x'};\nquit"
	again := rewrite(t, tables)
	expect(t, "names", []string{again.Name, again.Buses[0].Name}, []string{"case_1__quit", "x'}; quit"})
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add(sample + conversions)
	f.Add("baseMVA = 1\nbus = [1 3 0 0 0 0 1 1 0 1 1 1 1]\ngen = [1 0 0 0 0 1 1 1 Inf 0]\nbranch = []\ngencost = [1 0 0 2 0 0 1 1]")
	f.Fuzz(func(t *testing.T, text string) {
		tables, err := parse(text)
		if err != nil {
			return
		}
		again := rewrite(t, tables)
		expect(t, "branches", again.Branches, tables.Branches)
		c, err := tables.Case(Options{SampledCosts: true})
		if err != nil {
			return
		}
		for _, unit := range c.System().Units {
			points := unit.Curve(0).Points
			for i, point := range points {
				if !isFinite(point.Power+point.Value) || i > 0 && point.Power <= points[i-1].Power {
					t.Fatalf("%s has the points %v", unit.Name, points)
				}
			}
		}
	})
}
