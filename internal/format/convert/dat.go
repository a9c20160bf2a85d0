package convert

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A datBuilder restates a system as the data of the documented ECA model.
type datBuilder struct {
	system *rm.System
	data   *refdat.Data
	busAt  []int // in data.Buses
	losses restate.Losses
	notes  restate.Losses
}

func (v *Conversion) writeDat(w io.Writer, s *rm.System) (lost []string, err error) {
	b := &datBuilder{system: s, data: refdat.New(s.Periods)}
	b.setTime()
	b.addBuses()
	b.addLines()
	b.addUnits()
	b.addRenewables()
	b.addStorage()
	b.addReserves()
	for _, load := range s.Loads {
		b.losses.Note(true, load.Name, "price-sensitive loads are left out")
	}
	if _, err := b.data.Case(refdat.Options{}); err != nil {
		return nil, fmt.Errorf("ReferenceModel.dat cannot state this case: %w", err)
	}
	v.Notes = append(v.Notes, b.notes.Messages()...)
	return b.losses.Messages(), b.data.Write(w)
}

func (b *datBuilder) series(s rm.Series) []float64 { return restate.OverPeriods(b.system, s.At) }

func (b *datBuilder) setTime() {
	s := b.system
	whole := func(periods int) bool {
		hours := float64(periods) * s.PeriodHours
		return periods <= 1 || math.Abs(hours-math.Round(hours)) < 1e-9
	}
	// Minimum times are whole hours, and ColdStartHours means periods unless defect R7 is mended.
	fits := !slices.ContainsFunc(s.Units, func(u rm.Unit) bool { return !whole(u.MinUp) || !whole(u.MinDown) || len(restate.Startups(&u)) > 1 })
	if b.data.PeriodHours = 1; fits {
		b.data.PeriodHours = s.PeriodHours
	}
	b.notes.Note(b.data.PeriodHours != s.PeriodHours, "", "each period counts as an hour, to keep the units' times exact; prices are then per period")

	if len(s.CommitmentWeights)+len(s.DispatchWeights) == 0 {
		return
	}
	costed := func(weight func(int) float64) (periods []int) {
		for t := range s.Periods {
			b.losses.Note(weight(t) != 0 && weight(t) != 1, "", "a period is costed once or not at all")
			if weight(t) != 0 {
				periods = append(periods, t+1)
			}
		}
		return periods
	}
	b.data.Stages = []refdat.Stage{
		{Name: "FirstStage", Commitment: costed(s.CommitmentWeight)}, {Name: "SecondStage", Generation: costed(s.DispatchWeight)},
	}
}

// isMismatch reports whether a slack is the model's own: unlimited, at the one penalty.
func (b *datBuilder) isMismatch(slack rm.Slack) bool {
	return slack.Allowed() && len(slack.Limit) == 0 &&
		slices.Min(slack.Penalty) == b.data.MismatchPenalty && slices.Max(slack.Penalty) == b.data.MismatchPenalty
}

func (b *datBuilder) addRenewables() {
	names := restate.Names{}
	for _, r := range b.system.Renewables {
		b.data.NDGFlag = refdat.FlagOn
		b.losses.Note(slices.ContainsFunc(r.Cost, func(c float64) bool { return c != 0 }), r.Name, "the costs of renewables are left out")
		b.losses.Note(slices.Min(b.series(r.Min)) < 0, r.Name, "output below 0 is cut off")
		b.data.Renewables = append(b.data.Renewables, refdat.Renewable{
			Name: names.Unique(r.Name), Bus: b.busAt[r.Bus],
			Min: restate.OverPeriods(b.system, func(t int) float64 { return max(0, r.Min.At(t)) }),
			Max: restate.OverPeriods(b.system, func(t int) float64 { return max(0, r.Max.At(t)) }),
		})
	}
}

func (b *datBuilder) addStorage() {
	names, hours := restate.Names{}, b.data.PeriodHours
	flow := func(f rm.StorageFlow) refdat.Flow {
		ramp := rm.Range{Min: -f.Max.At(0), Max: f.Max.At(0)}
		if f.Ramp != nil {
			ramp = rm.Range{Min: max(ramp.Min, f.Ramp.Min), Max: min(ramp.Max, f.Ramp.Max)}
		}
		return refdat.Flow{Min: f.Min.At(0), Max: f.Max.At(0), RampUp: ramp.Max / hours, RampDown: -ramp.Min / hours, Initial: min(f.Initial, f.Max.At(0))}
	}
	for _, s := range b.system.Storage {
		b.data.StorageFlag = refdat.FlagOn
		b.losses.Note(true, s.Name, "storage follows the ECA model: the first period's limits, no costs, losses only in charging, "+
			"never both ways at once, and an exact final level; solve with --fix R14, or charging is penalised")
		store, full := b.data.AddStorage(names.Unique(s.Name), b.busAt[s.Bus]), max(s.MaxLevel.At(0), s.InitialLevel)
		share := func(level float64) float64 { return min(1, max(0, level)/max(full, math.SmallestNonzeroFloat64)) }
		store.Input, store.Output, store.Energy = flow(s.Charge), flow(s.Discharge), full*hours/s.Hours
		store.Efficiency = s.Charge.Efficiency.Or(0, 1) * s.Discharge.Efficiency.Or(0, 1)
		store.MinCharge, store.InitialCharge = share(s.MinLevel.At(0)), share(s.InitialLevel)
		if store.FinalCharge = store.MinCharge; s.FinalLevel != nil {
			store.FinalCharge = max(store.MinCharge, share(s.FinalLevel.Min))
		}
	}
}

// addReserves makes a zone of each hard reserve on the headroom of some units, and adds up the others: eqs. (41), (42).
func (b *datBuilder) addReserves() {
	b.data.Reserve = make([]float64, b.system.Periods)
	rest, zoned, names := *b.system, map[int]bool{}, restate.Names{}
	rest.Reserves = nil
	addZone := func(r rm.Reserve) bool {
		if slices.ContainsFunc(r.Units, func(g int) bool { return zoned[g] }) {
			return false
		}
		for _, g := range r.Units {
			zoned[g] = true
		}
		b.data.Zones = append(b.data.Zones, refdat.Zone{Name: names.Unique(r.Name), Units: r.Units, Reserve: b.series(r.Requirement)})
		return true
	}
	native := false
	for _, r := range b.system.Reserves {
		switch {
		case r.Measure == rm.Available && r.Sense == rm.Exactly && r.OtherSupply && len(r.Units) == len(rest.Units) && b.isMismatch(r.Slack):
			native = true
			b.data.Reserve = restate.OverPeriods(&rest, func(t int) float64 { return max(0, r.Requirement.At(t)-restate.TotalLoad(&rest, t)) })
		case r.Measure == rm.Headroom && r.Sense == rm.AtLeast && !r.Slack.Allowed() && !r.OtherSupply && len(r.Loads) == 0 &&
			len(r.Units) < len(rest.Units) && slices.Min(b.series(r.Requirement)) >= 0 && addZone(r):
		default:
			rest.Reserves = append(rest.Reserves, r)
		}
	}
	b.losses.Note(!native && b.system.Buses[0].Shortage.Allowed(), "", "unserved load is penalised a second time, as a lack of reserve")
	for _, r := range restate.Spinning(&rest, &b.losses) {
		if slices.Max(r.Requirement) == 0 {
			continue
		}
		if len(r.Units) < len(rest.Units) && addZone(r) {
			b.losses.Note(r.Slack.Allowed(), r.Name, "a reserve of some units only must be met, with no shortfall")
		} else {
			b.losses.Note(len(r.Units) < len(rest.Units), r.Name, "limits on which units provide a reserve are left out")
			b.losses.Note(!b.isMismatch(r.Slack), r.Name, "a reserve can fall short, at LoadMismatchPenalty")
		}
		for t := range b.data.Reserve {
			b.data.Reserve[t] += r.Requirement[t]
		}
	}
}
