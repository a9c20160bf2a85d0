package psse

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/referencemodel"
)

// leastReactance is PSS/E's own threshold for a jumper.
const leastReactance = 1e-4

// Tables returns the network as MATPOWER's tables, checked. Each bus has the sum of its loads at its stated voltage.
func (raw *Raw) Tables() (*matpower.Tables, error) {
	t := &matpower.Tables{File: raw.File, BaseMVA: raw.BaseMVA, Ignored: raw.Ignored}
	var report textfile.Report
	for _, b := range raw.Buses {
		t.Buses = append(t.Buses, matpower.Bus{Pos: b.Pos, Number: b.Number, Name: b.Name, Type: matpower.BusType(b.Type),
			Gs: b.Gs, Bs: b.Bs, Area: b.Area, Zone: b.Zone, Vm: b.Vm, Va: b.Va, BaseKV: b.KV, Vmax: b.Vmax, Vmin: b.Vmin})
	}
	rows := t.BusRows()
	for _, l := range raw.Loads {
		if bus := &t.Buses[rows[l.Bus]]; l.InService {
			bus.Pd += l.P + (l.CurrentP+l.AdmittanceP*bus.Vm)*bus.Vm
			bus.Qd += l.Q + (l.CurrentQ-l.AdmittanceQ*bus.Vm)*bus.Vm
		}
	}
	for _, line := range raw.DCLines {
		report.Warnf(line.Pos, "the DC line becomes a load of %g MW at bus %d, and its opposite at bus %d", line.MW, line.From, line.To)
		t.Buses[rows[line.From]].Pd += line.MW
		t.Buses[rows[line.To]].Pd -= line.MW
	}
	for _, g := range raw.Generators {
		t.Generators = append(t.Generators, matpower.Generator{Pos: g.Pos, Bus: g.Bus, Pg: g.P, Qg: g.Q, Qmax: g.Qmax, Qmin: g.Qmin,
			Vg: g.Vg, MachineMVA: g.MachineMVA, InService: g.InService, Pmax: g.Pmax, Pmin: g.Pmin})
	}
	for _, b := range raw.Branches {
		const rounding = 1e-12 // of a star point's legs
		if math.Abs(b.X) < rounding && b.InService {
			report.Warnf(b.Pos, "the branch from bus %d to bus %d has no reactance; using %g", b.From, b.To, leastReactance)
			b.X = leastReactance
		}
		t.Branches = append(t.Branches, matpower.Branch{Pos: b.Pos, From: b.From, To: b.To, R: b.R, X: b.X, B: b.B,
			RateA: b.Rates[0], RateB: b.Rates[1], RateC: b.Rates[2], Tap: b.Tap, Shift: b.Shift, InService: b.InService})
	}
	raw.warnOfRepeats(&report)
	report.AddWarnings(raw.Warnings...)
	t.Warnings = report.Warnings()
	return t, t.Check()
}

// warnOfRepeats points out equipment in service that shares its buses and id, on which readers disagree.
func (raw *Raw) warnOfRepeats(report *textfile.Report) {
	type identity struct {
		kind, id  string
		low, high int
	}
	lines := map[identity]int{}
	note := func(kind string, item Item, from, to int) {
		key := identity{kind, strings.TrimSpace(item.ID), min(from, to), max(from, to)}
		if first, repeated := lines[key]; repeated && item.InService {
			report.Warnf(item.Pos, "this %s has the place and id of that on line %d; both count, where some programs keep only one", kind, first)
		} else if item.InService {
			lines[key] = item.Pos.Line
		}
	}
	for _, l := range raw.Loads {
		note("load", l.Item, l.Bus, l.Bus)
	}
	for _, g := range raw.Generators {
		note("generator", g.Item, g.Bus, g.Bus)
	}
	for _, b := range raw.Branches {
		note("branch", b.Item, b.From, b.To)
	}
}

// PowerFlow returns the only problem that a case without costs poses. Each generator keeps its stated output, but
// one for each island balances it. Lines may pass their ratings, which shows as overflow.
// It changes the tables, and the caller fills in the Sources.
func PowerFlow(t *matpower.Tables, options matpower.Options) (*referencemodel.Case, error) {
	reach := 1.0
	for _, bus := range t.Buses {
		reach += math.Abs(bus.Pd + bus.Gs)
	}
	for _, g := range t.Generators {
		reach += math.Abs(g.Pg)
	}
	for i := range t.Generators {
		g := &t.Generators[i]
		g.Pmin, g.Pmax, g.Cost = g.Pg, g.Pg, &matpower.Cost{Coefficients: []float64{0}}
	}
	if err := freeBalancingGenerators(t, reach); err != nil {
		return nil, err
	}
	c, err := t.Case(options)
	if err != nil {
		return nil, err
	}
	for i := range c.System().Lines {
		c.System().Lines[i].Overflow.Penalty = referencemodel.Series{0}
	}
	c.Warnings = append(c.Warnings, t.File+": a raw file has no costs, so this is its DC power flow at the stated outputs; "+
		"to optimise, convert it to a MATPOWER case and add gencost")
	return c, nil
}

// freeBalancingGenerators widens the range of the first generator at each island's reference bus. If none is in service
// there, the island's first stands in.
func freeBalancingGenerators(t *matpower.Tables, reach float64) error {
	rows, island := t.BusRows(), t.Islands()
	atBus, inIsland, loaded := map[int]int{}, map[int]int{}, map[int]bool{}
	for i, g := range slices.Backward(t.Generators) {
		if g.InService {
			atBus[rows[g.Bus]], inIsland[island(rows[g.Bus])] = i, i
		}
	}
	for row, bus := range t.Buses {
		loaded[island(row)] = loaded[island(row)] || bus.Pd+bus.Gs != 0
	}
	var report textfile.Report
	for row, reference := range t.References() {
		const unpowered = "the reference bus %d has no generator in service to balance the power flow"
		bus := &t.Buses[row]
		i, found := atBus[row]
		if row != reference {
			continue
		}
		if !found {
			if i, found = inIsland[island(row)]; found {
				report.Warnf(bus.Pos, unpowered+", so that at bus %d does", bus.Number, t.Generators[i].Bus)
			}
		}
		if found {
			t.Generators[i].Pmin, t.Generators[i].Pmax = -reach, reach
		} else if loaded[island(row)] {
			return textfile.Errorf(bus.Pos, unpowered+", nor has its island", bus.Number)
		}
	}
	t.Warnings = append(t.Warnings, report.Warnings()...)
	return nil
}
