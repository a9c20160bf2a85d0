package study

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const (
	examples = "../../testcases/"
	head     = "version: 1\ncase: v4.dat\n"
	// small has 3 cells and 2 realised loads. Day 2's commitment is the same for both loads.
	small = head + "days: 3\ngap: 5%\nscenarios: {realised: [1, 3]}\nsweep: {reserve: [0, 150]}\nbaseline: {reserve: 60}\n"
)

// workspace returns a copy of the example markets with a study file in it.
func workspace(t *testing.T, text string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(examples+"market")); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(dir, "study.yaml"), text)
	return filepath.Join(dir, "study.yaml")
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, path string, overrides Overrides) *Study {
	t.Helper()
	s, err := Load(path, overrides)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func run(t *testing.T, s *Study, dir string, workers int) (result *Result, last Progress) {
	t.Helper()
	result, err := s.Run(t.Context(), dir, Work{Workers: workers, Observe: func(p Progress) { last = p }})
	if err != nil {
		t.Fatal(err)
	}
	return result, last
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var text []byte
			text, err = os.ReadFile(filepath.Join(dir, path))
			files[path] = string(text)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v\nwant %s", err, want)
	}
}

func TestEveryWayGivesTheSameBytes(t *testing.T) {
	path, clean := workspace(t, small), t.TempDir()
	_, whole := run(t, load(t, path, Overrides{}), clean, 1)
	if whole.Solves+whole.Shared != 12 || whole.Shared < 3 {
		t.Errorf("%d solves and %d shared, want 12 in all and at least 3 shared", whole.Solves, whole.Shared)
	}
	for name, prepare := range map[string]func(s *Study, dir string) (solved int){
		"side by side": func(*Study, string) int { return 0 },
		"interrupted in a solve": func(s *Study, dir string) int {
			ctx, interrupt := context.WithCancel(t.Context())
			defer interrupt()
			calls := 0
			s.solver = func(ctx context.Context, scenarios []referencemodel.Scenario, o scuc.Options) (*referencemodel.Result, error) {
				result, err := scuc.SolveScenarios(ctx, scenarios, o)
				if calls++; calls == 4 {
					interrupt()
					result.Status = referencemodel.Feasible
				}
				return result, err
			}
			if _, err := s.Run(ctx, dir, Work{Workers: 1}); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
			return 3
		},
		"by tasks, one of them lost and one record damaged": func(s *Study, dir string) (solved int) {
			for _, task := range []int{6, 2, 1, 3, 5} {
				if err := s.RunTask(t.Context(), dir, task, 1000, Work{Observe: func(p Progress) { solved += p.Solves }}); err != nil {
					t.Fatal(err)
				}
			}
			write(t, filepath.Join(dir, runsFolder, "00002.json"), `{"version":1,"stu`)
			return solved
		},
	} {
		dir := t.TempDir()
		before := prepare(load(t, path, Overrides{}), dir)
		if _, rest := run(t, load(t, path, Overrides{}), dir, 6); before+rest.Solves != whole.Solves {
			t.Errorf("%s: %d and %d solves, want %d in all", name, before, rest.Solves, whole.Solves)
		}
		if diff := cmp.Diff(contents(t, clean), contents(t, dir)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestAFailedRunStopsNoOther(t *testing.T) {
	s, dir := load(t, workspace(t, small), Overrides{}), t.TempDir()
	var calls atomic.Int32
	s.solver = func(ctx context.Context, scenarios []referencemodel.Scenario, o scuc.Options) (*referencemodel.Result, error) {
		if calls.Add(1) == 3 {
			panic("a fault")
		}
		return scuc.SolveScenarios(ctx, scenarios, o)
	}
	result, _ := run(t, s, dir, 1)
	if len(result.Failures) != 1 || !strings.HasPrefix(result.Failures[0], "run 2 (reserve 0, scenario 1): internal error: a fault") {
		t.Errorf("the failures are %q", result.Failures)
	}
	rows := strings.Split(contents(t, dir)[tableFile], "\n")
	if !strings.HasPrefix(rows[1], "0,0,,,") || !strings.HasSuffix(rows[1], ",1") || strings.Contains(rows[2], ",,") {
		t.Errorf("only the failed run's row should be empty:\n%s", strings.Join(rows, "\n"))
	}
	if result, progress := run(t, s, dir, 1); len(result.Failures) > 0 || progress.Resumed != 5 {
		t.Errorf("the second attempt: %+v, %q", progress, result.Failures)
	}
}

func TestFoldersAreNeverMixed(t *testing.T) {
	const one = head + "days: 2\ngap: 5%\n"
	path, dir, other := workspace(t, one), t.TempDir(), t.TempDir()
	run(t, load(t, path, Overrides{}), dir, 1)
	before := contents(t, dir)
	try := func(path string, overrides Overrides, dir string) error {
		_, err := load(t, path, overrides).Run(t.Context(), dir, Work{})
		return err
	}
	refused(t, try(workspace(t, one+"reserve: 41"), Overrides{}, dir), "other settings")
	refused(t, try(path, Overrides{Solve: scuc.Options{Gap: new(0.0)}}, dir), "other settings")
	refused(t, try(path, Overrides{Case: examples + "market/v5.dat"}, dir), "other data")
	if !cmp.Equal(before, contents(t, dir)) {
		t.Error("a refused study changed the folder")
	}
	if err := try(workspace(t, "# moved\n"+one+"title: New\n"), Overrides{}, dir); err != nil {
		t.Errorf("a new title and place: %v", err)
	}

	write(t, filepath.Join(other, tableFile), "mine")
	refused(t, try(path, Overrides{}, other), "holds table.csv but no study.json")
	write(t, filepath.Join(dir, runsFolder, "00001.json"), `{"version": 1, "study": "another", "run": 1}`)
	refused(t, try(path, Overrides{}, dir), "is not run 1 of this study")
	write(t, filepath.Join(dir, manifestFile), `{"version": 2}`)
	refused(t, try(path, Overrides{}, dir), "use a newer eca")
}

func TestOneStudyAtATime(t *testing.T) {
	t.Parallel()
	s, dir := load(t, workspace(t, small), Overrides{}), t.TempDir()
	f, err := s.open(t.Context(), dir, true)
	if err != nil {
		t.Fatal(err)
	}
	defer f.close()
	_, err = s.Run(t.Context(), dir, Work{})
	refused(t, err, "another eca study is at work")
}

// testdata/v1 is frozen: every release must take up a folder of version 1 and give its table.
func TestFolderOfVersion1(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/v1/out")); err != nil {
		t.Fatal(err)
	}
	_, progress := run(t, load(t, "testdata/v1/study.yaml", Overrides{}), dir, 1)
	got, want := contents(t, dir), contents(t, "testdata/v1/out")
	if progress.Resumed != progress.Total || got[tableFile] != want[tableFile] || got[runsFile] != want[runsFile] {
		t.Errorf("%+v\n%s\n%s", progress, got[tableFile], got[runsFile])
	}
}

func TestSavingsByHand(t *testing.T) {
	s := &Study{design: Design{ReportDays: []int{3}, Realised: []Weight{{1, 0.75}, {2, 0.25}}}}
	costing := func(noLoad, production float64) *record {
		r := &record{Days: make([]dayRecord, 2)}
		for i := range r.Days {
			r.Days[i].Day, r.Days[i].Slow.Production = i+2, 40
			r.Days[i].Costs = market.Costs{GeneratorCosts: market.GeneratorCosts{NoLoad: noLoad, Production: production}, ShortagePenalty: 1e6}
		}
		return r
	}
	own, baseline := []*record{costing(40, 60), costing(40, 160)}, []*record{costing(30, 60), costing(30, 70)}
	for name, c := range map[string]struct{ got, want Saving }{
		// The runs save 10% and 50%.
		"plain": {s.expected(savings(own, baseline, s.plainAccount)), Saving{NoLoad: 10, Dispatch: 22.5, Percent: 20, PercentStd: math.Sqrt(300)}},
		// Two days of no-load cost move out of the dispatch cost. The totals are 100 against 100, and 200 against 110.
		"script": {s.expected(savings(own, baseline, s.scriptAccount)), Saving{NoLoad: 20, Dispatch: 2.5, Percent: 11.25, PercentStd: 45 * math.Sqrt(0.1875)}},
	} {
		if fmt.Sprintf("%.9f", c.got) != fmt.Sprintf("%.9f", c.want) {
			t.Errorf("%s: got %+v, want %+v", name, c.got, c.want)
		}
	}
}

func TestMoreSegmentsComeNearerTheQuadratic(t *testing.T) {
	const text = head + "days: 2\nsweep: {segments: [1, 40, exact]}\nbaseline: {segments: exact}\ncompare_dispatch: true\n"
	s := load(t, workspace(t, text), Overrides{})
	s.system.Generators[0].Square = 0.02 // so that two generators share the margin
	result, _ := run(t, s, t.TempDir(), 0)
	if coarse, fine, exact := result.Rows[0].DispatchError, result.Rows[1].DispatchError, result.Rows[2].DispatchError; !(coarse > 5*fine && fine > 0 && exact == 0) {
		t.Errorf("the errors are %g, %g and %g: %q", coarse, fine, exact, result.Failures)
	}
}

func TestIdleInitialOutputsShareADigest(t *testing.T) {
	name := func(output float64) string {
		system := &referencemodel.System{Units: []referencemodel.Unit{{
			Curves: []referencemodel.Curve{{Points: []referencemodel.Point{{Power: 1}, {Power: 10}}}},
			RampUp: 7, RampDown: 5, StartupRamp: 10, ShutdownRamp: 10, Initial: referencemodel.InitialState{On: true, Output: output},
		}}}
		forgetIdleOutputs(system)
		return digest(referencemodel.Certain(system), scuc.Options{})
	}
	if name(3) != name(6) || name(2.9) == name(3) || name(6.1) == name(6) {
		t.Error("exactly the outputs from 3 to 6 leave the whole range within reach")
	}
}

func TestReductionOfThePublishedScenarios(t *testing.T) {
	s := load(t, examples+"studies/table-1.5.yaml", Overrides{Case: sharedcases.Path(t, "isone-8zone", "source")})
	got := ""
	for _, w := range append(s.design.Anticipated, s.design.Realised...) {
		got += fmt.Sprintf("%d(%.6g) ", w.Scenario, 90*w.Probability)
	}
	if want := "86(33) 39(12) 40(13) 34(19) 38(13) 86(10) 39(7) 40(11) 34(13) 38(10) 36(17) 78(12) 4(2) 3(2) 60(6) "; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestExampleStudiesLoad(t *testing.T) {
	for name, runs := range map[string]int{
		"studies/table-1.5": 190, "studies/table-1.5-pinned": 190, "studies/look-ahead": 4, "studies/segments": 9, "market/sweep": 12,
		"studies/line-limit": 18, "studies/battery": 4,
	} {
		if s := load(t, examples+name+".yaml", Overrides{}); s.Runs() != runs || (len(s.Warnings) > 0) != strings.Contains(name, "table") {
			t.Errorf("%s has %d runs, want %d; %q", name, s.Runs(), runs, s.Warnings)
		}
	}
}

func TestWithDataAppliesOnlyToAnotherCase(t *testing.T) {
	path := workspace(t, small+"with_data: {gap: 1%}\n")
	other := filepath.Join(filepath.Dir(path), "v4.dat")
	for want, overrides := range map[float64]Overrides{0.05: {}, 0.01: {Case: other}, 0: {Case: other, Solve: scuc.Options{Gap: new(0.0)}}} {
		if got := load(t, path, overrides).design.Cells[0].Gap; got != want {
			t.Errorf("the gap is %g, want %g", got, want)
		}
	}
}

func TestAnotherBuildSaysSoAndGoesOn(t *testing.T) {
	path, ours := workspace(t, head+"days: 2\ngap: 5%\n"), build.Versions{Eca: "v2", HiGHS: "1.15.1"}
	for want, first := range map[string]build.Versions{
		"": ours, "eca v2 with HiGHS 1.12.0": {Eca: "v2", HiGHS: "1.12.0"}, "an earlier eca": {},
	} {
		s, dir := load(t, path, Overrides{}), t.TempDir()
		s.Build = first
		run(t, s, dir, 1)
		s.Build = ours
		early := ""
		s.Resuming = func(warning string) { early += warning }
		result, progress := run(t, s, dir, 1)
		said := strings.Contains(strings.Join(result.Warnings, "\n"), "holds work of "+want)
		if said != (first != ours) || strings.Contains(early, "holds work of "+want) != said || progress.Resumed != s.Runs() {
			t.Errorf("begun by %v: %d runs resumed, warnings %q", first, progress.Resumed, result.Warnings)
		}
	}
}
