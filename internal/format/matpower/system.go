package matpower

import (
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/grid/islands"
	"github.com/eca-solver/eca/referencemodel"
)

// Options say which problem is made of the tables. The zero value is MATPOWER's DC optimal power flow.
type Options struct {
	// Profile, if set, asks for a unit commitment over its hours.
	Profile *Profile
	// Pieces is the number of equal segments in which a curved cost is sampled. 0 means DefaultPieces.
	Pieces int
	// SampledCosts dispatches on those segments rather than on the polynomial.
	SampledCosts bool
	// CostsOptional lets a generator with no cost run for free, for a case that is only to be converted.
	CostsOptional bool
}

const radiansPerDegree = math.Pi / 180

// Case returns the problem that the tables describe; they must have passed [Tables.Check]. Its buses, units and lines
// are the rows of the tables, in order. Those out of service stay in place: with no load, off, and with no susceptance.
// The caller fills in the Sources.
func (t *Tables) Case(options Options) (*referencemodel.Case, error) {
	b := &builder{Tables: t, Options: options, rows: t.BusRows(), system: &referencemodel.System{Periods: 1, PeriodHours: 1}}
	b.report.AddWarnings(t.Warnings...)
	if options.Profile != nil {
		b.system.Periods = options.Profile.Hours
		b.report.AddWarnings(options.Profile.Warnings...)
	}
	b.addBuses()
	b.addLines()
	b.addUnits()
	b.addAC()
	b.checkReferences()
	if err := b.report.Err(); err != nil {
		return nil, err
	}
	c := &referencemodel.Case{Scenarios: referencemodel.Certain(b.system), PowerUnit: "MW"}
	for _, warning := range b.report.Warnings() {
		c.Warnings = append(c.Warnings, warning.Error())
	}
	return c, nil
}

type builder struct {
	*Tables
	Options
	rows   map[int]int
	system *referencemodel.System
	report textfile.Report
}

func (b *builder) live(bus int) bool { return b.Buses[b.rows[bus]].Type != Isolated }

func busName(number int) string { return "Bus" + strconv.Itoa(number) }

func (b *builder) addBuses() {
	b.system.Buses = make([]referencemodel.Bus, len(b.Buses))
	for row, bus := range b.Buses {
		made := &b.system.Buses[row]
		made.Name = busName(bus.Number)
		if bus.Type == Isolated {
			continue
		}
		if bus.Type == Reference {
			made.Reference, made.ReferenceAngle = true, bus.Va*radiansPerDegree
		}
		demand := []float64{bus.Pd}
		if b.Profile != nil && b.Profile.Demand[row] != nil {
			demand = b.Profile.Demand[row]
		}
		made.Load = make(referencemodel.Series, len(demand))
		for t, load := range demand {
			made.Load[t] = load + bus.Gs
		}
	}
}

func (b *builder) addLines() {
	b.system.Lines = make([]referencemodel.Line, len(b.Branches))
	for row := range b.Branches {
		branch, line := &b.Branches[row], &b.system.Lines[row]
		line.Name, line.From, line.To = strconv.Itoa(row+1), b.rows[branch.From], b.rows[branch.To]
		if !branch.InService || !b.live(branch.From) || !b.live(branch.To) {
			continue
		}
		line.Susceptance = b.BaseMVA / (branch.X * branch.Ratio())
		if !isFinite(line.Susceptance) {
			b.report.Errorf(branch.Pos, "branch %d, from bus %d to bus %d, has zero reactance, so its DC flow is undefined; "+
				"give it a small x such as 0.0001, or merge its buses", row+1, branch.From, branch.To)
		}
		line.Shift = branch.Shift * radiansPerDegree
		line.Limit, line.EmergencyLimit = rating(branch.RateA), rating(branch.RateC)
		line.AngleSpread = branch.angleSpread()
	}
}

func rating(mva float64) referencemodel.Series {
	if mva == 0 || math.IsInf(mva, 1) {
		return nil
	}
	return referencemodel.Series{mva}
}

// fullTurn is the angle limit, in degrees, from which on there is none.
const fullTurn = 360

func (b *Branch) angleSpread() *referencemodel.Range {
	if b.AngleMin == 0 && b.AngleMax == 0 || b.AngleMin <= -fullTurn && b.AngleMax >= fullTurn {
		return nil
	}
	spread := &referencemodel.Range{Min: math.Inf(-1), Max: math.Inf(1)}
	if b.AngleMin > -fullTurn {
		spread.Min = b.AngleMin * radiansPerDegree
	}
	if b.AngleMax < fullTurn {
		spread.Max = b.AngleMax * radiansPerDegree
	}
	return spread
}

// checkReferences refuses two reference buses in one island. MATPOWER would fix both angles, which forces a flow
// between them that is hardly ever meant.
func (b *builder) checkReferences() {
	root := islandRoots(b.system)
	references := map[int]int{}
	for row, bus := range b.Buses {
		if bus.Type != Reference {
			continue
		}
		if other, taken := references[root(row)]; taken {
			b.report.Errorf(bus.Pos, "bus %d is a second reference bus in the island of bus %d; give one of them type 2", bus.Number, other)
		} else {
			references[root(row)] = bus.Number
		}
	}
}

// islandRoots returns a function that gives the same bus for all the buses of an island.
func islandRoots(system *referencemodel.System) func(bus int) int {
	parts := islands.NewPartition(len(system.Buses))
	for _, line := range system.Lines {
		if line.Susceptance != 0 && !line.Controllable {
			parts.Join(line.From, line.To)
		}
	}
	return parts.First
}
