package rolling_test

import (
	"cmp"
	"math"
	"testing"

	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/internal/market/settle"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

const (
	month   = "../../../testcases/month"
	rtsForm = "../../../testcases/rts-form"
	tiny    = "testdata/tiny"
)

// A trial is a simulation of an example, which change may alter in both its forecast and its actual values.
type trial struct {
	path   string
	change func(s *rm.System, actual bool)
	rolling.Options
}

func (x trial) setUp(t testing.TB) (*timeline.Case, market.Simulation) {
	t.Helper()
	x.LookAhead = cmp.Or(x.LookAhead, rolling.UsualLookAhead)
	if x.path != tiny { // Any schedule will do, and a proof takes seconds.
		x.Solve.Gap = new(0.1)
	}
	c, err := job.ReadLong(open.Request{Paths: []string{x.path}, Options: x.Read}, &x.Options)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range []*rm.System{c.System(), c.Actual} {
		if s != nil && x.change != nil {
			x.change(s, s == c.Actual)
		}
	}
	simulation, err := job.Simulation(c, x.Options)
	if err != nil {
		t.Fatal(err)
	}
	return c, simulation
}

// A history is what came of a trial. Its system has the actual values.
type history struct {
	*market.Market
	system *rm.System
	days   []*market.Day
}

// run also checks the physics and the accounts.
func (x trial) run(t *testing.T) history {
	t.Helper()
	c, simulation := x.setUp(t)
	h := history{Market: simulation.Stretches[0], system: cmp.Or(c.Actual, c.System())}
	for !h.Done() {
		day, err := h.Next(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		h.days = append(h.days, day)
		h.checkBalance(t, &day.DayAhead)
		h.checkBalance(t, &day.RealTime)
		h.checkAccounts(t, day)
	}
	h.checkUnits(t)
	h.checkStores(t)
	return h
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-4+1e-7*math.Abs(want)) {
		t.Fatalf("%s: got %.9g, want %.9g", what, got, want)
	}
}

func (h history) totals() (sum market.Totals) {
	for _, day := range h.days {
		sum.Add(1, day.Summary().Totals)
	}
	return sum
}

// checkUnits walks real time across the midnights.
func (h history) checkUnits(t *testing.T) {
	t.Helper()
	base := timeline.Minutes(h.system)
	for g, u := range h.system.Units {
		on, before, held := u.Initial.On, u.Initial.Output, u.Initial.Hold*base
		for _, day := range h.days {
			o := &day.RealTime
			share := float64(o.PeriodMinutes) / float64(base)
			for step, power := range o.Power[g] {
				fault := ""
				switch now := o.On[g][step]; {
				case now != on && held > 0:
					fault = "breaks a minimum time"
				case now && (power < u.Curve(0).Min()-1e-6 || power > u.Curve(0).Max()+1e-6), !now && power != 0:
					fault = "is out of its range"
				case now && on && (power-before > share*u.RampUp+1e-6 || before-power > share*u.RampDown+1e-6):
					fault = "ramps too fast"
				case now && !on:
					held = u.MinUp * base
				case on && !now:
					held = u.MinDown * base
				}
				if fault != "" {
					t.Fatalf("%s %s in step %d of day %d: %g MW after %g", u.Name, fault, step, day.Number, power, before)
				}
				on, before, held = o.On[g][step], power, held-o.PeriodMinutes
			}
		}
	}
}

func (h history) checkStores(t *testing.T) {
	t.Helper()
	for i, s := range h.system.Storage {
		level := s.InitialLevel
		for _, day := range h.days {
			o := &day.RealTime
			for step, got := range o.Level[i] {
				level += o.PeriodHours() * (o.Charge[i][step]*s.Charge.Efficiency.Or(0, 1) - o.Discharge[i][step]/s.Discharge.Efficiency.Or(0, 1))
				near(t, "the level", got, level)
				near(t, "the level within its bounds", got, min(max(got, 0), s.MaxLevel.At(0)))
			}
		}
	}
}

func (h history) checkBalance(t *testing.T, o *market.Outcome) {
	t.Helper()
	for step := range o.Periods() {
		net := make([]float64, len(h.Buses))
		for i, seller := range h.Sellers() {
			net[seller.Bus] += o.Sold(i)[step]
		}
		for j, load := range h.Loads {
			net[load.Bus] -= o.Fixed[j][step] + o.Flexible[j][step]
		}
		for l, line := range h.Lines {
			flow := o.Flow[l][step]
			net[line.From], net[line.To] = net[line.From]-flow, net[line.To]+flow
			near(t, "a flow within its limit", math.Abs(flow), min(math.Abs(flow), h.system.Lines[l].Limit.Or(0, math.Inf(1))))
		}
		for b := range net {
			near(t, "the balance", net[b]+o.Shortage[b][step]-o.Surplus[b][step], 0)
		}
	}
}

// checkAccounts values each quantity step by step, and requires that what is paid in is paid out.
func (h history) checkAccounts(t *testing.T, day *market.Day) {
	t.Helper()
	ahead, now := &day.DayAhead, &day.RealTime
	value := func(planned, happened settle.Trade) (sum float64) {
		for step, power := range happened.Power {
			hour := step * now.PeriodMinutes / 60
			sum += now.PeriodHours() * (planned.Power[hour]*planned.Price[hour] + (power-planned.Power[hour])*happened.Price[step])
		}
		return sum
	}
	at := func(bus int, planned, happened []float64) float64 {
		return value(settle.Trade{Power: planned, Price: ahead.Price[bus]}, settle.Trade{Power: happened, Price: now.Price[bus]})
	}
	paidIn, paidOut := 0.0, 0.0
	for i, seller := range h.Sellers() {
		account, revenue, makeWhole := day.Generators[i], at(seller.Bus, ahead.Sold(i), now.Sold(i)), 0.0
		for product, award := range now.Awards[i] {
			revenue += value(ahead.Awards[i][product], award)
		}
		if i < len(h.Generators) {
			makeWhole = max(0, account.Cost-revenue)
		}
		near(t, "the revenue of "+seller.Name, account.Revenue(), revenue)
		near(t, "the make-whole payment of "+seller.Name, account.MakeWhole, makeWhole)
		paidOut += revenue + makeWhole
	}
	for l, line := range h.Lines {
		rent := at(line.To, ahead.Flow[l], now.Flow[l]) - at(line.From, ahead.Flow[l], now.Flow[l])
		near(t, "the rent of "+line.Name, day.Rents[l], rent)
		paidOut += rent
	}
	for _, account := range day.Loads {
		paidIn += account.Payment()
	}
	for b := range h.Buses {
		paidIn += at(b, ahead.Surplus[b], now.Surplus[b])
	}
	near(t, "what loads pay", paidIn, paidOut)
}
