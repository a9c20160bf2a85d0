package market

import (
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// summaryVersion is the version of summary.json, and of the tables beside it.
const summaryVersion = 1

// A Summary is the content of summary.json.
type Summary struct {
	Version int `json:"version"`
	// Status is complete, infeasible or stopped. In the last two cases Error says why, and Days has those that ended.
	Status string `json:"status"`
	Error  string `json:"error,omitempty"`

	Settings Settings                `json:"settings"`
	Kept     []referencemodel.Defect `json:"kept_defects"`
	Warnings []string                `json:"warnings"`
	Sources  []Source                `json:"sources"`

	Totals Totals       `json:"totals"`
	Days   []DaySummary `json:"days"`

	build.Versions
	// ShortOfGap counts the days whose commitment was not proved to its gap. It is left out if there are none.
	ShortOfGap int `json:"days_short_of_gap,omitempty"`
}

// The statuses of a simulation.
const (
	Complete   = "complete"
	Infeasible = "infeasible"
	Stopped    = "stopped"
)

// Settings record how a simulation was run.
type Settings struct {
	AMES       int                        `json:"ames_version,omitempty"`
	Model      referencemodel.Model       `json:"model,omitempty"`
	Fix        []referencemodel.Defect    `json:"fix,omitempty"`
	LastDay    int                        `json:"last_day"`
	Stochastic bool                       `json:"stochastic"`
	Reserve    float64                    `json:"reserve_mw,omitempty"`
	LookAhead  int                        `json:"look_ahead_hours"`
	Segments   int                        `json:"segments,omitempty"`
	Gap        *float64                   `json:"gap,omitempty"`
	TimeLimit  float64                    `json:"time_limit_seconds,omitempty"`
	Pins       []Pin                      `json:"pins,omitempty"`
	Pricing    referencemodel.PricingRule `json:"pricing,omitempty"`
	// Cycle is set by the rules of a rolling simulation.
	Cycle *Cycle `json:"cycle,omitempty"`
	// So are these, as a simulation is resumed only under the same settings.
	ExactCosts bool   `json:"exact_costs,omitempty"`
	Network    string `json:"network,omitempty"`
}

// A Source identifies an input file.
type Source struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// Totals are sums over a day or over all days. Unless they say otherwise they are of real time, which is what happened.
type Totals struct {
	TotalCost     float64 `json:"total_cost"`
	Costs         Costs   `json:"costs"`
	DayAheadCosts Costs   `json:"day_ahead_costs"`

	Served float64 `json:"served_mwh"`
	Shed   float64 `json:"shed_mwh"`
	Dumped float64 `json:"dumped_mwh"`

	// Both markets' settlements, without the make-whole payments.
	LoadPayments     float64 `json:"load_payments"`
	GeneratorRevenue float64 `json:"generator_revenue"`
	MakeWhole        float64 `json:"make_whole"`

	// AMES's rules leave these out. Reserves are not in the payments and the revenue above.
	ReservePayments  float64 `json:"reserve_payments,omitempty"`
	CongestionRent   float64 `json:"congestion_rent,omitempty"`
	Curtailed        float64 `json:"curtailed_mwh,omitempty"`
	ReserveShortfall float64 `json:"reserve_shortfall_mwh,omitempty"`
}

// A DaySummary has a day's totals, and how well its commitment was solved.
type DaySummary struct {
	Day    int                   `json:"day"`
	Status referencemodel.Status `json:"status"`
	Gap    float64               `json:"gap"`
	Totals
	Pins *PinCost `json:"pins,omitempty"`
	Date string   `json:"date,omitempty"`
	// Objectives are those of the day's commitments in a rolling simulation, look-ahead included.
	Objectives []float64 `json:"commitment_objectives,omitempty"`
}

// Summary returns the day's totals.
func (d *Day) Summary() DaySummary {
	t := Totals{
		TotalCost: d.RealTime.Costs.Total(), Costs: d.RealTime.Costs, DayAheadCosts: d.DayAhead.Costs,
		Shed: d.RealTime.Energy(d.RealTime.Shortage...), Dumped: d.RealTime.Energy(d.RealTime.Surplus...),
		Curtailed: d.RealTime.Energy(d.RealTime.Curtailed...), ReserveShortfall: d.RealTime.Energy(d.RealTime.Shortfall...), CongestionRent: vector.Sum(d.Rents),
	}
	for _, account := range d.Loads {
		t.Served += account.RealTimeMWh
		t.LoadPayments += account.DayAhead + account.RealTime
	}
	for _, account := range d.Generators {
		t.GeneratorRevenue += account.DayAhead + account.RealTime
		t.MakeWhole += account.MakeWhole
		t.ReservePayments += account.Reserves
	}
	return DaySummary{
		Day: d.Number, Status: d.DayAhead.Status, Gap: d.DayAhead.Gap, Totals: t, Pins: d.DayAhead.Pins, Date: d.Date, Objectives: d.DayAhead.Objectives,
	}
}

// Add adds weight times other.
func (t *Totals) Add(weight float64, other Totals) {
	t.TotalCost += weight * other.TotalCost
	t.Costs.Add(weight, other.Costs)
	t.DayAheadCosts.Add(weight, other.DayAheadCosts)
	t.Served += weight * other.Served
	t.Shed += weight * other.Shed
	t.Dumped += weight * other.Dumped
	t.LoadPayments += weight * other.LoadPayments
	t.GeneratorRevenue += weight * other.GeneratorRevenue
	t.MakeWhole += weight * other.MakeWhole
	t.ReservePayments += weight * other.ReservePayments
	t.CongestionRent += weight * other.CongestionRent
	t.Curtailed += weight * other.Curtailed
	t.ReserveShortfall += weight * other.ReserveShortfall
}

func (m *Market) newSummary() *Summary {
	s := &Summary{Version: summaryVersion, Versions: m.Build, Status: Complete, Days: []DaySummary{}, Sources: []Source{}, Settings: m.Settings}
	for _, source := range m.Sources {
		s.Sources = append(s.Sources, Source(source))
	}
	return s
}

func (s *Summary) add(day DaySummary) {
	s.Totals.Add(1, day.Totals)
	if s.Days = append(s.Days, day); day.Status != referencemodel.Optimal {
		s.ShortOfGap++
	}
}

func (s *Summary) end(m *Market, stop error) {
	s.Kept = append([]referencemodel.Defect{}, m.Kept...)
	if m.LateStops.Count > 0 {
		m.Warnings = append(m.Warnings, m.LateStops.Warning())
	}
	s.Warnings = append([]string{}, slices.Concat(m.CaseWarnings, m.Warnings)...)
	if stop != nil {
		s.Status, s.Error = Stopped, stop.Error()
	}
	if errors.Is(stop, ErrInfeasible) {
		s.Status = Infeasible
	}
	s.Totals.tidy()
	for i := range s.Days {
		s.Days[i].tidy()
		s.Days[i].Gap = textfile.Tidy(s.Days[i].Gap)
	}
}

func (t *Totals) tidy() {
	values := []*float64{
		&t.TotalCost, &t.Served, &t.Shed, &t.Dumped, &t.LoadPayments, &t.GeneratorRevenue, &t.MakeWhole,
		&t.ReservePayments, &t.CongestionRent, &t.Curtailed, &t.ReserveShortfall,
	}
	for _, c := range []*Costs{&t.Costs, &t.DayAheadCosts} {
		values = append(values, &c.Startup, &c.Shutdown, &c.NoLoad, &c.MinimumOutput, &c.Production, &c.Services,
			&c.ShortagePenalty, &c.SurplusPenalty, &c.ReservePenalty, &c.LoadBenefit, &c.Transfer, &c.OverflowPenalty, &c.LimitPenalty)
	}
	for _, x := range values {
		*x = textfile.Tidy(*x)
	}
}
