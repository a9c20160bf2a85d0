package study

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// hourlyLoad has 27 February to 2 March of 2004, a leap year. A load is 200 MW, plus ten times the day's place, plus the hour.
func hourlyLoad() string {
	text := "date,year,month,day,weekday,hour,demand,temperature\n"
	for i, day := range [][2]int{{2, 27}, {2, 28}, {2, 29}, {3, 1}, {3, 2}} {
		for hour := 1; hour <= 24; hour++ {
			text += fmt.Sprintf("x,2004,%d,%d,1,%d,%d,30\n", day[0], day[1], hour, 200+10*i+hour)
		}
	}
	return text
}

func withSeries(t *testing.T, text, series string) (*Study, error) {
	t.Helper()
	path := workspace(t, head+"days: 3\n"+text)
	file := filepath.Join(filepath.Dir(path), "load.csv")
	write(t, file, series)
	return Load(path, Overrides{SystemLoad: file})
}

func TestScenariosOfASystemLoad(t *testing.T) {
	s, err := withSeries(t, "scenarios: {realised: 1}\nsystem_load: {month: 2, scenarios: {anticipated: {1: 3, 3: 1}, realised: [3]}}", hourlyLoad())
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(s.design.ScenarioStarts, s.design.Anticipated, s.design.Realised); got != "[2004-02-27 2004-02-28 2004-02-29] [{1 0.75} {3 0.25}] [{3 1}]" {
		t.Error(got)
	}
	if forecast, actual := s.system.Loads.Expected.Day(2)[0][0], s.realised[0].Day(3)[0][23]; forecast != 206 || actual != 254 || len(s.system.Buses) != 1 {
		t.Errorf("the forecast starts at %g, and 1 March ends at %g", forecast, actual)
	}
	if !strings.Contains(strings.Join(s.Warnings, "\n"), "without its line limits") {
		t.Errorf("the warnings are %q", s.Warnings)
	}
}

func TestFaultsOfASystemLoad(t *testing.T) {
	good := hourlyLoad()
	for want, c := range map[string][2]string{
		"no load for 2004-03-03, which the scenario that starts on 2004-03-02": {"system_load: {month: 3, start_days: [1, 2]}", good},
		"no load for 2004-02-26":            {"system_load: {month: 2, start_days: [26, 27]}", good},
		"no load for hour 5 of 2004-02-28":  {"", strings.Replace(good, "x,2004,2,28,1,5,215,30\n", "", 1)},
		"hour 1 of 2004-02-27 is there":     {"", good + "x,2004,2,27,1,1,5,30\n"},
		"no scenario starts in 2005":        {"system_load: {years: [2004, 2005]}", good},
		"gives 0 scenarios":                 {"system_load: {month: 7}", good},
		"load.csv:122:10: expected a whole": {"", good + "x,2004,2,30,1,1,5,30\n"},
		"no column is headed demand":        {"", strings.Replace(good, "demand", "mw", 1)},
		"from 1 to 4, found \"5\"":          {"scenarios: {realised: {5: 1}}", good},
	} {
		_, err := withSeries(t, c[0], c[1])
		refused(t, err, want)
	}
}

func TestPinsSavingsAndPublishedValues(t *testing.T) {
	path, dir := workspace(t, head+"days: 2\ngap: 0\nscenarios: {realised: {1: 3, 3: 1}}\nsweep: {reserve: [0, 50]}\npublished: paper.csv\n"+
		"baseline:\n  pins: [{unit: GenCo1, day: 2, hours: {from: 20, to: 24}, state: off}]\n"), t.TempDir()
	write(t, filepath.Join(filepath.Dir(path), "paper.csv"), "reserve_mw;saving_percent\n50,0;1,5\n75;9\n")
	result, _ := run(t, load(t, path, Overrides{}), dir, 2)
	row := result.Rows[1]
	if mean := 0.75*row.savings[0].Percent + 0.25*row.savings[1].Percent; row.Saving.Percent >= 0 || math.Abs(mean-row.Saving.Percent) > 1e-9 {
		t.Errorf("only the baseline is pinned, so it should cost more: %+v from %+v", row.Saving, row.savings)
	}
	want := fmt.Sprintf("saving_percent differs from paper.csv by %.2f on average", 1.5-row.Saving.Percent)
	if len(result.Notes) != 3 || !strings.HasPrefix(result.Notes[0], "baseline, day 2: pinning adds ") || !strings.HasPrefix(result.Notes[2], want) {
		t.Errorf("the notes are %q", result.Notes)
	}
	if lines := result.Chart().Lines; fmt.Sprint(lines[len(lines)-1]) != fmt.Sprintf("{published [{%v 1.5}]}", row.ReservePercent) {
		t.Errorf("the lines are %v", lines)
	}
	files := contents(t, dir)
	if !strings.HasPrefix(files[savingsFile], "reserve_mw,scenario,probability,saving_startup,saving_shutdown,saving_no_load,saving_dispatch,saving_percent\n0,1,0.75,") ||
		strings.Count(files[savingsFile], "\n") != 5 || !strings.Contains(files[runsFile], ",pin_cost,") {
		t.Errorf("%s\n%s", files[savingsFile], files[runsFile])
	}
}

func TestThePeakOfMarchIsTheAuthors(t *testing.T) {
	s := load(t, examples+"studies/table-1.5.yaml", march(t))
	if peak := 0.72 * s.peakLoad(); math.Abs(peak-13965.12) > 1e-6 || len(s.design.ScenarioStarts) != 90 || len(s.Warnings) > 0 {
		t.Errorf("the peak is %g of %d scenarios; %q", peak, len(s.design.ScenarioStarts), s.Warnings)
	}
}

func march(t *testing.T) Overrides {
	return Overrides{Case: sharedcases.Path(t, "isone-8zone", "source"), SystemLoad: sharedcases.Path(t, "isone-8zone", "march", "march-system-load.csv")}
}

var tables = flag.Bool("tables", false, "run both versions of Table 1.5")

func TestTheMarchTables(t *testing.T) {
	if !*tables {
		t.Skip("each table takes minutes; add -tables")
	}
	for name, limits := range map[string]struct{ worst, mean float64 }{"table-1.5": {1.7, 0.75}, "table-1.5-pinned": {1, 0.35}} {
		s := load(t, examples+"studies/"+name+".yaml", march(t))
		result, _ := run(t, s, t.TempDir(), 0)
		var worst, mean float64
		for i, row := range result.Rows {
			miss := math.Abs(row.ScriptSaving.Percent - s.published[i])
			worst, mean = max(worst, miss), mean+miss/float64(len(result.Rows))
		}
		if !(worst <= limits.worst && mean <= limits.mean) {
			t.Errorf("%s misses by %.3f at most and %.3f on average, want %+v", name, worst, mean, limits)
		}
		at8000, at8500 := result.Rows[16].ScriptSaving, result.Rows[17].ScriptSaving
		miss := max(math.Abs(at8000.Startup-411134.36), math.Abs(at8000.Shutdown-3921.26), math.Abs(at8500.Startup-502400.47))
		if s.design.BaselinePins != nil && miss > 0.05 {
			t.Errorf("three cells should agree within 0.05 $: %+v, %+v", at8000, at8500)
		}
	}
}
