package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// In testdata/native/case, 30 MW of wind and coal at 10 $/MWh lie behind line L. The load is 100 MW in the forecast and
// 110 in fact, beside gas at 50 $/MWh that costs 100 $ to start.
const (
	solveHead    = "version: 1\ncase: case\nrun: solve\n"
	simulateHead = "version: 1\ncase: case\nrun: simulate\n"
	frozenNative = "testdata/native/"
)

func nativeWorkspace(t *testing.T, text string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "case"), os.DirFS(frozenNative+"case")); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(dir, "study.yaml"), text)
	return filepath.Join(dir, "study.yaml")
}

// checkColumns takes each column's value in every row.
func checkColumns(t *testing.T, result *Result, want map[string][]float64) {
	t.Helper()
	for name, values := range want {
		i := slices.IndexFunc(result.Columns, func(c Column) bool { return c.Name == name })
		if i < 0 || len(values) != len(result.Rows) {
			t.Fatalf("no column %s of %d rows", name, len(values))
		}
		for row, x := range values {
			if got := result.Columns[i].Of(&result.Rows[row]); !(math.Abs(got-x) <= 1e-6*max(1, math.Abs(x))) {
				t.Errorf("%s of row %d is %g, want %g; %q", name, row+1, got, x, result.Failures)
			}
		}
	}
}

func TestSingleSolvesByHand(t *testing.T) {
	const text = solveHead + "hours: 2\nunits.turbine.max: 85\nsweep: {lines.L.limit: [10, 80]}\nbaseline: {lines.L.limit: inf}"
	result, _ := run(t, load(t, nativeWorkspace(t, text), Overrides{}), t.TempDir(), 1)
	checkColumns(t, result, map[string][]float64{
		"total_cost": {100 + 2*(85*50+5*1000), 100 + 2*(50*10+20*50)}, "total_cost_change": {18600 - 1400, 3100 - 1400},
		"startup": {100, 100}, "no_load": {500, 500}, "penalties": {10000, 0}, "shed_mwh": {10, 0}, "served_mwh": {190, 200},
		"curtailed_mwh": {40, 0}, "mean_price": {1000, 50}, "mean_price_change": {990, 40}, "load_payments": {190000, 10000},
		"congestion_rent": {2 * 10 * 1000, 2 * 80 * 40}, "generator_revenue": {170000, 2 * (80*10 + 20*50)}, "make_whole": {0, 100},
		"emissions": {85, 120}, "mwh.coal": {0, 100}, "mwh.gas": {170, 40}, "mwh.wind": {20, 60},
	})
	if plot := result.Chart(); plot.XLabel != "lines.L.limit" || len(plot.Lines) != 1 || plot.Lines[0].Points[1].X != 80 {
		t.Errorf("the plot is %+v", plot)
	}
}

func TestAStoreEarnsWhatItSaves(t *testing.T) {
	for _, head := range []string{solveHead, simulateHead + "look_ahead: 0\nperfect_forecast: true\n"} {
		path := nativeWorkspace(t, head+"days: 1\nsweep: {storage.cell.capacity: [10, 40]}")
		tables := filepath.Join(filepath.Dir(path), "case")
		write(t, filepath.Join(tables, "storage.csv"), "name,bus,power,capacity\ncell,B,5,1\n")
		// Gas costs 20 $/MWh in the first half of each day, and 50 in the second.
		write(t, filepath.Join(tables, "fuels.csv"), "name,price\ncoal,2\ngas,\n")
		prices := "period,gas\n"
		for hour := range 72 {
			prices += fmt.Sprintf("%d,%d\n", hour+1, 2+hour/12%2*3)
		}
		write(t, filepath.Join(tables, "fuels-price.csv"), prices)
		result, _ := run(t, load(t, path, Overrides{}), t.TempDir(), 1)
		const without = 100 + 24*30*10 + 12*40*(20+50)
		checkColumns(t, result, map[string][]float64{"storage_profit": {300, 1200}, "total_cost": {without - 300, without - 1200}})
	}
}

func TestSimulationsByHand(t *testing.T) {
	const text = simulateHead + "start: 2030-1-2\nlook_ahead: 0\nsweep: {perfect_forecast: [true, false], days: [1, 2]}"
	result, _ := run(t, load(t, nativeWorkspace(t, text), Overrides{}), t.TempDir(), 0)
	const foreseen, actual = 24 * (30*10 + 40*50), 24 * (30*10 + 50*50)
	checkColumns(t, result, map[string][]float64{
		"total_cost": {100 + foreseen, 100 + 2*foreseen, 100 + actual, 100 + 2*actual}, "mean_price": {50, 50, 50, 50},
		"congestion_rent": {57600, 115200, 57600, 115200}, "emissions": {1200, 2400, 1320, 2640}, "mwh.gas": {960, 1920, 1200, 2400},
	})
}

// testdata/native/out is frozen, with one run finished, one after its first day and one not begun.
func TestNativeFolderOfVersion1(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(frozenNative+"out")); err != nil {
		t.Fatal(err)
	}
	// A mark in the day that is done shows that it is not done again.
	stored := filepath.Join(solvesFolder, "00002.json")
	write(t, filepath.Join(dir, stored), strings.Replace(contents(t, dir)[filepath.ToSlash(stored)], "2030-01-01", "marked", 1))
	result, progress := run(t, load(t, frozenNative+"study.yaml", Overrides{}), dir, 1)
	if runs := contents(t, dir)[runsFile]; progress.Resumed != 1 || !strings.Contains(runs, "\n2,false,20,1,marked,") || !strings.Contains(runs, "\n1,true,50,3,2030-01-03,") {
		t.Errorf("%+v\n%s", progress, runs)
	}
	checkColumns(t, result, map[string][]float64{"total_cost": {48 * 90 * 40, 48 * (50*10 + 30*40)}, "total_cost_change": {48 * 1000, 48 * -900}})
}

// A stopOnFile ends once a file is there.
type stopOnFile struct {
	context.Context
	path string
}

func (c stopOnFile) Err() error {
	if _, err := os.Stat(c.path); err == nil {
		return context.Canceled
	}
	return nil
}

func TestEveryWayGivesANativeStudyTheSameBytes(t *testing.T) {
	path, clean, dir := frozenNative+"study.yaml", t.TempDir(), t.TempDir()
	run(t, load(t, path, Overrides{}), clean, 3)
	s := load(t, path, Overrides{})
	if err := s.RunTask(t.Context(), dir, 1, 1000, Work{}); err != nil {
		t.Fatal(err)
	}
	f, err := s.open(t.Context(), dir, false)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.perform(stopOnFile{t.Context(), f.checkpointPath(1)}, f, &solves{folder: f}, 1); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if kept, _ := os.ReadDir(f.path(solvesFolder)); len(kept) != 1 {
		t.Errorf("only the unfinished run should keep a file, but there are %v", kept)
	}
	write(t, f.checkpointPath(2), `{"record":{"version":1,"stu`)
	f.close()
	run(t, load(t, path, Overrides{}), dir, 1)
	if diff := cmp.Diff(contents(t, clean), contents(t, dir)); diff != "" {
		t.Error(diff)
	}
	_, err = load(t, nativeWorkspace(t, strings.Replace(contents(t, frozenNative)["study.yaml"], "price: 4", "price: 3", 1)), Overrides{}).Run(t.Context(), dir, Work{})
	refused(t, err, "other settings")
}

func TestAnRTSFolderCostsWhatItsSimulationDoes(t *testing.T) {
	const folder = examples + "rts-form"
	options := rolling.Options{Days: 1, LookAhead: 2, Solve: scuc.Options{Gap: new(0.0)}}
	options.Cycle.Step = 60
	long, err := job.ReadLong(open.Request{Paths: []string{folder}}, &options)
	if err != nil {
		t.Fatal(err)
	}
	simulation, err := job.Simulation(long, options)
	if err != nil {
		t.Fatal(err)
	}
	day, err := simulation.Stretches[0].Next(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	s := load(t, nativeWorkspace(t, simulateHead+"days: 1\nlook_ahead: 2\nstep: 60\ngap: 0\nbuses.*.scale: 1"), Overrides{Case: folder})
	result, _ := run(t, s, t.TempDir(), 1)
	checkColumns(t, result, map[string][]float64{"total_cost": {day.Summary().TotalCost}, "load_payments": {day.Summary().LoadPayments}})
}

func TestALaterEditWins(t *testing.T) {
	const text = solveHead + "lines.*.limit: 5\ncase.ramp_rule: eca\nsweep: {lines.L.limit: [1, 2]}\nbaseline: {lines.*.limit: 9}"
	rule := Edit{"case.ramp_rule", "eca"}
	want := [][]Edit{{{"lines.*.limit", "9"}, rule}, {{"lines.*.limit", "5"}, rule, {"lines.L.limit", "1"}}, {{"lines.*.limit", "5"}, rule, {"lines.L.limit", "2"}}}
	var got [][]Edit
	for _, cell := range load(t, nativeWorkspace(t, text), Overrides{}).design.Cells {
		got = append(got, cell.Edits)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAFieldThatChangesNothingIsNamed(t *testing.T) {
	s := load(t, nativeWorkspace(t, solveHead+"sweep:\n  fuels.gas.price: [1, 2]\n  fuels.oil.price: [1, 2, 3]\n  lines.L.limit: [1, 2]"), Overrides{})
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "study.yaml:6:3: all values of fuels.oil.price give the same system") {
		t.Errorf("the warnings are %q", s.Warnings)
	}
}

func TestAnInfeasibleSolveFailsOnlyItsRow(t *testing.T) {
	const text = solveHead + "hours: 1\nbuses.*.shortage_limit: 0\nsweep: {units.turbine.max: [10, 100]}"
	result, _ := run(t, load(t, nativeWorkspace(t, text), Overrides{}), t.TempDir(), 1)
	if len(result.Failures) != 1 || !strings.HasPrefix(result.Failures[0], "run 1 (units.turbine.max 10): the case is infeasible\n") || len(result.Chart().Lines[0].Points) != 1 {
		t.Errorf("the failures are %q", result.Failures)
	}
}

func TestFaultsOfANativeStudyAreFoundBeforeAnySolve(t *testing.T) {
	for text, want := range map[string]string{
		"version: 1\ncase: case":                                "study.yaml:2:7: say what each run of this case is",
		"version: 1\ncase: case\nrun: both":                     "study.yaml:3:6: expected solve or simulate",
		solveHead + "sweep:\n  lines.M.limit: [1, 2]":           `study.yaml:5:3: lines.M.limit: no line is called "M"`,
		solveHead + "fuels.gass.price: 1":                       "did you mean gas?",
		solveHead + "baseline: {lines.L.rating: 1}":             `study.yaml:4:12: lines.L.rating: unknown field "rating"; did you mean limit?`,
		solveHead + "line.L.limit: 1":                           "did you mean lines?",
		solveHead + "lines.limit: 1":                            "as in lines.L1.limit",
		solveHead + "sweep:\n  lines.L.limit: [1, -2]":          "study.yaml:5:22: lines.L.limit: expected a number from 0 up",
		solveHead + "sweep:\n  lines.L.limit: [1, 1.0]":         "study.yaml:5:22: lines.L.limit has the value 1.0 twice",
		solveHead + "sweep:\n  units.turbine.max: [9, 2]":       "study.yaml:5:26: run 2 (units.turbine.max 2): ",
		solveHead + "baseline: {units.turbine.bus: C}":          "study.yaml:4:31: run 1 (baseline): ",
		solveHead + "step: 5":                                   "study.yaml:4:7: step needs run: simulate",
		solveHead + "report_days: [1]":                          "report_days needs run: simulate",
		solveHead + "days: 1\nhours: 2":                         "days and hours are both given",
		solveHead + "days: 1\nsweep: {days: [2]}":               "days is both set and swept",
		solveHead + "days: 0":                                   "study.yaml:4:7: expected a whole number from 1",
		solveHead + "load_scale: 2":                             "buses.*.scale multiplies the load",
		solveHead + "scenarios: {realised: 1}":                  "study.yaml:4:1: scenarios applies only to a case of AMES",
		solveHead + "plot: mean_prize":                          "did you mean mean_price?",
		simulateHead + "hours: 2":                               "hours needs run: solve",
		simulateHead + "step: 7":                                "expected minutes that divide 60",
		simulateHead + "start: 2030-02-30":                      "study.yaml:4:8: expected a date",
		simulateHead + "sweep: {days: [3, 4]}":                  "study.yaml:4:19: run 2 (days 4): the series end at 2030-01-04 00:00",
		simulateHead + "days: 2\nreport_days: [3]":              "report_days has day 3, but the simulation ends with day 2",
		simulateHead + "sweep: {start: [2030-01-01, 2031-1-1]}": "do not hold the start of 2031-01-01",
	} {
		_, err := Load(nativeWorkspace(t, text), Overrides{})
		refused(t, err, want)
	}
}

func TestFlagsForCostsTakeThePlaceOfTheFilesSegments(t *testing.T) {
	path := nativeWorkspace(t, solveHead+"hours: 2\nsegments: 2\nsweep: {lines.L.limit: [10]}")
	for want, read := range map[int]referencemodel.ReadOptions{2: {}, 7: {Pieces: 7}, exactSegments: {ExactCosts: true}} {
		if got := load(t, path, Overrides{Read: read}).design.Cells[0].Segments; got != want {
			t.Errorf("%+v gives %d segments, want %d", read, got, want)
		}
	}
}
