package native_test

import (
	"bytes"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func must[T any](t testing.TB) func(T, error) T {
	return func(x T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
}

func readJSON(text string) (*native.Case, error) {
	file, err := textfile.Decode("case.json", []byte(text))
	if err != nil {
		return nil, err
	}
	return native.ReadJSON(file)
}

func asJSON(t testing.TB, c *native.Case) string {
	t.Helper()
	var text bytes.Buffer
	if err := c.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// throughBoth takes a problem through JSON and then through a folder, which must hold the same.
func throughBoth(t *testing.T, p *native.Problem) *native.Problem {
	t.Helper()
	text := asJSON(t, must[*native.Case](t)(native.From(p)))
	files := map[string]string{}
	for _, table := range must[*native.Case](t)(readJSON(text)).Tables() {
		var content bytes.Buffer
		if err := table.Write(&content); err != nil {
			t.Fatal(err)
		}
		files[table.File] = content.String()
	}
	c := must[*native.Case](t)(native.ReadFolder(layOut(t, files)))
	if diff := cmp.Diff(text, asJSON(t, c)); diff != "" && p.Actual == nil {
		t.Fatalf("the folder differs from the JSON:\n%s", diff)
	}
	return must[*native.Problem](t)(c.Build(rm.ReadOptions{}))
}

func layOut(t testing.TB, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func spread[T any](list []T, periods int, empty T) []T {
	switch len(list) {
	case 0:
		return slices.Repeat([]T{empty}, periods)
	case 1:
		return slices.Repeat(list, periods)
	}
	return list
}

// normal spells out what a System may say in several ways. Any field that it does not touch must survive as it is.
func normal(original *rm.System) rm.System {
	s, n, inf := *original, original.Periods, math.Inf(1)
	fill := func(empty float64, series ...*rm.Series) {
		for _, x := range series {
			*x = spread(*x, n, empty)
		}
	}
	absent := math.NaN()
	slack := func(slacks ...*rm.Slack) {
		for _, x := range slacks {
			if !x.Allowed() {
				x.Limit = nil
			}
			fill(absent, &x.Penalty)
			fill(inf, &x.Limit)
		}
	}
	openRange := func(ranges ...**rm.Range) {
		for _, r := range ranges {
			if *r == nil {
				*r = &rm.Range{Min: -inf, Max: inf}
			}
		}
	}
	offers := func(list *[]rm.Offer) {
		each(list, func(o *rm.Offer) {
			if len(o.Online)+len(o.Offline) == 0 || len(o.Online) == 0 && slices.Max(o.Offline) == 0 {
				o.Offline = nil
			}
			fill(absent, &o.Online, &o.Offline)
			fill(0, &o.Cost)
		})
	}
	if s.PeriodHours == 0 {
		s.PeriodHours = 1
	}
	fill(1, &s.CommitmentWeights, &s.DispatchWeights)
	each(&s.Buses, func(b *rm.Bus) { fill(0, &b.Load); slack(&b.Shortage, &b.Surplus) })
	each(&s.Lines, func(l *rm.Line) {
		fill(inf, &l.Limit, &l.EmergencyLimit)
		slack(&l.Overflow, &l.EmergencyOverflow)
		openRange(&l.AngleSpread)
		dc := rm.DCLine{}
		if l.DC != nil {
			dc = *l.DC
		}
		fill(-inf, &dc.Min)
		fill(inf, &dc.Max)
		fill(0, &dc.Cost)
		l.Out, l.DC = spread(l.Out, n, false), &dc
	})
	curved := false
	each(&s.Units, func(u *rm.Unit) {
		u.Curves, u.Commitment = spread(u.Curves, n, rm.Curve{}), spread(u.Commitment, n, rm.Free)
		each(&u.Curves, func(c *rm.Curve) {
			if c.Exact == nil || c.Exact.Square == 0 || !s.ExactCosts || len(c.Points) == 1 {
				c.Exact = nil
				c.Points = corners(c.Points)
				return
			}
			curved, c.Points = true, []rm.Point{{Power: c.Min()}, {Power: c.Max()}}
		})
		if u.Startups = append([]rm.Startup{}, u.Startups...); len(u.Startups) == 0 {
			u.Startups = []rm.Startup{{}}
		}
		u.Startups[0].Delay = 0
		fill(u.StartupRamp, &u.StartupRamps)
		fill(u.ShutdownRamp, &u.ShutdownRamps)
		fill(0, &u.CarriedPower)
		u.StartupRamp, u.ShutdownRamp = 0, 0
		offers(&u.Offers)
		if u.Regulation != nil {
			r := *u.Regulation
			fill(absent, &r.Min, &r.Max)
			fill(0, &r.Cost)
			r.Orders, u.Regulation = spread(r.Orders, n, rm.Free), &r
		}
		if u.Burn != nil {
			b := rm.Burn{Price: spread(u.Burn.Price, n, 0), Startups: spread(u.Burn.Startups, len(u.Startups), 0)}
			for t := range n {
				low, high := u.Curve(t).Min(), u.Curve(t).Max()
				b.Curves = append(b.Curves, []rm.Point{{Power: u.Burn.Running(t, low), Value: u.Burn.Running(t, high)}, {Value: u.Burn.Running(t, (low+high)/2)}})
			}
			u.Burn = &b
		}
	})
	s.ExactCosts = curved
	each(&s.Renewables, func(r *rm.Renewable) { fill(0, &r.Min, &r.Max, &r.Cost) })
	each(&s.Loads, func(l *rm.FlexibleLoad) { l.Benefits = spread(l.Benefits, n, nil) })
	each(&s.Storage, func(b *rm.Storage) {
		for _, f := range []*rm.StorageFlow{&b.Charge, &b.Discharge} {
			fill(0, &f.Min, &f.Max, &f.Cost)
			fill(1, &f.Efficiency)
			openRange(&f.Ramp)
		}
		fill(0, &b.Loss, &b.MinLevel, &b.MaxLevel)
		openRange(&b.FinalLevel)
		offers(&b.Offers)
		b.Exclusive = spread(b.Exclusive, n, false)
	})
	each(&s.Reserves, func(r *rm.Reserve) {
		fill(0, &r.Requirement)
		slack(&r.Slack)
		if r.LoadShares = slices.Concat(r.LoadShares, make([]float64, len(s.Buses)-len(r.LoadShares))); len(r.Loads) == 0 {
			r.LoadFactor = 0
		}
	})
	each(&s.Requirements, func(r *rm.Requirement) { fill(0, &r.Amount); slack(&r.Shortfall) })
	each(&s.Limits, func(l *rm.Limit) {
		fill(-inf, &l.Min)
		fill(inf, &l.Max)
		slack(&l.Slack)
		each(&l.Terms, func(t *rm.Term) { fill(1, &t.Weight) })
		l.Span = max(1, l.Span)
	})
	if s.AC != nil {
		s.AC = new(*s.AC)
		each(&s.AC.Buses, func(b *rm.ACBus) { fill(0, &b.ReactiveLoad) })
	}
	return s
}

// corners drops the points at which a curve does not bend.
func corners(points []rm.Point) []rm.Point {
	kept := points[:1:1]
	for i := 1; i < len(points); i++ {
		if p := points[i]; i == len(points)-1 || math.Abs(rm.Interpolate([]rm.Point{kept[len(kept)-1], points[i+1]}, p.Power)-p.Value) > 1e-9*(1+math.Abs(p.Value)) {
			kept = append(kept, p)
		}
	}
	return kept
}

func each[T any](list *[]T, change func(*T)) {
	*list = slices.Clone(*list)
	for i := range *list {
		change(&(*list)[i])
	}
}

func checkSameSystem(t *testing.T, want, got *rm.System) {
	t.Helper()
	if diff := cmp.Diff(normal(want), normal(got), cmpopts.EquateApprox(1e-12, 1e-9), cmpopts.EquateNaNs(), cmpopts.EquateEmpty()); diff != "" {
		t.Fatalf("the system changed:\n%.3000s", diff)
	}
}

func checkRoundTrip(t *testing.T, c *rm.Case, solve bool) {
	t.Helper()
	back := throughBoth(t, &native.Problem{Case: c})
	if back.PowerUnit != c.PowerUnit || back.Model != c.Model || !slices.Equal(back.Kept, c.Kept) || len(back.Scenarios) != len(c.Scenarios) {
		t.Fatalf("the case came back as %+v", back.Case)
	}
	for i, scenario := range c.Scenarios {
		checkSameSystem(t, scenario.System, back.Scenarios[i].System)
	}
	if !solve {
		return
	}
	want := must[*rm.Result](t)(scuc.SolveScenarios(t.Context(), c.Scenarios, scuc.Options{}))
	got := must[*rm.Result](t)(scuc.SolveScenarios(t.Context(), back.Scenarios, scuc.Options{}))
	if want.Status != got.Status || math.Abs(want.Objective-got.Objective) > 1e-7*(1+math.Abs(want.Objective)) {
		t.Fatalf("%s at %g became %s at %g", want.Status, want.Objective, got.Status, got.Objective)
	}
	for i := range want.Scenarios {
		for b, bus := range want.Scenarios[i].Buses {
			if diff := cmp.Diff(bus.Price, got.Scenarios[i].Buses[b].Price, cmpopts.EquateApprox(1e-6, 1e-6)); diff != "" {
				t.Fatalf("the prices of bus %d changed:\n%s", b, diff)
			}
		}
	}
}

func TestRandomSystemsComeBackTheSame(t *testing.T) {
	for seed := range uint64(80) {
		size := randomsystem.Small()
		size.Services = seed%2 == 1
		t.Run("", func(t *testing.T) {
			checkRoundTrip(t, &rm.Case{Scenarios: randomsystem.Generate(seed, size), PowerUnit: "MW"}, seed < 10)
		})
	}
}

// roundTripFiles tries each file of a folder that is a valid case, and returns how many were.
func roundTripFiles(t *testing.T, root string, largest int64, solve func(*rm.System) bool) (count int) {
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if info, _ := entry.Info(); err != nil || entry.IsDir() && !native.IsFolder(path) || info.Size() > largest {
			return err
		}
		for _, model := range []rm.Model{rm.Documented, rm.Legacy} {
			c, err := open.Read(open.Request{Paths: []string{path}, CostsOptional: true, Options: rm.ReadOptions{Model: model}})
			if err != nil || rm.ValidateScenarios(c.Scenarios) != nil {
				continue
			}
			count++
			t.Run(strings.TrimPrefix(path, root)+" "+string(model), func(t *testing.T) { checkRoundTrip(t, c, solve(c.System())) })
			if c.Model == "" {
				break
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return count
}

func TestOwnCasesComeBackTheSame(t *testing.T) {
	if n := roundTripFiles(t, "../../../testcases", 1<<20, func(s *rm.System) bool { return len(s.Units)*s.Periods < 500 }); n < 20 {
		t.Errorf("only %d cases were tried", n)
	}
}

func TestReferenceCasesComeBackTheSame(t *testing.T) {
	largest, large := int64(4<<10), os.Getenv("ECA_LARGE_CASES") != ""
	if large {
		largest = 400 << 10
	}
	if n := roundTripFiles(t, sharedcases.Path(t), largest, func(s *rm.System) bool { return large && len(s.Units)*s.Periods < 2000 }); n < 50 {
		t.Errorf("only %d cases were tried", n)
	}
}
