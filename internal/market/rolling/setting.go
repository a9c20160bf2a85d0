package rolling

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const (
	// UsualLookAhead is in hours.
	UsualLookAhead = 12
	// UsualWarmUp is in days.
	UsualWarmUp = 2
	// Unless a gap is given, a system of up to fewUnits is committed to closeGap, and any other to usualGap.
	fewUnits = 20
	closeGap = 0.001
	usualGap = 0.01
)

// Options steer a simulation.
type Options struct {
	// Cycle's Start may be empty for the first whole day. Its Every may be 0 for 24, and its Step for that of the case's
	// actual values, within 5 to 60 minutes.
	Cycle market.Cycle
	// Days is 0 for all whole days.
	Days      int
	LookAhead int
	// Pins count days from 1.
	Pins []market.Pin
	// Solve's gap and pricing rule are for the commitments.
	Solve scuc.Options
	// Read is how the case was read, for the summary.
	Read rm.ReadOptions
	// SaveInput, if set, gets each problem before it is solved, with a name such as day-3/real-time-1405.
	SaveInput func(name string, problem *rm.Case) error
}

// A setting is what all stretches of a simulation share, and none changes.
type setting struct {
	market.Cycle
	habits  market.Habits
	options scuc.Options
	save    func(string, *rm.Case) error

	// forecast and actual lack longLimits, which span several periods. Their values differ only if uncertain.
	forecast, actual *rm.System
	uncertain        bool
	longLimits       []rm.Limit
	// offset is the minute at which day 1 begins, and clock words a minute.
	offset int
	clock  func(minute int) string
	// priceShare is what is left of each penalty in the prices.
	priceShare float64
}

// New returns the stretches of a simulation. It checks the case and the options without solving anything.
func New(c *timeline.Case, options Options) (market.Simulation, error) {
	s, err := newSetting(c, options)
	if err != nil {
		return market.Simulation{}, err
	}
	end := min(timeline.End(s.forecast), timeline.End(s.actual))
	days := (end - s.offset) / timeline.MinutesPerDay
	switch needed := max(1, options.Days); {
	case days < needed:
		return market.Simulation{}, c.EndsEarly(s.offset, s.offset+needed*timeline.MinutesPerDay)
	case options.Days > 0:
		days = options.Days
	}
	setup := market.Setup{Roster: roster(s.forecast, s.actual), First: 1, Last: days, Sources: c.Sources, CaseWarnings: c.Warnings}
	if !c.Start.IsZero() {
		setup.DayOne = c.Start.Add(time.Duration(s.offset) * time.Minute)
	}
	if s.Start, s.Stretches = setup.Date(1), min(s.Stretches, days); s.Stretches <= 1 {
		s.Stretches, s.WarmUp = 0, 0
	}
	setup.Settings = market.Settings{
		LastDay: days, LookAhead: options.LookAhead, Gap: s.options.Gap, TimeLimit: s.options.TimeLimit.Seconds(),
		Pins: options.Pins, Pricing: s.options.Pricing, Cycle: &s.Cycle,
		Model: options.Read.Model, Fix: options.Read.Fix, Segments: options.Read.Pieces, ExactCosts: options.Read.ExactCosts,
	}
	if s.options.Network != scuc.NetworkAuto {
		setup.Settings.Network = string(s.options.Network)
	}
	for i, pin := range options.Pins {
		if err := pin.Check(&setup, options.Pins[:i]); err != nil {
			return market.Simulation{}, fmt.Errorf("--pin: %w", err)
		}
	}
	var simulation market.Simulation
	for i, count := 0, max(1, s.Stretches); i < count; i++ {
		setup.First, setup.Last = 1+i*days/count, (i+1)*days/count
		setup.WarmUp = min(s.WarmUp, setup.First-1)
		m := market.New(setup)
		m.Rules = newRules(m, s)
		simulation.Stretches = append(simulation.Stretches, m)
	}
	return simulation, simulation.Stretches[0].Rules.(*rules).check()
}

// check validates each day's data, as a long case has had no validation as a whole.
func (r *rules) check() error {
	for day := 1; day <= r.Settings.LastDay; day++ {
		for _, s := range []*rm.System{r.forecast, r.actual} {
			minutes := timeline.Minutes(s)
			w := timeline.Window{From: r.midnight(day), Minutes: minutes, Periods: max(1, timeline.MinutesPerDay/minutes)}
			if err := timeline.Cut(s, w).Validate(); err != nil {
				return fmt.Errorf("the day from %s gives no valid model:\n%w", r.clock(w.From), err)
			}
		}
	}
	return nil
}

func newSetting(c *timeline.Case, options Options) (*setting, error) {
	s := &setting{Cycle: options.Cycle, options: options.Solve, save: options.SaveInput, clock: c.Time, priceShare: 1}
	switch {
	case len(c.Scenarios) > 1:
		return nil, errors.New("the case has scenarios, and a simulation takes one forecast; keep one of them")
	case c.PowerUnit == "p.u.":
		return nil, errors.New("the case is in per unit, and a simulation needs MW")
	}
	var start time.Time
	var err error
	if s.Start != "" {
		if start, err = time.Parse(time.DateOnly, s.Start); err != nil {
			return nil, err
		}
	}
	if s.offset, err = c.Offset(start); err != nil {
		return nil, err
	}
	if s.Prescient != nil {
		s.habits = *s.Prescient
	}
	s.forecast = s.prepare(c.System())
	s.actual, s.uncertain = softened(s.prepare(cmp.Or(c.Actual, c.System()))), c.Actual != nil
	for _, limit := range c.System().Limits {
		if limit.Span > 1 {
			s.longLimits = append(s.longLimits, limit)
		}
	}
	if s.Every = cmp.Or(s.Every, market.Hours); s.Step == 0 {
		for s.Step = min(max(timeline.Minutes(s.actual), 5), minutesPerHour); minutesPerHour%s.Step != 0; {
			s.Step++
		}
	}
	if s.options.Gap == nil && len(s.forecast.Units) > fewUnits {
		s.options.Gap = new(usualGap)
	}
	s.options.Gap = cmp.Or(s.options.Gap, new(closeGap))
	if dearest := dearestShortage(s.actual); s.PriceCap != nil && *s.PriceCap > 0 && dearest > *s.PriceCap {
		s.priceShare = *s.PriceCap / dearest
	}
	return s, nil
}

// dearestShortage is in $/MWh.
func dearestShortage(s *rm.System) (dearest float64) {
	for _, bus := range s.Buses {
		dearest = max(dearest, vector.Highest(bus.Shortage.Penalty)/s.PeriodHours)
	}
	return dearest
}

func (s *setting) prepare(whole *rm.System) *rm.System {
	system := *whole
	system.AC, system.Limits = nil, slices.DeleteFunc(slices.Clone(system.Limits), func(l rm.Limit) bool { return l.Span > 1 })
	if s.habits.ReserveShare > 0 {
		system.Reserves = append(slices.Clip(system.Reserves), rm.Reserve{
			Name: "reserve", Measure: rm.Headroom, Units: vector.Tabulate(len(system.Units), func(g int) int { return g }),
			Slack: rm.Slack{Penalty: rm.Series{s.habits.ReservePenalty * system.PeriodHours}},
		})
	}
	return &system
}

func roster(s, actual *rm.System) market.Roster {
	r := market.Roster{Base: 1}
	for _, load := range s.Loads {
		r.Loads = append(r.Loads, market.Member{Name: load.Name, Bus: load.Bus})
	}
	for b, bus := range s.Buses {
		if r.Buses = append(r.Buses, bus.Name); !vector.AllZero(bus.Load) || !vector.AllZero(actual.Buses[b].Load) {
			r.Loads = append(r.Loads, market.Member{Name: bus.Name, Bus: b})
		}
	}
	for _, line := range s.Lines {
		r.Lines = append(r.Lines, market.Line{Name: line.Name, From: line.From, To: line.To, Limit: math.NaN()})
	}
	for _, u := range s.Units {
		curve := u.Curve(0)
		full := (curve.Base + rm.Interpolate(curve.Points, curve.Max())) / s.PeriodHours
		r.Generators = append(r.Generators, market.Generator{
			Member: market.Member{Name: u.Name, Bus: u.Bus, Fuel: u.Fuel}, Max: curve.Max(), Offer: full / max(curve.Max(), vector.Noise), WasOn: u.Initial.On,
		})
	}
	for _, w := range s.Renewables {
		r.Renewables = append(r.Renewables, market.Member{Name: w.Name, Bus: w.Bus, Fuel: cmp.Or(w.Fuel, "renewable")})
	}
	for _, store := range s.Storage {
		r.Stores = append(r.Stores, market.Member{Name: store.Name, Bus: store.Bus, Fuel: "storage"})
	}
	for _, product := range s.Products {
		r.Products = append(r.Products, product.Name)
	}
	for _, q := range s.Requirements {
		r.Reserves = append(r.Reserves, market.Reserve{Product: r.Products[q.Product], Zone: q.Zone})
	}
	for _, reserve := range s.Reserves {
		r.Products, r.Reserves = append(r.Products, reserve.Name), append(r.Reserves, market.Reserve{Product: reserve.Name})
	}
	return r
}
