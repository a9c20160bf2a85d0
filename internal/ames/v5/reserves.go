package v5

import (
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
	upSense := referencemodel.AtLeast
	if b.keepsZonalUp() {
		upSense = referencemodel.AtMost
		b.kept[referencemodel.DefectZonalUp] = true
	}
	for _, zone := range b.Zones {
		inZone := make([]bool, len(b.Buses))
		for _, bus := range zone.Buses {
			inZone[bus] = true
		}
		a := b.area(func(bus int) bool { return inZone[bus] })
		up, down := 1+zone.UpReserve, 1-zone.DownReserve
		reserves = append(reserves,
			a.require(zone.Name+" up", referencemodel.Available, upSense, up, up),
			a.require(zone.Name+" down", referencemodel.Lowest, referencemodel.AtMost, down, down))
	}
	return reserves
}

// keepsZonalUp reports whether each zone's available output is capped at its load. With any positive up reserve that
// makes every case infeasible, so there is no answer to reproduce.
func (b *builder) keepsZonalUp() bool {
	positive := b.UpReserve > 0 || slices.ContainsFunc(b.Zones, func(z Zone) bool { return z.UpReserve > 0 })
	return len(b.Zones) > 0 && !positive && b.keeps(referencemodel.DefectZonalUp)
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
