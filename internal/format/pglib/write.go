package pglib

import (
	"io"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

type instanceJSON struct {
	Periods    int                           `json:"time_periods"`
	Demand     []float64                     `json:"demand"`
	Reserves   []float64                     `json:"reserves"`
	Thermal    jsonfile.Named[thermalJSON]   `json:"thermal_generators"`
	Renewables jsonfile.Named[renewableJSON] `json:"renewable_generators"`
}

type thermalJSON struct {
	Name          string        `json:"name"`
	MustRun       int           `json:"must_run"`
	Min           float64       `json:"power_output_minimum"`
	Max           float64       `json:"power_output_maximum"`
	RampUp        float64       `json:"ramp_up_limit"`
	RampDown      float64       `json:"ramp_down_limit"`
	StartupRamp   float64       `json:"ramp_startup_limit"`
	ShutdownRamp  float64       `json:"ramp_shutdown_limit"`
	MinUp         int           `json:"time_up_minimum"`
	MinDown       int           `json:"time_down_minimum"`
	InitialOutput float64       `json:"power_output_t0"`
	InitiallyOn   int           `json:"unit_on_t0"`
	InitialUp     int           `json:"time_up_t0"`
	InitialDown   int           `json:"time_down_t0"`
	Startups      []startupJSON `json:"startup"`
	Points        []pointJSON   `json:"piecewise_production"`
}

type startupJSON struct {
	Delay int     `json:"lag"`
	Cost  float64 `json:"cost"`
}

type pointJSON struct {
	Power float64 `json:"mw"`
	Value float64 `json:"cost"`
}

type renewableJSON struct {
	Name string    `json:"name"`
	Min  []float64 `json:"power_output_minimum"`
	Max  []float64 `json:"power_output_maximum"`
}

// Write writes a valid system as a PGLib-UC file. It returns a sentence for each kind of thing that the format cannot
// hold; with none, the file has the same optimum.
func Write(w io.Writer, s *rm.System) (lost []string, err error) {
	var losses restate.Losses
	noteSystem(s, &losses)
	file := instanceJSON{
		Periods:  s.Periods,
		Demand:   restate.OverPeriods(s, func(t int) float64 { return restate.TotalLoad(s, t) }),
		Reserves: reserveRequirement(s, &losses),
	}
	names := restate.Names{}
	for g := range s.Units {
		unit := thermal(s, &s.Units[g], &losses)
		unit.Name = names.Unique(s.Units[g].Name)
		file.Thermal.Add(unit.Name, unit)
	}
	for _, r := range s.Renewables {
		losses.Note(slices.ContainsFunc(r.Cost, func(c float64) bool { return c != 0 }), r.Name, "the costs of renewables are left out")
		losses.Note(slices.ContainsFunc(r.Min, func(p float64) bool { return p < 0 }), r.Name, "output below 0 is cut off")
		unit := renewableJSON{
			Name: names.Unique(r.Name),
			Min:  restate.OverPeriods(s, func(t int) float64 { return max(0, r.Min.At(t)) }),
			Max:  restate.OverPeriods(s, func(t int) float64 { return max(0, r.Max.At(t)) }),
		}
		file.Renewables.Add(unit.Name, unit)
	}
	return losses.Messages(), jsonfile.Write(w, file)
}

func noteSystem(s *rm.System, losses *restate.Losses) {
	losses.Note(len(s.Buses) > 1, "", "the network is left out: all load and generation are at one bus")
	losses.Note(s.PeriodHours != 1, "", "the length of a period is left out: each counts as an hour")
	for _, bus := range s.Buses {
		losses.Note(bus.Shortage.Allowed() || bus.Surplus.Allowed(), "", "penalties for unserved load and dumped power are left out: demand must be met exactly")
	}
	for _, load := range s.Loads {
		losses.Note(true, load.Name, "price-sensitive loads are left out")
	}
	for _, store := range s.Storage {
		losses.Note(true, store.Name, "storage is left out")
	}
	losses.NoteCommon(s, rm.RampAboveMinimum)
}

// reserveRequirement adds up the reserves that all units may provide.
func reserveRequirement(s *rm.System, losses *restate.Losses) []float64 {
	total := make([]float64, s.Periods)
	for _, r := range restate.Spinning(s, losses) {
		if slices.Max(r.Requirement) == 0 {
			continue
		}
		losses.Note(len(r.Units) < len(s.Units), r.Name, "limits on which units provide a reserve are left out")
		losses.Note(r.Slack.Allowed(), r.Name, "penalties for a reserve shortfall are left out: the requirement must be met")
		for t := range total {
			total[t] += r.Requirement[t]
		}
	}
	return total
}

func thermal(s *rm.System, u *rm.Unit, losses *restate.Losses) thermalJSON {
	curve := u.Curve(0)
	losses.NoteCurves(u)
	losses.Note(slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return c.Base != curve.Base || !slices.Equal(c.Points, curve.Points) }),
		u.Name, "limits and costs that vary by period are those of the first period")
	points := restate.TotalCost(curve)
	unit := thermalJSON{
		Min: points[0].Power, Max: points[len(points)-1].Power,
		RampUp: u.RampUp, RampDown: u.RampDown, StartupRamp: u.StartupRamp, ShutdownRamp: u.ShutdownRamp,
		MinUp: max(1, u.MinUp), MinDown: max(1, u.MinDown),
		InitialOutput: restate.InitialOutput(u),
	}
	if u.Initial.On {
		unit.InitiallyOn, unit.InitialUp = 1, restate.InitialPeriods(u)
	} else {
		unit.InitialDown = restate.InitialPeriods(u)
	}
	if orders := slices.Compact(restate.OverPeriods(s, u.Committed)); len(orders) == 1 && orders[0] == rm.On {
		unit.MustRun = 1
	} else {
		losses.Note(len(orders) > 1 || orders[0] == rm.Off, u.Name, "fixed commitments are left out, unless a unit must always run")
	}
	for _, startup := range restate.Startups(u) {
		unit.Startups = append(unit.Startups, startupJSON(startup))
	}
	for _, point := range points {
		unit.Points = append(unit.Points, pointJSON(point))
	}
	return unit
}
