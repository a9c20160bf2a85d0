package v5

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// An area is a set of buses with the units, price-sensitive loads and fixed load that lie in it.
type area struct {
	units, loads []int
	fixed        referencemodel.Series
	buses        []bool
}

// reserves are all hard. With D and S the fixed and price-sensitive load of the system or of a zone:
//
//	system   Σ available >= D + S + r⁺·D        Σ lowest <= D + S − r⁻·D        D + S >= 0
//	zone     Σ available >= (1 + r⁺)·(D + S)    Σ lowest <= (1 − r⁻)·(D + S)
func (b *builder) reserves() []referencemodel.Reserve {
	all := b.area(func(int) bool { return true })
	reserves := []referencemodel.Reserve{
		all.require("up", referencemodel.Available, referencemodel.AtLeast, 1+b.UpReserve, 1),
		all.require("down", referencemodel.Lowest, referencemodel.AtMost, 1-b.DownReserve, 1),
	}
	if slices.Min(all.fixed) < 0 {
		noUnits := area{loads: all.loads, fixed: all.fixed, buses: all.buses}
		reserves = append(reserves, noUnits.require("net load", referencemodel.Lowest, referencemodel.AtMost, 1, 1))
	}
	zones := make([]area, len(b.Zones))
	for z, zone := range b.Zones {
		inZone := make([]bool, len(b.Buses))
		for _, bus := range zone.Buses {
			inZone[bus] = true
		}
		zones[z] = b.area(func(bus int) bool { return inZone[bus] })
	}
	capped := len(zones) > 0 && b.keeps(referencemodel.DefectZonalUp)
	if capped && b.capsRuleOutReserve(all, zones) {
		capped, b.warnings = false, append(b.warnings, ZonesMended)
	}
	b.kept[referencemodel.DefectZonalUp] = capped
	for z, zone := range b.Zones {
		up, sense, down := 1+zone.UpReserve, referencemodel.AtLeast, 1-zone.DownReserve
		if capped {
			up, sense = 1-zone.UpReserve, referencemodel.AtMost
		}
		reserves = append(reserves,
			zones[z].require(zone.Name+" up", referencemodel.Available, sense, up, up),
			zones[z].require(zone.Name+" down", referencemodel.Lowest, referencemodel.AtMost, down, down))
	}
	return reserves
}

// ZonesMended is the warning of a legacy model that does not keep the defect zonal-up.
const ZonesMended = "psst's cap on each zone's output contradicts these up reserves whatever the units do, so eca holds the reserve in each zone instead"

// capsRuleOutReserve reports whether psst's rule, Σ available <= (1 − r⁺)·(D + S) in each zone, leaves no answer to
// reproduce. That is so with an up reserve when zones with load hold all units. Units in no zone can carry it.
func (b *builder) capsRuleOutReserve(all area, zones []area) bool {
	if b.UpReserve <= 0 && !slices.ContainsFunc(b.Zones, func(z Zone) bool { return z.UpReserve > 0 }) {
		return false
	}
	outside := 0.0
	for _, unit := range b.Units {
		if !slices.ContainsFunc(zones, func(a area) bool { return a.buses[unit.Bus] }) {
			outside += unit.Max
		}
	}
	for t, load := range all.fixed {
		most := outside
		for z, zone := range b.Zones {
			most += (1 - zone.UpReserve) * zones[z].fixed[t]
		}
		if most < (1+b.UpReserve)*load-1e-9*max(1, math.Abs(load)) {
			return true
		}
	}
	return false
}

func (b *builder) area(holds func(bus int) bool) area {
	a := area{fixed: make(referencemodel.Series, b.Periods)}
	for g := range b.Units {
		if holds(b.Units[g].Bus) {
			a.units = append(a.units, g)
		}
	}
	for j, load := range b.Loads {
		if holds(load.Bus) {
			a.loads = append(a.loads, j)
		}
	}
	for i, bus := range b.Buses {
		if a.buses = append(a.buses, holds(i)); holds(i) {
			for t, load := range bus.Load {
				a.fixed[t] += load
			}
		}
	}
	return a
}

// require compares the units' measure with fixedFactor·D + flexibleFactor·S.
func (a area) require(name string, measure referencemodel.Measure, sense referencemodel.Sense, fixedFactor, flexibleFactor float64) referencemodel.Reserve {
	requirement := make(referencemodel.Series, len(a.fixed))
	for t, load := range a.fixed {
		requirement[t] = fixedFactor * load
	}
	shares := make([]float64, len(a.buses))
	for bus, inside := range a.buses {
		if inside {
			shares[bus] = fixedFactor
		}
	}
	return referencemodel.Reserve{
		Name: name, Measure: measure, Sense: sense, LoadShares: shares,
		Units: a.units, Loads: a.loads, LoadFactor: flexibleFactor, Requirement: requirement,
	}
}
