package v5

import (
	"math"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
)

// The constants of psst's model.
const (
	angleLimit = 3.14159265
	// noLineLimit is the size up to which a thermal limit means that there is none.
	noLineLimit = 1e-3
	// referenceBus has the angle 0. Where no bus has this name, the first one does.
	referenceBus = "Bus1"
)

type builder struct {
	*Data
	options  referencemodel.ReadOptions
	kept     map[referencemodel.Defect]bool // the defects that have touched the data
	warnings []string
}

// Case builds the model of valid data. With a schedule it is the real-time dispatch of that commitment, and with nil
// the day-ahead commitment problem.
func (d *Data) Case(options referencemodel.ReadOptions, schedule commitment.Schedule) *referencemodel.Case {
	b := builder{Data: d, options: options, kept: map[referencemodel.Defect]bool{}}
	system := &referencemodel.System{
		Periods:     d.Periods,
		PeriodHours: d.PeriodHours,
		Buses:       b.buses(),
		Lines:       b.lines(),
		Units:       b.units(),
		Loads:       b.loads(),
		Reserves:    b.reserves(),
		AngleLimit:  angleLimit,
		RampRule:    referencemodel.RampECA,
		ExactCosts:  options.ExactCosts,

		BalancePrices: options.Chosen() == referencemodel.Legacy,
	}
	if !b.keeps(referencemodel.DefectAngleBound) {
		system.AngleLimit = 0
	}
	if schedule != nil {
		schedule.Impose(system)
		b.kept[referencemodel.DefectInitialOff] = false
	}
	b.kept[referencemodel.DefectRampCap] = uncappedRampsMatter(system)

	c := &referencemodel.Case{Scenarios: referencemodel.Certain(system), PowerUnit: "p.u.", Model: options.Chosen(), Warnings: b.warnings}
	for _, defect := range referencemodel.Defects() {
		if b.kept[defect.ID] {
			c.Kept = append(c.Kept, defect.ID)
		}
	}
	return c
}

func (b *builder) keeps(defect referencemodel.Defect) bool {
	return b.options.Chosen().Keeps(defect, b.options.Fix)
}

func (b *builder) buses() []referencemodel.Bus {
	buses := make([]referencemodel.Bus, len(b.Buses))
	for i, bus := range b.Buses {
		buses[i] = referencemodel.Bus{
			Name:     bus.Name,
			Load:     slices.Clone(bus.Load),
			Shortage: referencemodel.Slack{Penalty: referencemodel.Series{b.PeriodHours * b.ShortagePenalty}},
			Surplus:  referencemodel.Slack{Penalty: referencemodel.Series{b.PeriodHours * b.SurplusPenalty}},
		}
	}
	reference := slices.IndexFunc(b.Buses, func(bus Bus) bool { return bus.Name == referenceBus })
	buses[max(reference, 0)].Reference = true
	return buses
}

// lines are named by their row, as psst ignores the numbers in the file.
func (b *builder) lines() []referencemodel.Line {
	lines := make([]referencemodel.Line, len(b.Lines))
	for i, row := range b.Lines {
		line := referencemodel.Line{Name: strconv.Itoa(i + 1), From: row.From, To: row.To, Controllable: row.Reactance == 0}
		if row.Reactance > 0 {
			line.Susceptance = 1 / row.Reactance
		}
		if math.Abs(row.Limit) > noLineLimit {
			line.Limit = referencemodel.Series{row.Limit}
		}
		lines[i] = line
	}
	return lines
}
