package matpower

import (
	"cmp"
	"iter"
	"math"
	"slices"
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
	// CostsOptional lets a generator with no cost run for free, for a case that is not to be solved.
	CostsOptional bool
	// PowerModels takes the DC model of PowerModels.jl: a susceptance of x / (r² + x²), with no taps or phase shifts.
	PowerModels bool
	// Toggles are the extensions to turn on.
	Toggles []Extension
}

const radiansPerDegree = math.Pi / 180

// Case returns the problem that the tables describe; they must have passed [Tables.Check]. Its buses, units and lines
// are the rows of the tables, in order. Those out of service stay in place: with no load, off, and with no susceptance.
// The caller fills in the Sources.
func (t *Tables) Case(options Options) (*referencemodel.Case, error) {
	b := &builder{Tables: t, Options: options, rows: t.BusRows(), system: &referencemodel.System{Periods: 1, PeriodHours: 1}}
	b.report.AddWarnings(slices.DeleteFunc(slices.Clone(t.Warnings), b.turnedOn)...)
	if options.Profile != nil {
		b.system.Periods, b.system.PeriodHours = options.Profile.Periods, cmp.Or(options.Profile.Step.Hours(), 1)
		b.report.AddWarnings(options.Profile.Warnings...)
	}
	b.addBuses()
	b.addLines()
	b.addUnits()
	b.addAC()
	b.dropExtraReferences()
	if err := b.report.Err(); err != nil {
		return nil, err
	}
	if err := b.addExtensions(); err != nil {
		return nil, err
	}
	c := &referencemodel.Case{Scenarios: referencemodel.Certain(b.system), PowerUnit: "MW", BaseMVA: b.BaseMVA}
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
	var turned []bool
	if b.PowerModels {
		turned = b.turnedByPowerModels()
	}
	for row := range b.Branches {
		branch, line := &b.Branches[row], &b.system.Lines[row]
		line.Name, line.From, line.To = strconv.Itoa(row+1), b.rows[branch.From], b.rows[branch.To]
		if !branch.InService || !b.live(branch.From) || !b.live(branch.To) {
			continue
		}
		if branch.From == branch.To {
			b.report.Warnf(branch.Pos, "branch %d has both ends at bus %d, and is left out", row+1, branch.From)
			continue
		}
		line.Limit, line.EmergencyLimit = rating(branch.RateA), rating(branch.RateC)
		line.AngleSpread = branch.angleSpread()
		if b.PowerModels {
			b.usePowerModels(line, row, turned[row])
			continue
		}
		line.Susceptance, line.Shift = b.BaseMVA/(branch.X*branch.Ratio()), branch.Shift*radiansPerDegree
		if !isFinite(line.Susceptance) {
			b.tie(line, row)
		}
	}
}

// tie makes a branch without reactance hold the angles at its ends together, and carry what that takes.
func (b *builder) tie(line *referencemodel.Line, row int) {
	if spread := line.AngleSpread; spread != nil && (line.Shift < spread.Min || line.Shift > spread.Max) {
		b.report.Errorf(b.Branches[row].Pos, "branch %d has no reactance, so the angle across it is its shift of %g, "+
			"which its angmin and angmax do not allow", row+1, b.Branches[row].Shift)
	}
	line.Susceptance, line.Controllable = 0, true
	line.AngleSpread = &referencemodel.Range{Min: line.Shift, Max: line.Shift}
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

// Islands returns a function that gives the same row for all the bus rows of an island.
func (t *Tables) Islands() func(row int) int {
	rows, parts := t.BusRows(), islands.NewPartition(len(t.Buses))
	for _, b := range t.Branches {
		if from, to := rows[b.From], rows[b.To]; b.InService && t.Buses[from].Type != Isolated && t.Buses[to].Type != Isolated {
			parts.Join(from, to)
		}
	}
	return parts.First
}

// References yields the row of each bus of type 3, with that of the one that its island keeps as its reference: the
// first that has a generator in service, or else the first.
func (t *Tables) References() iter.Seq2[int, int] {
	rows, island, powered := t.BusRows(), t.Islands(), make([]bool, len(t.Buses))
	for _, g := range t.Generators {
		powered[rows[g.Bus]] = powered[rows[g.Bus]] || g.InService
	}
	kept := map[int]int{} // by island
	for row, bus := range t.Buses {
		if first, taken := kept[island(row)]; bus.Type == Reference && (!taken || powered[row] && !powered[first]) {
			kept[island(row)] = row
		}
	}
	return func(yield func(int, int) bool) {
		for row, bus := range t.Buses {
			if bus.Type == Reference && !yield(row, kept[island(row)]) {
				return
			}
		}
	}
}

// dropExtraReferences leaves each island one reference bus. MATPOWER would fix the angles of all, which forces a flow
// between them that is hardly ever meant.
func (b *builder) dropExtraReferences() {
	for row, kept := range b.References() {
		if row != kept {
			b.report.Warnf(b.Buses[row].Pos, "bus %d is a second reference bus in the island of bus %d, and counts as type 2; "+
				"MATPOWER would fix both angles, and so force a flow between them", b.Buses[row].Number, b.Buses[kept].Number)
			b.system.Buses[row].Reference, b.system.Buses[row].ReferenceAngle = false, 0
		}
	}
}

// islandRoots returns a function that gives the same bus for all the buses of an island.
func islandRoots(system *referencemodel.System) func(bus int) int {
	parts := islands.NewPartition(len(system.Buses))
	for _, line := range system.Lines {
		if line.Susceptance != 0 && !line.Controllable || line.IsTie() {
			parts.Join(line.From, line.To)
		}
	}
	return parts.First
}
