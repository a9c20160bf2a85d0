package rolling_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/market"
	rm "github.com/eca-solver/eca/referencemodel"
)

// into runs a trial into a folder, and stops it after so many days unless that is 0. It returns the days that were
// done before, and the notes.
func (x trial) into(t *testing.T, dir string, stopAfter int) (before int, notes string) {
	t.Helper()
	_, simulation := x.setUp(t)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	before = -1
	_, err := simulation.Run(ctx, dir, market.Work{Note: func(note string) { notes += note }, Progress: func(done, _ int) {
		if before < 0 {
			before = done
		} else if done == before+stopAfter {
			stop()
		}
	}})
	if err != nil && ctx.Err() == nil {
		t.Fatal(err)
	}
	return before, notes
}

func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, entry := range entries {
		text, _ := os.ReadFile(filepath.Join(dir, entry.Name())) // A folder counts as empty.
		files[entry.Name()] = string(text)
	}
	return files
}

func TestStoppingAfterEveryDayGivesTheSameBytes(t *testing.T) {
	budget := func(s *rm.System, _ bool) {
		s.Limits = []rm.Limit{{Name: "coal", Terms: []rm.Term{{Quantity: rm.UnitOutput}}, Span: 72, Max: rm.Series{8000}}}
	}
	for name, x := range map[string]trial{
		"lead and budget": {path: month, change: budget, Options: days(3, market.Cycle{Lead: 8, Ahead: 60, QuickStart: true})},
		"stretches":       {path: rtsForm, Options: days(3, market.Cycle{Every: 12, Lead: 3, Step: 60, Stretches: 2, WarmUp: 1})},
	} {
		t.Run(name, func(t *testing.T) {
			whole, pieces := t.TempDir(), t.TempDir()
			x.into(t, whole, 0)
			x.Solve.Threads = 1
			for done := range x.Days + x.Cycle.WarmUp {
				if before, notes := x.into(t, pieces, 1); before != done || notes != "" {
					t.Fatalf("resumed after %d days, not %d: %s", before, done, notes)
				}
			}
			if diff := cmp.Diff(filesIn(t, whole), filesIn(t, pieces)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestDamagedOrForeignWorkIsDoneAgain(t *testing.T) {
	x, whole := trial{path: tiny}, t.TempDir()
	x.into(t, whole, 0)
	for name, c := range map[string]struct {
		file   string
		change func(string) string
		note   string
	}{
		"a torn day":     {"dispatch.csv", func(s string) string { return s + strings.Repeat("2,day-ah", 9999) }, ""},
		"a short table":  {"prices.csv", func(s string) string { return s[:len(s)/2] }, "is damaged"},
		"a changed cell": {"loads.csv", func(s string) string { return "9" + s[1:] }, "is damaged"},
		"half a state":   {"checkpoint.json", func(s string) string { return s[:len(s)/2] }, "is damaged"},
		"other settings": {note: "other data or settings"},
	} {
		t.Run(name, func(t *testing.T) {
			dir, first := t.TempDir(), x
			if c.file == "" {
				first.Read.Pieces = 3
			}
			if first.into(t, dir, 1); c.file != "" {
				journals, _ := filepath.Glob(filepath.Join(dir, market.UnfinishedFolder, "*-1"))
				if err := os.WriteFile(filepath.Join(journals[0], c.file), []byte(c.change(filesIn(t, journals[0])[c.file])), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if before, notes := x.into(t, dir, 0); !strings.Contains(notes, c.note) || (before == 1) != (c.note == "") {
				t.Errorf("resumed after %d days, with the note %q", before, notes)
			}
			if diff := cmp.Diff(filesIn(t, whole), filesIn(t, dir)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestDaysAreKeptIfThePageCannotBeWritten(t *testing.T) {
	x, dir, full := trial{path: tiny}, t.TempDir(), errors.New("no space")
	_, simulation := x.setUp(t)
	if _, err := simulation.Run(t.Context(), dir, market.Work{Finish: func(*market.Summary) error { return full }}); !errors.Is(err, full) {
		t.Fatal(err)
	}
	if before, _ := x.into(t, dir, 0); before != 2 {
		t.Errorf("%d days were kept", before)
	}
}

// testdata/version-1 is the folder of a simulation that was stopped after its first day. It must never be made again.
func TestAFolderOfVersion1IsResumedAndKeepsItsForm(t *testing.T) {
	x, dir, whole := trial{path: tiny, Options: days(2, market.Cycle{Lead: 8})}, t.TempDir(), t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/version-1")); err != nil {
		t.Fatal(err)
	}
	frozen := filesIn(t, dir)
	if before, notes := x.into(t, dir, 0); before != 1 {
		t.Fatalf("resumed after %d days: %s", before, notes)
	}
	x.into(t, whole, 0)
	now, resumed := filesIn(t, whole), filesIn(t, dir)
	for name, text := range frozen {
		if name != "summary.json" && !strings.HasPrefix(resumed[name], text) {
			t.Errorf("the first day of %s has changed", name)
		}
		if header, _, _ := strings.Cut(text, "\n"); !strings.HasPrefix(now[name], header) {
			t.Errorf("%s no longer starts with %s", name, header)
		}
	}
	decoder := json.NewDecoder(strings.NewReader(frozen["summary.json"]))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(new(market.Summary)); err != nil {
		t.Error(err)
	}
	// The battery has many equally good plans, so a new first day need not be the frozen one. That ended with 9 MWh.
	var charge, discharge, level float64
	_, row, _ := strings.Cut(resumed["storage.csv"], "\n2,real-time,1,0,battery,")
	if _, err := fmt.Sscanf(row, "%g,%g,%g", &charge, &discharge, &level); err != nil {
		t.Fatal(err)
	}
	near(t, "the level at midnight", level-0.9*charge+discharge, 9)
	summary := summaryOf(t, dir)
	near(t, "the cost", summary.Totals.TotalCost, summaryOf(t, "testdata/version-1").Totals.TotalCost+summary.Days[1].TotalCost)
}

func summaryOf(t *testing.T, dir string) *market.Summary {
	t.Helper()
	summary, err := market.ReadSummary(dir)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

func TestStretchesThatWarmUpFromTheStartAreExact(t *testing.T) {
	whole, cut := t.TempDir(), t.TempDir()
	trial{path: tiny, Options: days(2, market.Cycle{Lead: 8})}.into(t, whole, 0)
	trial{path: tiny, Options: days(2, market.Cycle{Lead: 8, Stretches: 2, WarmUp: 1})}.into(t, cut, 0)
	want, got := filesIn(t, whole), filesIn(t, cut)
	got["summary.json"] = want["summary.json"] // It names the stretches.
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestMemoryDoesNotGrowWithTheDays(t *testing.T) {
	const total, settled = 40, 5
	_, simulation := trial{path: tiny, change: func(s *rm.System, _ bool) {
		s.Periods, s.Buses[0].Load = total*24, slices.Repeat(s.Buses[0].Load, total/2)
	}}.setUp(t)
	var heap []int64
	_, err := simulation.Run(t.Context(), t.TempDir(), market.Work{Observe: func(day *market.Day) {
		if day.Number <= settled || day.Number > total-settled {
			var stats runtime.MemStats
			runtime.GC()
			runtime.GC() // The second empties the pools.
			runtime.ReadMemStats(&stats)
			heap = append(heap, int64(stats.HeapAlloc))
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	// One day's outcome alone takes over 5 kB.
	if growth := slices.Min(heap[settled:]) - slices.Max(heap[:settled]); growth > 2000*(total-2*settled) {
		t.Errorf("the heap grew by %d bytes: %d", growth, heap)
	}
}

// Units that run at one output only must add up to the load, which no search can prove to a gap of 0.
func TestADayShortOfItsGapIsCounted(t *testing.T) {
	if os.Getenv("ECA_LARGE_CASES") == "" {
		t.Skip("set ECA_LARGE_CASES=1: this uses up the whole effort of a day")
	}
	x, dir := trial{path: tiny, Options: days(1, market.Cycle{PerfectForecast: true}), change: func(s *rm.System, _ bool) {
		random, peak := rand.New(rand.NewPCG(1, 2)), s.Units[1]
		s.Units, s.Storage = nil, nil
		for g := range 20 {
			power := 5 + 10*random.Float64()
			peak.Name, peak.Startups, peak.Curves = fmt.Sprint("block", g), nil, []rm.Curve{{Base: 20 * power, Points: []rm.Point{{Power: power}}}}
			s.Units = append(s.Units, peak)
		}
	}}, t.TempDir()
	x.Solve.Gap = new(0.0)
	x.into(t, dir, 0)
	if s := summaryOf(t, dir); s.Status != market.Complete || s.ShortOfGap != 1 || s.Days[0].Gap == 0 {
		t.Errorf("the simulation is %s, with %d days short and a gap of %g", s.Status, s.ShortOfGap, s.Days[0].Gap)
	}
}
