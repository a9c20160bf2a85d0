package timeline

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	rm "github.com/eca-solver/eca/referencemodel"
)

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Errorf("%s:\n%s", what, diff)
	}
}

func TestPowerIsResampled(t *testing.T) {
	hourly := rm.Series{10, 20, 40, 0}
	for name, c := range map[string]struct {
		Window
		want rm.Series
	}{
		"as it is":         {Window{From: 60, Minutes: 60, Periods: 2}, rm.Series{20, 40}},
		"means":            {Window{Minutes: 120, Periods: 2}, rm.Series{15, 20}},
		"a mean astride":   {Window{From: 45, Minutes: 60, Periods: 1}, rm.Series{17.5}},
		"between middles":  {Window{Minutes: 30, Periods: 4}, rm.Series{10, 12.5, 17.5, 25}},
		"between starts":   {Window{Minutes: 30, Periods: 4, Instants: true}, rm.Series{10, 15, 20, 30}},
		"the first sample": {Window{Minutes: 120, Periods: 2, Instants: true}, rm.Series{10, 40}},
		"repeated":         {Window{From: 60, Minutes: 60, Periods: 3, Repeat: 120}, rm.Series{20, 40, 20}},
		"past the end":     {Window{From: 180, Minutes: 60, Periods: 2}, rm.Series{0, 0}},
	} {
		same(t, name, c.Power(hourly, 60), c.want)
	}
}

func example() *rm.System {
	return &rm.System{
		Periods: 4, PeriodHours: 1,
		Buses: []rm.Bus{{Load: rm.Series{10, 20, 40, 0}, Shortage: rm.Slack{Penalty: rm.Series{1000}}}},
		Units: []rm.Unit{{
			Curves: []rm.Curve{{Base: 100, Points: []rm.Point{{Power: 10}, {Power: 50, Value: 800}}}},
			MinUp:  2, RampUp: 20, StartupRamp: 30, Startups: []rm.Startup{{Delay: 1, Cost: 70}}, Commitment: []rm.Commitment{rm.On, rm.Off, rm.Free, rm.On},
		}},
		Storage: []rm.Storage{{Hours: 1, Loss: rm.Series{0.1}}},
		Limits:  []rm.Limit{{Name: "fuel", Terms: []rm.Term{{Quantity: rm.UnitOutput}}, Span: 2, Max: rm.Series{100, 100, 60, 60}}},
	}
}

func TestCutScalesAllToThePeriod(t *testing.T) {
	whole := example()
	s := Cut(whole, Window{From: 105, Minutes: 15, Periods: 2})
	u := s.Units[0]
	same(t, "costs", []float64{u.Curves[0].Base, u.Curves[0].Points[1].Value, s.Buses[0].Shortage.Penalty[0], u.Startups[0].Cost}, []float64{25, 200, 250, 70})
	same(t, "ramps", []float64{u.RampUp, u.StartupRamp}, []float64{5, 15})
	same(t, "times", []int{u.MinUp, u.Startups[0].Delay}, []int{8, 4})
	same(t, "orders", u.Commitment, []rm.Commitment{rm.Off, rm.Free})
	same(t, "what a store keeps in an hour", math.Pow(1-s.Storage[0].Loss[0], 4), 0.9)
	same(t, "the whole system", whole, example())
}

func TestABudgetIsSharedByTime(t *testing.T) {
	shares := Budget{Limit: example().Limits[0], Minutes: 60, End: 240}.Shares(Window{From: 60, Minutes: 30, Periods: 3}, 70)
	same(t, "the bounds", []rm.Series{shares[0].Max, shares[1].Max}, []rm.Series{{30}, {15}})
	same(t, "the weights", []rm.Series{shares[0].Terms[0].Weight, shares[1].Terms[0].Weight}, []rm.Series{{0.5, 0.5, 0}, {0, 0, 0.5}})
}

func TestOffsetFindsMidnight(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2032, time.February, n, 0, 0, 0, 0, time.UTC) }
	c := &Case{Case: &rm.Case{Scenarios: rm.Certain(&rm.System{Periods: 72, PeriodHours: 1})}, Start: day(27).Add(18 * time.Hour)}
	for date, want := range map[time.Time]int{{}: 6 * 60, day(29): 30 * 60, day(30): 54 * 60} {
		if got, err := c.Offset(date); got != want || err != nil {
			t.Errorf("%v: got %d and %v, want %d", date, got, err, want)
		}
	}
	for _, date := range []time.Time{day(27), day(31)} {
		if _, err := c.Offset(date); err == nil || !strings.Contains(err.Error(), "from 2032-02-27 18:00 to 2032-03-01 18:00") {
			t.Errorf("%v: %v", date, err)
		}
	}
}
