package source

import (
	"cmp"
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/psse"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/datfile"
	"github.com/eca-solver/eca/referencemodel"
)

// usualRevision is the only one that the original reads, so its files need not state it.
const usualRevision = 26

// readNetwork fills in the buses, loads, units and branches. It returns nil if the file cannot be read.
func (v *converter) readNetwork(file *textfile.File) *psse.Raw {
	raw, err := psse.Parse(file, usualRevision)
	if err != nil {
		v.report.Add(err)
		return nil
	}
	v.Warnings.Add(raw.Warnings...)
	for _, line := range raw.DCLines {
		v.Warnings.Warnf(line.Pos, "the DC line from bus %d to bus %d is left out", line.From, line.To)
	}
	if len(raw.Loads) == 0 || len(raw.Generators) == 0 {
		v.report.Errorf(textfile.Pos{File: file.Name}, "the file has %d loads and %d generators; a dispatch needs both", len(raw.Loads), len(raw.Generators))
		return nil
	}
	v.busAt = make(map[int]int, len(raw.Buses))
	for i, b := range raw.Buses {
		v.busAt[b.Number] = i
		v.Buses = append(v.Buses, data.Bus{Row: data.Row{Index: i + 1, Pos: b.Pos}, Number: b.Number, Area: b.Area, KV: b.KV, Angle: radians(b.Va)})
	}
	live := func(bus int) bool {
		return raw.Buses[v.busAt[bus]].Type != psse.Isolated || v.Rules.Keeps(referencemodel.DefectIsolatedBus)
	}
	for i, l := range raw.Loads {
		if l.InService && (l.CurrentP != 0 || l.AdmittanceP != 0) {
			v.Warnings.Warnf(l.Pos, "only the constant-power part of the load at bus %d is used", l.Bus)
		}
		v.Loads = append(v.Loads, data.Load{Row: data.Row{Index: i + 1, Pos: l.Pos}, Bus: v.busAt[l.Bus], ID: l.ID,
			InService: l.InService && live(l.Bus), MW: l.P})
	}
	for i, g := range raw.Generators {
		v.Units = append(v.Units, data.Unit{Row: data.Row{Index: i + 1, Pos: g.Pos}, Bus: v.busAt[g.Bus], ID: g.ID,
			On: g.InService && live(g.Bus), Initial: g.P, Max: g.Pmax, Min: g.Pmin})
	}
	for _, b := range raw.Branches {
		b.InService = b.InService && live(b.From) && live(b.To)
		v.addBranch(b, raw.BaseMVA)
	}
	return raw
}

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

// addBranch folds the tap ratio and the MVA base into the reactance, as the .dat file has no place for them.
func (v *converter) addBranch(b psse.Branch, baseMVA float64) {
	made := data.Branch{Row: data.Row{Index: len(v.Branches) + 1, Pos: b.Pos}, From: v.busAt[b.From], To: v.busAt[b.To],
		ID: b.ID, InService: b.InService, R: b.R, X: b.X, Shift: radians(b.Shift), RateA: b.Rates[0], RateB: b.Rates[1], RateC: b.Rates[2]}
	if scale := cmp.Or(b.Tap, 1) * data.BaseMVA / baseMVA; scale != 1 && !v.Rules.Keeps(referencemodel.DefectTapsIgnored) {
		made.R, made.X = made.R*data.BaseMVA/baseMVA, made.X*scale
	}
	if math.Abs(made.X) < 0.5*math.Pow10(-datfile.Decimals) {
		v.Warnings.Warnf(b.Pos, "branch %d has no reactance; using %g", made.Index, data.LeastReactance)
		made.X = data.LeastReactance
	}
	spread := v.Buses[made.From].Angle - v.Buses[made.To].Angle
	if made.Shift != 0 || !made.InService {
		kept := v.Rules.Has(referencemodel.DefectInitialFlow)
		if v.Kind == data.Real { // A generic case does not use the initial flow.
			v.Rules.Keeps(referencemodel.DefectInitialFlow)
		}
		if !kept && made.InService {
			spread -= made.Shift
		} else if !kept {
			spread = 0
		}
	}
	made.InitialFlow = data.BaseMVA * spread / made.X
	if v.Rules.Has(referencemodel.DefectTapsIgnored) { // The original solves with what it has printed.
		made.X, _ = strconv.ParseFloat(strconv.FormatFloat(made.X, 'f', datfile.Decimals, 64), 64)
	}
	v.Branches = append(v.Branches, made)
}
