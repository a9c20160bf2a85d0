package rtsced_test

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/rtsced"
	"github.com/eca-solver/eca/internal/rtsced/data"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/testcases"
)

// A folder is a scratch copy of an example.
type folder struct {
	testing.TB
	dir string
}

func example(t testing.TB, name string) folder {
	f := folder{t, t.TempDir()}
	files, err := fs.Sub(testcases.Files(), "rtsced-"+name)
	if err == nil {
		err = os.CopyFS(f.dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func (f folder) read(name string) string {
	f.Helper()
	text, err := os.ReadFile(filepath.Join(f.dir, name))
	if err != nil {
		f.Fatal(err)
	}
	return string(text)
}

func (f folder) write(name, text string) {
	f.Helper()
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
}

// edit replaces the first of each old text with the new one that follows it.
func (f folder) edit(name string, pairs ...string) folder {
	f.Helper()
	text := f.read(name)
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			f.Fatalf("%s lacks %q", name, pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	f.write(name, text)
	return f
}

func (f folder) run(options rtsced.Options) (*rtsced.Outcome, error) {
	job, err := rtsced.Open(f.dir, "", "")
	if err != nil {
		return nil, err
	}
	return job.Run(f.Context(), options)
}

func (f folder) succeed(options rtsced.Options) *rtsced.Outcome {
	f.Helper()
	outcome, err := f.run(options)
	if err != nil {
		f.Fatal(err)
	}
	return outcome
}

func (f folder) results() []string {
	paths, _ := filepath.Glob(filepath.Join(f.dir, "*[GR]C_*.txt"))
	return paths
}

func legacy(fixes ...rm.Defect) rtsced.Options { return rtsced.Options{Model: rm.Legacy, Fix: fixes} }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

func TestExampleHasItsDerivedOptimumAndPrices(t *testing.T) {
	f := example(t, "generic")
	r := f.succeed(rtsced.Options{}).Result
	if !near(r.Objective, 4048.5) || !near(r.SpinningPrice, 6.99) || !slices.EqualFunc(r.Contingencies[0].Power[:1], []float64{110}, near) {
		t.Errorf("%+v", r)
	}
	const want = "  1  1  16.990000  30.000000  -13.010000\n  2  2  30.000000  30.000000  0.000000\n"
	if got := f.read("resultsGC_price.txt"); !strings.HasSuffix(got, want) {
		t.Errorf("the prices are\n%swant\n%s", got, want)
	}
}

func TestSourceFilesAndTheirDatFileAgree(t *testing.T) {
	for _, name := range []string{"raw", "real"} {
		f := example(t, name)
		first := f.succeed(rtsced.Options{}).Result.Objective
		f.edit("configure.txt", "Available = false", "Available = TRUE// now it is")
		if again := f.succeed(rtsced.Options{}); again.Result.Objective != first || len(again.Converted) > 0 {
			t.Errorf("%s: %v from the source files, then %+v", name, first, again)
		}
	}
}

func TestRealCaseTakesTheIntervalsData(t *testing.T) {
	c := example(t, "real").succeed(rtsced.Options{}).Result.Case
	hill, turbine := c.Units[0], c.Units[3]
	if hill.Max != 280 || hill.EnergyRamp != 5 || hill.SpinRamp != 4 || !turbine.FastStart || turbine.Spinning != (data.Offer{}) || c.Flowgates[0].Limit != 150 {
		t.Errorf("%+v\n%+v\n%+v", hill, turbine, c.Flowgates)
	}
	var prices []float64
	for _, i := range c.SegmentsByUnit()[0] {
		prices = append(prices, c.Segments[i].Price)
	}
	if want := []float64{12, 12.5, 13.5, 14.5, 15.5}; !slices.Equal(prices, want) {
		t.Errorf("the sloped offer became %v, want %v", prices, want)
	}
}

// The defects of the formulation are checked against the whole model in package dispatch. These are the others.
func TestDefectsOfTheData(t *testing.T) {
	for _, c := range []struct {
		defect       rm.Defect
		name, file   string
		edits        []string
		measure      func(*data.Case, *rtsced.Outcome) float64
		kept, mended float64
	}{
		{rm.DefectTapsIgnored, "raw", "grid.raw", []string{"100.0, 33", "200.0, 33"},
			func(c *data.Case, _ *rtsced.Outcome) float64 { return c.Branches[2].X }, 0.1, 0.0525},
		{rm.DefectIsolatedBus, "raw", "grid.raw", []string{"'WEST',230.0,1", "'WEST',230.0,4"},
			func(c *data.Case, _ *rtsced.Outcome) float64 { return c.Loads[0].Demand() }, 80, 0},
		{rm.DefectInitialFlow, "real", "grid.raw", []string{"0,0,0,0,0,0,1 /* LAKE-CITY", "1,5.729578,0,0,0,0,1 /* LAKE-CITY"},
			func(c *data.Case, _ *rtsced.Outcome) float64 { return c.Branches[2].InitialFlow }, 100, 0},
		{rm.DefectFallingOffer, "real", "curves.csv", []string{"11,100,12,300,16", "11,100,12,200,10,300,10.5"},
			func(c *data.Case, _ *rtsced.Outcome) float64 { return float64(len(c.SegmentsByUnit()[0])) }, 2, 4},
		{rm.DefectNoHourlyData, "real", "hourly.csv", []string{"16:00,31", "16:00,99"},
			func(c *data.Case, _ *rtsced.Outcome) float64 { return float64(c.Units[2].Spinning.Status) }, -1, 0},
		// With the other line from HILL lost, all of its output takes this one. Legacy leaves out the lost line's 140 MW.
		{rm.DefectOutageFlow, "real", "grid.raw", nil, func(_ *data.Case, o *rtsced.Outcome) float64 {
			return math.Round(o.Result.Contingencies[1].Power[0] - o.Result.Flowgates[1].Flow)
		}, 140, 0},
	} {
		t.Run(string(c.defect), func(t *testing.T) {
			f := example(t, c.name).edit(c.file, c.edits...)
			kept, mended := f.succeed(legacy()), f.succeed(legacy(c.defect))
			if got := c.measure(kept.Result.Case, kept); !near(got, c.kept) || !slices.Contains(kept.Kept, c.defect) {
				t.Errorf("kept: %v, want %v; %v", got, c.kept, kept.Kept)
			}
			if got := c.measure(mended.Result.Case, mended); !near(got, c.mended) || slices.Contains(mended.Kept, c.defect) {
				t.Errorf("mended: %v, want %v; %v", got, c.mended, mended.Kept)
			}
		})
	}
}

func TestEachRepairWarns(t *testing.T) {
	f := example(t, "generic").edit("configure.txt", "Year", "isPositivePgPmaxPminNeeded = true\nYear").edit("case.dat",
		"140  300  0  5", "340  300  -1  -5", "50  300  0", "50  40  60", "10  100  0", "10  100  20", "3  1  100  60", "3  1  -4  60", "0.1", "0")
	c := f.succeed(rtsced.Options{}).Result.Case
	if u := c.Units; u[0].Initial != 300 || u[0].Min != 0 || u[0].EnergyRamp != 0 || u[1].Max != 50 || u[2].Min != 0 || c.Loads[0].MW != 360 {
		t.Errorf("%+v\n%+v", u, c.Loads)
	}
	logs, _ := filepath.Glob(filepath.Join(f.dir, "Log_*.txt"))
	for _, warning := range []string{"breadth of -4", "beyond the end of its cost curve", "above its pgMax", "below pgMin 60",
		"negative energyRamp", "negative pgMin", "no reactance", "multiplied by 1.8,"} {
		if len(logs) != 1 || !strings.Contains(f.read(filepath.Base(logs[0])), warning) {
			t.Errorf("the log lacks %q", warning)
		}
	}
}

func TestErrorsHaveAPlaceAndLeaveNoResults(t *testing.T) {
	for _, c := range [][5]string{
		{"generic", "configure.txt", "isRunSCED = true\n", "", "configure.txt:12:1: isRunSCED is missing"},
		{"generic", "configure.txt", "Hour = 16", "Hour = 4pm", "configure.txt:11:8: Hour must be a whole number"},
		{"generic", "configure.txt", "Year =", "Year", "configure.txt:8:1: expected key = value"},
		{"generic", "configure.txt", "case.dat", "gone.dat", "configure.txt:7:30: pyomoDataFormatInputFileGC means the file"},
		{"generic", "case.dat", "1  2  1  1  200", "1  7  1  1  200", "case.dat:12:6: Load_busNumber names bus 7, which is not in BUS"},
		{"generic", "case.dat", "  1  1  2\n", "  1  1  3\n", "case.dat:32:9: Contingency_branchIdx names row 3 of BRANCH"},
		{"generic", "case.dat", "param: BUS", "param T_ED := -1;\nparam: BUS", "case.dat:7:15: T_ED is -1"},
		{"raw", "configure.txt", "rawFileNameGC = grid.raw", "rawFileNameGC =", "rawFileNameGC is missing"},
		{"raw", "configure.txt", "converted.dat", "costs.txt", "would overwrite its own input"},
		{"raw", "grid.raw", "33", "37", "grid.raw:1:11: raw revision 37 is not supported"},
		{"raw", "costs.txt", "102,", "105,", "costs.txt:6:1: bus 105 is not in the raw file"},
		{"raw", "costs.txt", "Cost curves\n", "", "costs.txt:3:1: this looks like data"},
		{"real", "units.csv", example(t, "real").read("units.csv"), "\n", "units.csv: the file is empty"},
		{"real", "status.csv", "11,AAAAAAAAAAAA", "11,", "status.csv:3:9: an hour's status is missing from column 5"},
		{"raw", "ramps.txt", "251,15", "251", "ramps.txt:6:10: the ramp rate is missing from column 4"},
		{"real", "configure.txt", "blockPrice = 1", "blockPrice = 1e-9", "raise blockPrice"},
		{"real", "status.csv", ",21,", ",22,", "bids.csv:4:7: schedule 21 has no row in the file of unit statuses"},
		{"real", "hourly.csv", "07/14/2026 15", "14/07/2026 15", "hourly.csv:2:37: expected month/day/year"},
		{"real", "flowgates.txt", "2 140 ", "2 ", "flowgates.txt:16:1: flowgate 2 has 287 limits; expected 288"},
		{"real", "factors.txt", "C,END\n", "", "is it cut short?"},
	} {
		f := example(t, c[0])
		if f.succeed(rtsced.Options{}); len(f.results()) == 0 {
			t.Fatal("the first run wrote nothing")
		}
		_, err := f.edit(c[1], c[2], c[3]).run(rtsced.Options{})
		if err == nil || !strings.Contains(err.Error(), c[4]) || len(f.results()) > 0 {
			t.Errorf("got %v, want %s; left: %v", err, c[4], f.results())
		}
	}
}

func TestAFolderWithBothCasesNeedsAChoice(t *testing.T) {
	f := example(t, "real").edit("configure.txt", "Year", "rawFileNameGC = grid.raw\npathGenericCase = .\\\nYear")
	if _, err := rtsced.Open(f.dir, "", ""); !errors.Is(err, rtsced.ErrBothCases) {
		t.Error(err)
	}
	if _, err := rtsced.Open(f.dir, "", data.Real); err != nil {
		t.Error(err)
	}
}

func TestInfeasibleByADefectNamesIt(t *testing.T) {
	// A third, shifted line cannot be idle while the others' ends are held at one angle.
	f := example(t, "generic").edit("case.dat", "110\n;", "110\n 3 1 2 3 1 0 0.1 0.01 0 100 100 100\n;", "  1  1  2\n", "1 1 2\n2 1 3\n")
	outcome := f.succeed(legacy())
	if outcome.Status != rm.Infeasible || len(f.results()) > 0 || !strings.Contains(strings.Join(outcome.Warnings, "\n"), "--fix rt-multi-outage") {
		t.Errorf("%+v", outcome)
	}
}

func TestPlainTables(t *testing.T) {
	f := example(t, "real").edit("configure.txt", "isRunSCED = true", "isRunSCED = false")
	if outcome := f.succeed(legacy()); len(outcome.Converted) != 10 || outcome.Status != "" || len(f.results()) > 0 {
		t.Errorf("%+v", outcome)
	}
	if lines := strings.Split(f.read("genRC.dat"), "\n"); !strings.HasPrefix(lines[0], "  unitID unitScheduleID index Gen_busNumber") ||
		!strings.HasPrefix(lines[1], "  1  11  1  1  '1 '  1  180.000000") || !strings.HasSuffix(lines[1], " HILL 230 KV G1") {
		t.Errorf("%q", lines)
	}
	f.edit("configure.txt", "needHeading = true", "needHeading = false").succeed(legacy())
	if got, want := f.read("contingencyRC.dat"), "\n  1  1  -2\n  2  2  2\n"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

// FuzzFolder replaces one file of an example, and runs it to the end.
func FuzzFolder(f *testing.F) {
	paths, _ := fs.Glob(testcases.Files(), "rtsced-*/*")
	for i, path := range paths {
		text, _ := fs.ReadFile(testcases.Files(), path)
		f.Add(uint8(i), string(text))
	}
	f.Fuzz(func(t *testing.T, file uint8, text string) {
		name, base, _ := strings.Cut(strings.TrimPrefix(paths[int(file)%len(paths)], "rtsced-"), "/")
		if strings.Contains(text, "include") || strings.Contains(text, "load ") && base == "case.dat" ||
			base == "configure.txt" && (strings.ContainsAny(text, `/\:`) || strings.Contains(text, "..")) {
			t.Skip("it could reach outside the folder")
		}
		scratch := example(t, name)
		scratch.write(base, text)
		if _, err := scratch.run(legacy()); err != nil && len(scratch.results()) > 0 {
			t.Errorf("results are left after %v", err)
		}
	})
}
