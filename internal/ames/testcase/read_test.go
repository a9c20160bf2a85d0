package testcase

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	"github.com/eca-solver/eca/testcases"
)

// examples makes a copy of the example markets the working folder.
func examples(t *testing.T) {
	t.Helper()
	files, _ := fs.Sub(testcases.Files(), "market")
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", files); err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func text(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// edit replaces the first match. Tabs count as spaces.
func edit(t *testing.T, path, old, replacement string) {
	t.Helper()
	content := strings.ReplaceAll(text(t, path), "\t", " ")
	if !strings.Contains(content, old) {
		t.Fatalf("%s has no %q", path, old)
	}
	write(t, path, strings.Replace(content, old, replacement, 1))
}

func read(t *testing.T, path string) *Case {
	t.Helper()
	c, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestV4(t *testing.T) {
	examples(t)
	c := read(t, "v4.dat")
	equal(t, "settings", []float64{float64(c.Version), float64(c.Days), c.Reserve, c.BaseS, c.BaseV}, []float64{4, 4, 40, 100, 10})
	equal(t, "line", c.Lines[2], Line{"Branch3", 2, 1, 300, 0.02})
	equal(t, "generator", c.Generators[1], Generator{
		Name: "GenCo2", Bus: 2, Max: 160, NoLoad: 310, Linear: 27, Square: 0.011, ColdStartCost: 2300, HotStartCost: 2300, ShutdownCost: 45,
		InitialHours: -5, MinUp: 4, MinDown: 3, RampUp: 110, RampDown: 110, StartupRamp: 160, ShutdownRamp: 160,
	})
	equal(t, "alert", c.Generators[3].Alert, true)
	equal(t, "actual", c.Loads.Actual.Day(2)[1][18], 414.2)
	equal(t, "expected", c.Loads.Expected.Day(1)[1][18], 0.3*342+0.5*380+0.2*429.4)
	equal(t, "sources and warnings", []int{len(c.Sources), len(c.Warnings)}, []int{6, 0})
}

func TestV5(t *testing.T) {
	examples(t)
	edit(t, "v5.dat", "LSE1 1 1 0 0 25 0.2 30 3", "LSE1 1 1 0 0 25 0,2")
	edit(t, "v5.dat", "NDGFlag 1", "NumberOfReserveZones 2\n#ZoneDataStart\nA 1,3 0.1 0.2 0.3 0.4\nB 2 0 0 0 0\n#ZoneDataEnd")
	c := read(t, "v5.dat")
	equal(t, "timing", []int{c.Days, c.CallMinutes, c.PeriodMinutes}, []int{3, 60, 15})
	equal(t, "reserves", []Fractions{c.DayAheadReserve, c.RealTimeReserve}, []Fractions{{0.02, 0.08}, {0.01, 0.01}})
	equal(t, "zone", c.Zones[0], ReserveZone{"A", []int{0, 2}, Fractions{0.1, 0.2}, Fractions{0.3, 0.4}})
	equal(t, "bids", c.LSEs[0].Bids[:2], []Bid{{0, 25, 0.2, 62.5, 5}, {0, 25, 0.2, 30, 3}})
	equal(t, "hours", []float64{c.LSEs[1].Demand[0], c.LSEs[1].Demand[18], c.NonDispatchable[0].Output[12]}, []float64{235.6, 380, 15})
	equal(t, "generator", c.Generators[1], Generator{
		Name: "GenCo2", Bus: 2, Min: 20, Max: 160, NoLoad: 310, Linear: 27, Square: 0.011, Segments: 3, ColdStartCost: 2300, HotStartCost: 2300,
		ShutdownCost: 45, InitialHours: -5, MinUp: 4, MinDown: 3, RampUp: 6, RampDown: 6, StartupRamp: 2.6, ShutdownRamp: 2.6,
	})
}

// The authors' scripts write a folder for each day, with the zones in another order than the test case's.
func TestFilesByDayWithWind(t *testing.T) {
	examples(t)
	edit(t, "v4.dat", "Max_Day 4", "Max_Day 2")
	write(t, "v4-control.dat", "CaseName : x\nNumZones : 3\nNumScenarios : 1\nMaxDay : 2\n"+
		"Day 1 Aux_Control_File : day 1\\aux.dat\nDay 2 Aux_Control_File : day 2/aux.dat\n")
	for _, day := range []string{"1", "2"} {
		dir := "day " + day
		if err := os.Mkdir(dir, 0o777); err != nil {
			t.Fatal(err)
		}
		write(t, dir+"/aux.dat", strings.ReplaceAll("CaseName: x\nScenario 1 Day # Prob : 1,0\nScenario 1 Load Day # File : Load\nScenario 1 Wind Day # File : Wind\n", "#", day))
		for kind, values := range map[string]string{"Load": day + "00 20 30", "Wind": "1 2 3"} {
			table := "PartOf : x , Scenario 1 " + kind + "\nDay : " + day + "\nHour Coast North City\n"
			for _, hour := range strings.Fields("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24") {
				table += hour + " " + values + "\n"
			}
			write(t, dir+"/"+kind, table)
		}
	}
	load := read(t, "v4.dat").Loads.Actual
	equal(t, "net load", []float64{load[0][2][0], load[1][2][23], load[1][0][5], load[1][1][5]}, []float64{99, 199, 18, 27})
}

func TestActualLoadIsDrawnAsJavaDraws(t *testing.T) {
	// new Random(seed), four times nextInt(), then nextDouble().
	for seed, want := range map[int32]float64{1: 0.20771484130971707, 67657657: 0.915233011535769, -5: 0.3808948053725988} {
		random := newJavaRandom(seed)
		for range 4 {
			random.next(32)
		}
		if got := random.fraction(); got != want {
			t.Errorf("seed %d gives %v, want %v", seed, got, want)
		}
	}
	for seed, scenario := range map[string]int{"1": 0, "67657657": 2, "-5": 1} {
		examples(t)
		edit(t, "v4-control.dat", "ActualLoad :", "//")
		edit(t, "v4.dat", "Random_Seed 1", "Random_Seed "+seed)
		loads := read(t, "v4.dat").Loads
		equal(t, "seed "+seed, loads.Actual, loads.Scenarios[scenario].Load)
	}
}

func TestFaultsAreNamedAndPlaced(t *testing.T) {
	for _, c := range []struct{ file, old, replacement, want string }{
		{"v4.dat", "Max_Day 4", "Max_Day 5", "v4.dat:4:9: Max_Day is 5, but the control file's MaxDay is 4"},
		{"v4.dat", "Reserve_Requirement", "Reserve_Requiremen", `v4.dat:6:1: unknown setting "Reserve_Requiremen"; did you mean Reserve_Requirement?`},
		{"v4.dat", "BASE_S 100", "BASE_S 0", "v4.dat:2:8: BASE_S is 0, but must be at least"},
		{"v4.dat", "Deterministic", "Robust", "v4.dat:7:11: SCUC_Type: expected Deterministic or Stochastic"},
		{"v4.dat", "v4-control.dat", "gone.dat", "v4.dat:9:24: there is no file gone.dat"},
		{"v4.dat", "#BranchDataEnd\n", "", "expected #BranchDataEnd to close the section of line 22"},
		{"v4.dat", "#LSEDataHybridDemandEnd", "", "is the file cut short?"},
		{"v4.dat", "North City 230", "North Cty 230", `v4.dat:24:15: "Cty" is not one of the case's 3 buses; did you mean City?`},
		{"v4.dat", "150 480.4", "500 480.4", `the capacity of "GenCo1" is 480.4, below its minimum output of 500`},
		{"v4.dat", "150 480.4", "150 NaN", `the capacity: expected a number, found "NaN"`},
		{"v4.dat", "GenCo2 2", "GenCo1 2", `v4.dat:32:1: the generator "GenCo1" is there twice, first on line 31`},
		{"v4.dat", "GenCo2 310 2300", "GenCo2 310", "a line of GenCost has 5 fields"},
		{"v4-control.dat", "0.5", "0.4", "v4-control.dat:6:19: the probabilities of day 1 add up to 0.9, not 1"},
		{"v4-control.dat", "Scenario 3 Prob", "Scenario 4 Prob", "v4-control.dat:10:19: there is no scenario 4"},
		{"v4-control.dat", "Scenario 3 File", "//", "no line Scenario 3 File"},
		{"v4-control.dat", "NumZones : 3", "NumZones : 2", "v4-control.dat:3:12: NumZones is 2, but the test case has 3 zones"},
		{"v4-control.dat", "ActualLoad", "ActualLod", "v4-control.dat:12:1: unknown word"},
		{"v4-control.dat", "ActualLoad : v4-actual", "Day 1 Aux_Control_File : v4-control", "an auxiliary control file cannot name another"},
		{"v4-control.dat", "v4-scenario2", "v4-scenario1", `v4-scenario1.dat:1:21: this file says that it holds "Scenario 1 Load", but the control file names it for Scenario 2 Load`},
		{"v4-actual.dat", "\n2 7 ", "\n2 6 ", "v4-actual.dat:33:1: day 2, hour 6 is already on line 32"},
		{"v4-actual.dat", "\n4 24 ", "\n// ", "no row for day 4, hour 24"},
		{"v4-actual.dat", "1 1 74.4", "1 1 7x", `v4-actual.dat:3:5: the load: expected a number, found "7x"`},
		{"v4-actual.dat", "1 1 74.4", "1 1", "v4-actual.dat:3:1: expected 5 fields"},
		{"v4-actual.dat", "City", "North", `v4-actual.dat:2:16: the zone "North" has two columns`},
		{"v5.dat", "RTKDur 15", "RTKDur 7", "v5.dat:7:8: RTKDur is 7 minutes, which does not divide RTOPDur, 60"},
		{"v5.dat", "RTOPDur 60", "RTOPDur 45", "does not divide an hour"},
		{"v5.dat", "MaxDay", "Max_Day", "did you mean MaxDay?"},
		{"v5.dat", "LSE2 2 2", "//", "needs three for each name"},
		{"v5.dat", "LSE1 1 1 5 ", "LSE2 1 1 5 ", `expected a bid of "LSE1", found "LSE2"`},
		{"v5.dat", "0.02 0.08 0.01 0.01", "", "ReservePercent needs"},
	} {
		examples(t)
		edit(t, c.file, c.old, c.replacement)
		if _, err := Read(c.file[:2] + ".dat"); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %q: got %v\nwant %s", c.file, c.replacement, err, c.want)
		}
	}
}

func TestWhatIsLeftOutIsSaid(t *testing.T) {
	for _, c := range []struct{ file, old, replacement, want string }{
		{"v4.dat", "#GenCostStart", "#GenLearningDataStart\nGenCo1 1 1 1 1 10 10 1 1 1 1 1 1\n#GenLearningDataEnd\n#GenCostStart", "eca has no learning agents"},
		{"v4.dat", "LSE1 1 North 1 ", "LSE1 1 North 3 ", "price-sensitive demand"},
		{"v4.dat", "Requirement 40", "Requirement 4,000", "4,000 is read as 4"},
		{"v5.dat", "FNCSActive false", "FNCSActive true", "no co-simulation"},
		{"v5.dat", "GenCo2 0 2300", "GenCo02 0 2300", `"GenCo02" is not in GenData`},
		{"v5.dat", "NDGFlag 1", "#StorageInputDataStart\nS 1\n#StorageInputDataEnd", "storage is ignored"},
	} {
		examples(t)
		edit(t, c.file, c.old, c.replacement)
		if warnings := read(t, c.file).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], c.want) {
			t.Errorf("%s with %q: got %q, want %s", c.file, c.replacement, warnings, c.want)
		}
	}
}

func TestTestCasesThatAMESRuns(t *testing.T) {
	root := sharedcases.Path(t)
	for _, pattern := range []string{
		"ames-v5/_simulations/*.dat", "ames-v5/_simulations/invented/*.dat", "ames-v4/test-cases/8bus/*TestCase*",
		"ames-v4/test-cases/mesh/???.dat", "isone-8zone/ames/[ds]*.dat",
	} {
		paths, _ := filepath.Glob(filepath.Join(root, pattern))
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			if c := read(t, path); len(c.Generators) == 0 || len(c.LSEs) == 0 {
				t.Errorf("%s has no generators or no LSEs", path)
			}
		}
	}
}

const earlyLayout = `MaxDay 2
RTDeltaT 30
DownReservePercent 0.01
UpReservePercent 0.03
NumberOfBuses 2
#LineDataStart
Line1 1 2 500 0.1
#LineDataEnd
#GenDataStart
GenCo1 1 1 0 25 0.5 10 200 3 0
#GenDataEnd
#GenCostStart
GenCo1 70 4 0 0 0
#GenCostEnd
#LSEDataFixedDemandStart
LSE1 1 2 80 80 80 80 80 80 80 80
LSE1 1 2 80 80 80 80 80 80 80 80
LSE1 1 2 80 80 80 80 80 80 80 80
#LSEDataFixedDemandEnd
`

func TestEarlyLayoutOfV5(t *testing.T) {
	examples(t)
	write(t, "v5.dat", earlyLayout)
	c, err := Read("v5.dat")
	if err != nil {
		t.Fatal(err)
	}
	g := c.Generators[0]
	got := [...]float64{g.NoLoad, g.Linear, g.Min, g.Max, float64(g.ColdStartHours), float64(c.PeriodMinutes), c.DayAheadReserve.Down, c.RealTimeReserve.Up}
	if want := [...]float64{70, 25, 10, 200, 4, 30, 0.01, 0.03}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// FuzzRead replaces one file of the examples.
func FuzzRead(f *testing.F) {
	names := []string{"v4.dat", "v5.dat", "v4-control.dat", "v4-actual.dat"}
	for i, name := range names {
		content, _ := fs.ReadFile(testcases.Files(), "market/"+name)
		f.Add(uint8(i), string(content))
	}
	f.Add(uint8(1), earlyLayout)
	f.Fuzz(func(t *testing.T, which uint8, content string) {
		if regexp.MustCompile(`\.\.|(File|:)\s*"?[/\\]`).MatchString(content) {
			t.Skip("it might name a file outside the folder")
		}
		examples(t)
		name := names[int(which)%len(names)]
		write(t, name, content)
		c, err := Read(name[:2] + ".dat")
		if err != nil {
			return
		}
		for _, g := range c.Generators {
			if g.Bus >= len(c.Buses) || g.Min > g.Max || math.IsNaN(g.Linear) {
				t.Errorf("accepted %+v", g)
			}
		}
		if c.Version == V4 && len(c.Loads.Actual.Day(c.Days)) < len(c.LSEs) {
			t.Error("an LSE has no load")
		}
	})
}
