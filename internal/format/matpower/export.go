package matpower

import (
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

// What a system does not say is filled in with common values. None affects the DC problem.
const (
	usualBaseMVA             = 100
	usualKV                  = 230
	lowVoltage, highVoltage  = 0.9, 1.1
	leastRating, leastRamp30 = 1e-9, 1e-9 // stand in for 0, which would mean no limit
)

type exporter struct {
	system *rm.System
	tables *Tables
	demand [][]float64 // by bus and period
	losses restate.Losses
	// profiled says that there is more to decide than the dispatch of one period with all units on.
	profiled bool
}

// Export restates a valid system as tables, and as a profile if it is more than the dispatch of one period. It returns
// a sentence for each kind of thing that the two cannot hold; with none, they have the same optimum.
func Export(s *rm.System) (tables *Tables, profile *Profile, lost []string) {
	e := &exporter{system: s, tables: &Tables{BaseMVA: usualBaseMVA}}
	e.profiled = s.Periods > 1 || slices.ContainsFunc(s.Units, func(u rm.Unit) bool { return ordersOf(s, &u)[0] == rm.Free })
	for _, bus := range s.Buses {
		e.demand = append(e.demand, restate.OverPeriods(s, bus.Load.At))
	}
	e.addUnits()
	e.addRenewables()
	e.addLoads()
	e.addBuses()
	e.addBranches()
	e.noteTheRest()
	if e.profiled {
		profile = &Profile{Periods: s.Periods, Demand: e.demand}
	}
	return e.tables, profile, e.losses.Messages()
}

func (e *exporter) addBuses() {
	root, hasReference := islandRoots(e.system), map[int]bool{}
	for b, bus := range e.system.Buses {
		row := Bus{
			Number: b + 1, Name: bus.Name, Type: PQ, Pd: e.demand[b][0],
			Area: 1, Zone: 1, Vm: 1, BaseKV: usualKV, Vmax: highVoltage, Vmin: lowVoltage,
		}
		if bus.Reference {
			row.Type, row.Va, hasReference[root(b)] = Reference, bus.ReferenceAngle/radiansPerDegree, true
		}
		e.tables.Buses = append(e.tables.Buses, row)
		e.losses.Note(bus.Shortage.Allowed() || bus.Surplus.Allowed(), "",
			"penalties for unserved load and dumped power are left out: demand must be met exactly")
	}
	for _, g := range e.tables.Generators {
		switch b := g.Bus - 1; {
		case !hasReference[root(b)] && g.InService:
			e.tables.Buses[b].Type, hasReference[root(b)] = Reference, true
		case e.tables.Buses[b].Type == PQ:
			e.tables.Buses[b].Type = PV
		}
	}
}

func (e *exporter) addBranches() {
	for _, line := range e.system.Lines {
		branch := Branch{
			From: line.From + 1, To: line.To + 1, X: 1, Shift: line.Shift / radiansPerDegree, AngleMin: -fullTurn, AngleMax: fullTurn,
			RateA: e.rating(line.Name, line.Limit), RateC: e.rating(line.Name, line.EmergencyLimit),
			InService: line.Susceptance != 0 && !line.Controllable && line.From != line.To,
		}
		if branch.RateB = branch.RateC; branch.InService {
			branch.X = usualBaseMVA / line.Susceptance
		}
		if spread := line.AngleSpread; spread != nil {
			branch.AngleMin, branch.AngleMax = max(-fullTurn, spread.Min/radiansPerDegree), min(fullTurn, spread.Max/radiansPerDegree)
		}
		if line.IsTie() {
			branch.InService, branch.X, branch.Shift = true, 0, line.AngleSpread.Min/radiansPerDegree
			branch.AngleMin, branch.AngleMax = -fullTurn, fullTurn
		}
		e.tables.Branches = append(e.tables.Branches, branch)
		e.losses.Note(line.Controllable && !line.IsTie(), line.Name, "lines with a controllable flow are out of service")
		e.losses.Note(line.Overflow.Allowed() && branch.RateA+branch.RateC > 0, line.Name,
			"penalties for overflow are left out: line limits are hard")
	}
}

func (e *exporter) rating(name string, limit rm.Series) float64 {
	if len(limit) == 0 || math.IsInf(slices.Min(limit), 1) {
		return 0
	}
	e.losses.Note(varies(limit), name, "line limits that vary by period are at their lowest")
	return max(leastRating, slices.Min(limit))
}

func varies(s rm.Series) bool { return len(s) > 1 && slices.Min(s) != slices.Max(s) }

func (e *exporter) noteTheRest() {
	s := e.system
	weighted := func(w float64) bool { return w != 1 }
	e.losses.Note(slices.ContainsFunc(s.CommitmentWeights, weighted) || slices.ContainsFunc(s.DispatchWeights, weighted), "",
		"the weights of periods are left out: every period is costed once")
	e.losses.Note(s.PeriodHours != 1, "", "the length of a period is left out: each counts as an hour")
	e.losses.Note(s.AngleLimit != 0 && len(s.Lines) > 0, "", "limits on voltage angles are left out")
	e.losses.Note(len(s.Outages) > 0, "", OutagesLost)
	for _, store := range s.Storage {
		e.losses.Note(true, store.Name, "storage is left out")
	}
	for _, reserve := range s.Reserves {
		e.losses.Note(true, reserve.Name, "reserves are left out")
	}
}

// OutagesLost says what becomes of a list of outages.
const OutagesLost = "the list of outages is left out: solve with --contingencies all to secure every line"

// WriteProfile writes a profile of the tables, with every number exact, as [Tables.ReadProfile] reads it.
func (t *Tables) WriteProfile(w io.Writer, profile *Profile) error {
	var rows []int
	for row, demand := range profile.Demand {
		if row == 0 && demand != nil || slices.ContainsFunc(demand, func(mw float64) bool { return mw != t.Buses[row].Pd }) {
			rows = append(rows, row)
		}
	}
	out := textfile.NewCSVWriter(w).Text("hour")
	for _, row := range rows {
		out.Text(busName(t.Buses[row].Number))
	}
	for hour := range profile.Periods {
		out.EndRow()
		out.Int(hour + 1)
		for _, row := range rows {
			out.Text(formatNumber(profile.Demand[row][hour]))
		}
	}
	return out.Flush()
}
