package isone

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// sample has two zones and two scenarios of two days. A load is 1000·scenario + hour.
func sample() map[string]string {
	files := map[string]string{
		"generator_data.csv": "Name,\"Zone \nLocation\",Capacity (MW),MinUp,MinDown,Ramp Rate,StartUp,NoLoad," +
			"Dispatch Cost Coefficient a,Dispatch Cost Coefficient b\nUnit, ME ,90,4,3,60,500,70,21.5,0.002\n",
		"gridDetails.csv": "# Line, From, To\n1 ME NEMA/BOST 10 1 2 0.05\n",
	}
	for _, zone := range []string{"ME", "NEMASSBOST"} {
		table := "Hours,Scenarios," + zone + "\n"
		for i := range 96 {
			table += fmt.Sprintf("%d,%d,%d\n", i/2+1, i%2+1, 1000*(i%2+1)+i/2+1)
		}
		files["load/"+zone+".csv"] = table
	}
	return files
}

func readFiles(t *testing.T, files map[string]string) (*testcase.Case, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return Read(dir)
}

func TestBothLayouts(t *testing.T) {
	published := map[string]string{}
	for name, text := range sample() {
		published["data/"+strings.NewReplacer("gen", "genData/gen", "grid", "TransmissionLineData/grid", "load/", "loadData/CSV/").Replace(name)] = text
	}
	for _, files := range []map[string]string{sample(), published} {
		c, err := readFiles(t, files)
		if err != nil {
			t.Fatal(err)
		}
		want := testcase.Generator{
			Name: "GenCo1", Bus: 1, Max: 90, NoLoad: 70, Linear: 21.5, Square: 0.002, ColdStartCost: 500, HotStartCost: 500, ShutdownCost: 10,
			InitialOutput: 90, InitialHours: 1, MinUp: 4, MinDown: 3, RampUp: 60, RampDown: 60, StartupRamp: 90, ShutdownRamp: 90,
		}
		if c.Generators[0] != want || c.Lines[0] != (testcase.Line{Name: "Branch1", From: 1, Limit: uncongested, Reactance: 0.05}) {
			t.Errorf("got %+v and %+v", c.Generators, c.Lines)
		}
		second := c.Loads.Scenarios[1]
		if got := fmt.Sprint(c.Days, second.Probability(3), second.Load[0][1][0], second.Load[1][1][0], second.Load[2][1][23]); got != "3 0.5 2001 2001 2048" {
			t.Errorf("days, probability and loads are %s", got)
		}
	}
}

func TestLinesAsSpreadsheetsSaveThem(t *testing.T) {
	for _, row := range []string{"1 ME NEMA/BOST 10 1 2 0.05,,,,,,", "1,ME,NEMA/BOST,10,1,2,0.05", "1;ME;NEMA/BOST;10;1;2;0,05", "1\tME\tNEMA/BOST\t10,5\t1\t2\t0,05", `"1","ME","NEMA/BOST","10","1","2","0.05"`} {
		files := sample()
		files["gridDetails.csv"] = "Line,From,To\n" + row
		if c, err := readFiles(t, files); err != nil || len(c.Lines) != 1 || c.Lines[0].Reactance != 0.05 {
			t.Errorf("%s: got %+v, %v", row, c, err)
		}
	}
}

func TestPointBetweenSemicolonsIsQuestioned(t *testing.T) {
	files := sample()
	files["load/ME.csv"] = strings.NewReplacer(",", ";", "2007", "2.007").Replace(files["load/ME.csv"])
	if c, err := readFiles(t, files); err != nil || len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "ME.csv:15:5: 2.007 is read as") {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestFaultsAreNamedAndPlaced(t *testing.T) {
	for _, c := range []struct{ file, old, replacement, want string }{
		{"generator_data.csv", " ME ", "VT", `generator_data.csv:3:6: the zone "VT" has no load file`},
		{"generator_data.csv", "NoLoad", "Idle", `no column is headed "NoLoad"`},
		{"generator_data.csv", ",90,", ",-90,", "generator_data.csv:3:11: expected a number from 0"},
		{"gridDetails.csv", " 0.05", "", "gridDetails.csv:2:1: expected 7 fields"},
		{"gridDetails.csv", "1 ME", "1,ME,VT,10,1,2,\n2 ME", "gridDetails.csv:2:1: expected 7 fields"},
		{"gridDetails.csv", "0.05", "0", "gridDetails.csv:2:23: the reactance is 0"},
		{"load/ME.csv", "7,2,2007\n", "", "no row for hour 7 of scenario 2"},
		{"load/ME.csv", "7,2,2007", "7,1,2007", "ME.csv:15:1: hour 7 of scenario 1 is there twice"},
		{"load/ME.csv", "48,2,2048\n", "48,2,2048\n49,1,5\n", "no row for hour 50 of scenario 1"},
	} {
		files := sample()
		files[c.file] = strings.Replace(files[c.file], c.old, c.replacement, 1)
		if _, err := readFiles(t, files); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %q: got %v\nwant %s", c.file, c.replacement, err, c.want)
		}
	}
}

func TestPublishedDataGivesTheAMESCase(t *testing.T) {
	got, err := Read(sharedcases.Path(t, "isone-8zone", "source"))
	if err != nil {
		t.Fatal(err)
	}
	want, err := testcase.Read(sharedcases.Path(t, "isone-8zone", "ames", "det-rr4000.dat"))
	if err != nil {
		t.Fatal(err)
	}
	got.Loads.Actual = got.Loads.Scenarios[86-1].Load[:3].Scaled(0.8)
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 0), cmpopts.IgnoreFields(testcase.Case{},
		"Days", "Reserve", "Sources", "Loads.Scenarios", "Loads.Expected", "Loads.Days")); diff != "" {
		t.Error(diff)
	}
}

func FuzzRead(f *testing.F) {
	names := []string{"generator_data.csv", "gridDetails.csv", "load/ME.csv"}
	for i, name := range names {
		f.Add(uint8(i), sample()[name])
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		files := sample()
		files[names[int(which)%len(names)]] = text
		if c, err := readFiles(t, files); err == nil && (len(c.Generators) == 0 || len(c.Loads.Scenarios[0].Load.Day(c.Days)) != len(c.Buses)) {
			t.Errorf("accepted %+v", c)
		}
	})
}
