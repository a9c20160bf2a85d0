package v5

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// maxCurvePoints bounds the points of all cost curves together, and likewise of all bids.
const maxCurvePoints = textfile.MaxTableCells

func (r *reader) readUnits() {
	r.data.Units = make([]Unit, len(r.units.names))
	for g, name := range r.units.names {
		r.data.Units[g].Name = name
	}
	r.placeUnits()
	for u, w := range r.unitRows(unitTable) {
		w.readOutputLimits(u)
		w.readInitialState(u)
		w.readSwitchingCosts(u)
	}
	points := 0
	for u, w := range r.unitRows(costTable) {
		w.readCost(u)
		if points += u.Segments; points > maxCurvePoints {
			w.at("NS").reject(", which brings the segments of all units past the limit of %d", maxCurvePoints)
			return
		}
	}
}

func (r *reader) placeUnits() {
	placed := make([]bool, len(r.data.Units))
	if set := r.plain.Sets["ThermalGeneratorsAtBus"]; set != nil {
		for _, entry := range set.Entries {
			bus, _ := r.find(r.buses, entry.Index[0], "ThermalGeneratorsAtBus")
			context := "ThermalGeneratorsAtBus[" + textfile.Clip(entry.Index[0].Text()) + "]"
			for _, member := range entry.Members {
				g, known := r.find(r.units, member[0], context)
				switch {
				case known && placed[g]:
					r.report.Errorf(member[0].Pos(), "%s holds %s, which is already at %s",
						context, textfile.Clip(r.units.names[g]), textfile.Clip(r.buses.names[r.data.Units[g].Bus]))
				case known:
					r.data.Units[g].Bus, placed[g] = bus, true
				}
			}
		}
	}
	for g, name := range r.units.names {
		if !placed[g] {
			r.report.Errorf(r.units.members[g][0].Pos(), "%s is in no set ThermalGeneratorsAtBus", textfile.Clip(name))
		}
	}
}

// unitRows yields the rows of a table in which every unit must have one.
func (r *reader) unitRows(kind tableKind) iter.Seq2[*Unit, row] {
	return func(yield func(*Unit, row) bool) {
		l := layouts()[kind]
		if len(r.tables[kind]) == 0 {
			r.report.Errorf(r.file, "%s, param: %s ..., is missing", l.title, strings.Join(l.columns[:3], " "))
			return
		}
		r.checkOneRowEach(kind)
		for w := range r.rows(kind) {
			if g, known := r.units.index[w.values[0].Text()]; known && !yield(&r.data.Units[g], w) {
				return
			}
		}
	}
}

func (r *reader) checkOneRowEach(kind tableKind) {
	seen := make([]bool, len(r.data.Units))
	for _, t := range r.tables[kind] {
		for _, values := range t.rows {
			g, known := r.find(r.units, values[0], t.title)
			if known && seen[g] {
				r.report.Warnf(values[0].Pos(), "%s has a second row in %s, which replaces the first", textfile.Clip(r.units.names[g]), t.title)
			}
			seen[g] = seen[g] || known
		}
	}
	for g, name := range r.units.names {
		if t := r.tables[kind][0]; !seen[g] {
			r.report.Errorf(t.pos, "%s has no row for %s", t.title, textfile.Clip(name))
		}
	}
}

func (w row) readOutputLimits(u *Unit) {
	u.Min, u.Max = w.at("MinimumPowerOutput").nonNegative(), w.at("MaximumPowerOutput").nonNegative()
	if u.Max < u.Min {
		w.at("MaximumPowerOutput").reject(", below MinimumPowerOutput %s", w.at("MinimumPowerOutput").shown())
	}
	u.RampUp, u.RampDown = w.at("ScaledRampUpLimit").nonNegative(), w.at("ScaledRampDownLimit").nonNegative()
	u.StartupRamp, u.ShutdownRamp = w.at("ScaledStartupRampLimit").nonNegative(), w.at("ScaledShutdownRampLimit").nonNegative()
	u.MinUp, u.MinDown = w.at("ScaledMinimumUpTime").duration(), w.at("ScaledMinimumDownTime").duration()
}

func (w row) readInitialState(u *Unit) {
	state := w.at("ScaledUnitOnT0State")
	u.InitialOutput = w.at("PowerGeneratedT0").nonNegative()
	u.InitialState = state.whole(-math.MaxInt32, math.MaxInt32)
	u.HoldOn, u.HoldOff = w.at("InitialTimeON").duration(), w.at("InitialTimeOFF").duration()
	switch {
	case w.dispatchOnly: // A dispatch has no holds.
	case u.HoldOn > 0 && u.InitialState <= 0:
		w.at("InitialTimeON").reject(", but the unit is off: ScaledUnitOnT0State is %s", state.shown())
	case u.HoldOff > 0 && u.InitialState > 0:
		w.at("InitialTimeOFF").reject(", but the unit is on: ScaledUnitOnT0State is %s", state.shown())
	}
}

func (w row) readSwitchingCosts(u *Unit) {
	u.ColdStartTime = w.at("ScaledColdStartTime").duration()
	u.ColdStartCost, u.HotStartCost = w.at("ColdStartCost").nonNegative(), w.at("HotStartCost").nonNegative()
	u.ShutdownCost = w.at("ShutdownCost").nonNegative()
	if u.ColdStartTime > 0 && u.HotStartCost > u.ColdStartCost {
		w.at("HotStartCost").reject(", above ColdStartCost %s", w.at("ColdStartCost").shown())
	}
}

func (w row) readCost(u *Unit) {
	u.A, u.B, u.C = w.at("a").number(), w.at("b").number(), w.at("c").number()
	u.Segments = w.at("NS").whole(1, textfile.MaxCostSegments)
	// A quadratic is lowest, relative to its value at minimum output, where the mean slope since then is.
	if u.Min < u.Max && u.B+u.C*(u.Min+u.Min) < 0 || u.B+u.C*(u.Min+u.Max) < 0 {
		w.at("b").warn(", so that cost falls as output rises; as in psst, no output costs less than the minimum does")
	}
}

func (r *reader) readBids() {
	if !r.flag("PriceSenLoadFlag") {
		if tables := r.tables[bidTable]; len(tables) > 0 && len(tables[0].rows) > 0 {
			r.report.Warnf(tables[0].pos, "price-sensitive load is ignored, as PriceSenLoadFlag is not 1")
		}
		return
	}
	index, points := map[string]int{}, 0
	for w := range r.rows(bidTable) {
		name := w.at("Name").value
		w.key = append(w.key[:0:0], name, w.at("hourIndex").value)
		bus, knownBus := w.at("atBus").member(r.buses)
		j, seen := index[name.Text()]
		if !seen {
			j, index[name.Text()] = len(r.data.Loads), len(r.data.Loads)
			if most := min(textfile.MaxUnits, textfile.MaxUnitPeriods/r.data.Periods); j >= most {
				r.report.Errorf(name.Pos(), "there are too many price-sensitive loads; the limit is %d", most)
				return
			}
			r.data.Loads = append(r.data.Loads, PriceSensitiveLoad{Name: name.Text(), Bus: bus, Bids: make([]Bid, r.data.Periods)})
		}
		load := &r.data.Loads[j]
		if knownBus && bus != load.Bus {
			w.at("atBus").reject(", but an earlier row puts the load at %s", textfile.Clip(r.buses.names[load.Bus]))
		}
		if points += w.readBid(load); points > maxCurvePoints {
			w.at("NS").reject(", which brings the segments of all bids past the limit of %d", maxCurvePoints)
			return
		}
	}
	for _, load := range r.data.Loads {
		if t := slices.Index(load.Bids, Bid{}); t >= 0 {
			r.report.Warnf(r.tables[bidTable][0].pos, "%s has no bid for period %d, so it takes nothing then", textfile.Clip(load.Name), t+1)
		}
	}
}

// readBid returns the number of segments.
func (w row) readBid(load *PriceSensitiveLoad) int {
	hour := w.at("hourIndex")
	hour.key = w.key[:1]
	t := hour.whole(1, textfile.MaxPeriods) - 1
	bid := Bid{D: w.at("d").nonNegative(), E: w.at("e").number(), F: w.at("f").nonNegative(), Max: w.at("SLMax").nonNegative()}
	// AMES leaves NS at 0 where a load bids for nothing.
	if bid.Segments = w.at("NS").whole(0, textfile.MaxCostSegments); bid.Segments == 0 && bid.Max > 0 {
		w.at("NS").reject("; it must be at least 1")
	}
	bid.Segments = max(bid.Segments, 1)
	switch {
	case t >= len(load.Bids):
		hour.warn(", past the last period, so the bid is ignored")
		return 0
	case load.Bids[t] != Bid{}:
		hour.warn(" again; the later bid counts")
	}
	load.Bids[t] = bid
	return bid.Segments
}
