package refdat

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// angleLimit is the π of eq. (7), as ReferenceModel.py writes it.
const angleLimit = 3.14159265

// A builder turns one scenario's data into a system under one model.
type builder struct {
	*Data
	options Options
	model   referencemodel.Model
	report  *textfile.Report

	defects map[referencemodel.Defect]bool
	kept    []referencemodel.Defect // those that touch the data
	// idleCost is what defect R11 charges in a period with every unit off.
	idleCost   float64
	freedRamps bool // the user has been told that a ramp of 0 is no limit
}

func newBuilder(d *Data, options Options, model referencemodel.Model, report *textfile.Report) *builder {
	b := &builder{Data: d, options: options, model: model, report: report, defects: map[referencemodel.Defect]bool{}}
	for _, info := range referencemodel.Defects() {
		b.defects[info.ID] = !d.Prescient && model.Keeps(info.ID, options.Fix)
	}
	return b
}

// has reports whether the model has a defect.
func (b *builder) has(defect referencemodel.Defect) bool { return b.defects[defect] }

// applies reports whether the model has a defect that touches the data, and if so notes it.
func (b *builder) applies(defect referencemodel.Defect, touches bool) bool {
	if !touches || !b.has(defect) {
		return false
	}
	if !slices.Contains(b.kept, defect) {
		b.kept = append(b.kept, defect)
	}
	return true
}

// flag returns the switch of an index, if it has one.
func (b *builder) flag(over index) (string, Flag) {
	switch {
	case b.Prescient:
	case over == byStore:
		return "StorageFlag", b.StorageFlag
	case over == byRenewable:
		return "NDGFlag", b.NDGFlag
	}
	return "", FlagOn
}

// modelled reports whether an index's members are switched on.
func (b *builder) modelled(over index) bool {
	_, flag := b.flag(over)
	return flag == FlagOn || flag == FlagUnset && b.has(referencemodel.DefectFlagsIgnored)
}

// include is like modelled, and tells the user what a flag does to the data.
func (b *builder) include(over index) bool {
	id, flag := b.flag(over)
	switch {
	case b.count(over) == 0:
		return false
	case b.modelled(over):
		b.applies(referencemodel.DefectFlagsIgnored, flag == FlagUnset)
		return true
	case flag == FlagOff:
		b.report.Warnf(b.origin.pos(id), "%s is 0, so the data of %s is not used", id, over)
	default:
		b.report.Warnf(b.pos("", over, 0), "%s is 0 by default, so the data of %s is not used; add param %s := 1;", id, over, id)
	}
	return false
}

func (b *builder) system() *referencemodel.System {
	s := &referencemodel.System{Periods: b.Periods, PeriodHours: b.PeriodHours, AngleLimit: angleLimit, ExactCosts: b.options.ExactCosts}
	s.BalancePrices = b.model == referencemodel.Legacy
	if !b.model.Keeps(referencemodel.DefectAngleBound, b.options.Fix) {
		s.AngleLimit = 0
	}
	if b.has(referencemodel.DefectOffUnitOutput) {
		s.RampRule = referencemodel.RampECAFromStart
	}
	b.addWeights(s)
	b.addGrid(s)
	for g := range b.Units {
		s.Units = append(s.Units, b.unit(g))
	}
	if b.idleCost > 0 {
		// A system has no constant cost, but a benefit counts even at no demand.
		s.Loads = []referencemodel.FlexibleLoad{{Name: "R11 idle cost", Benefits: [][]referencemodel.Point{{{Value: -b.idleCost}}}}}
	}
	if b.include(byRenewable) {
		for _, r := range b.Renewables {
			s.Renewables = append(s.Renewables, referencemodel.Renewable{Name: r.Name, Bus: r.Bus, Min: cloneSeries(r.Min), Max: cloneSeries(r.Max)})
		}
	}
	if b.include(byStore) {
		for i := range b.Storage {
			s.Storage = append(s.Storage, b.store(&b.Storage[i]))
		}
	}
	if b.Prescient {
		b.addEgretRules(s)
	} else {
		b.addReserves(s)
	}
	return s
}

// cloneSeries copies a series, and spells out the zeros of an empty one.
func cloneSeries(values []float64) referencemodel.Series {
	if len(values) == 0 {
		return referencemodel.Series{0}
	}
	return slices.Clone(values)
}

// addWeights counts each period's costs once for every stage that lists it: convention R1.
func (b *builder) addWeights(s *referencemodel.System) {
	if len(b.Stages) == 0 {
		return
	}
	weigh := func(id string, periods func(Stage) []int) referencemodel.Series {
		weights := make(referencemodel.Series, b.Periods)
		for _, stage := range b.Stages {
			for _, t := range periods(stage) {
				if t >= 1 && t <= b.Periods {
					weights[t-1]++
				}
			}
		}
		if slices.Min(weights) == 1 && slices.Max(weights) == 1 {
			return nil
		}
		switch most := slices.Max(weights); {
		case most == 0:
			b.report.Warnf(b.origin.pos(id), "the sets %s list no period, so those costs do not count at all", id)
		case most > 1:
			b.report.Warnf(b.origin.pos(id), "the sets %s list period %d in %g stages, so its costs count as many times", id, slices.Index(weights, most)+1, most)
		}
		return weights
	}
	s.CommitmentWeights = weigh("CommitmentTimeInStage", func(s Stage) []int { return s.Commitment })
	s.DispatchWeights = weigh("GenerationTimeInStage", func(s Stage) []int { return s.Generation })
}

// penalty is the slack of eqs. (14) and (41). It is not scaled by the period length: convention R17.
func (b *builder) penalty() referencemodel.Slack {
	return referencemodel.Slack{Penalty: referencemodel.Series{b.MismatchPenalty}}
}

func (b *builder) addGrid(s *referencemodel.System) {
	for i, bus := range b.Buses {
		s.Buses = append(s.Buses, referencemodel.Bus{
			Name: bus.Name, Load: cloneSeries(bus.Demand), Shortage: b.penalty(), Surplus: b.penalty(), Reference: i == 0,
		})
	}
	for i, line := range b.Lines {
		susceptance := 0.0
		if line.Reactance > 0 {
			susceptance = 1 / line.Reactance
		} else {
			b.warn("Reactance", byLine, i, "is %g, so the line carries nothing", line.Reactance)
		}
		s.Lines = append(s.Lines, referencemodel.Line{
			Name: line.Name, From: line.From, To: line.To, Susceptance: susceptance, Limit: referencemodel.Series{line.Limit},
		})
	}
}

func (d *Data) totalDemand() []float64 {
	total := make([]float64, d.Periods)
	for _, bus := range d.Buses {
		for t, demand := range bus.Demand {
			total[t] += demand
		}
	}
	return total
}

func (d *Data) allUnits() []int {
	units := make([]int, len(d.Units))
	for g := range units {
		units[g] = g
	}
	return units
}

// addReserves adds eq. (41), which is the first reserve, and eq. (42) for each zone.
func (b *builder) addReserves(s *referencemodel.System) {
	system := referencemodel.Reserve{
		Name: "system", Measure: referencemodel.Available, Sense: referencemodel.Exactly,
		Units: b.allUnits(), OtherSupply: true, Requirement: b.totalDemand(), Slack: b.penalty(),
		LoadShares: slices.Repeat([]float64{1}, len(b.Buses)),
	}
	for t, reserve := range b.Reserve {
		system.Requirement[t] += reserve
	}
	// Eq. (41) leaves charging out, so as an equality it takes the power that charges a store for an excess.
	if len(s.Storage) > 0 && !b.applies(referencemodel.DefectChargingPenalised, true) {
		system.Sense = referencemodel.AtLeast
	}
	s.Reserves = append(s.Reserves, system)
	if system.Sense == referencemodel.Exactly {
		b.warnOfZonalExcess()
	}
	for z, zone := range b.Zones {
		requirement := cloneSeries(zone.Reserve)
		if len(zone.Units) == 0 && slices.Max(requirement) > 0 {
			b.report.Warnf(b.pos("", byZone, z), "zone %s needs a reserve, but ReserveZoneLocation puts no unit in it", textfile.Clip(zone.Name))
		}
		s.Reserves = append(s.Reserves, referencemodel.Reserve{
			Name: zone.Name, Measure: referencemodel.Headroom, Sense: referencemodel.AtLeast,
			Units: slices.Clone(zone.Units), Requirement: requirement,
		})
	}
}

// warnOfZonalExcess points out a trap of the report's model: eq. (41) is an equality, and eq. (42) is hard.
func (b *builder) warnOfZonalExcess() {
	for t := range b.Periods {
		zonal, system := 0.0, referencemodel.Series(b.Reserve).At(t)
		for _, zone := range b.Zones {
			zonal += referencemodel.Series(zone.Reserve).At(t)
		}
		if zonal > system && !near(zonal, system) {
			b.report.Warnf(b.origin.pos("ZonalReserveRequirement"),
				"the zones need a reserve of %.6g in period %d, and eq. (41) penalises all above the ReserveRequirement of %g; raise that to their sum", zonal, t+1, system)
			return
		}
	}
}
