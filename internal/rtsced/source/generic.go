package source

import (
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/psse"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

func (v *converter) convertGeneric() {
	network, costs := v.config.Open(config.RawKey(data.Generic)), v.config.Open("costCurveOutputFileNameGC")
	energyRamps, spinRamps := v.config.Open("costCurveMultiRampFileNameGC"), v.config.Open("costCurveSpinRampFileNameGC")
	if v.config.Err() != nil || v.readNetwork(network) == nil {
		return
	}
	unitsAt := make([][]int, len(v.Buses))
	for g, u := range v.Units {
		unitsAt[u.Bus] = append(unitsAt[u.Bus], g)
	}
	v.readCosts(costs, unitsAt)
	if len(v.Segments) == 0 && !v.report.Failed() {
		v.report.Errorf(textfile.Pos{File: costs.Name}, "no generator of the raw file has a cost curve here, so none could be dispatched")
	}
	energy, spin := v.readRamps(energyRamps, unitsAt), v.readRamps(spinRamps, unitsAt)
	for g := range v.Units {
		v.Units[g].EnergyRamp, v.Units[g].SpinRamp = energy[g], spin[g]
	}
}

// findUnits returns the units that a row's first two columns name: one, unless the raw file repeats an id.
func (v *converter) findUnits(r row, unitsAt [][]int) (found []int) {
	number, err := r.cell(0).Int()
	bus, known := v.busAt[number]
	switch {
	case err != nil:
		v.report.Errorf(r.pos(), "expected a bus number, found %s", textfile.Quote(r.text(0)))
		return nil
	case !known:
		v.report.Errorf(r.pos(), "bus %d is not in the raw file", number)
		return nil
	}
	for _, g := range unitsAt[bus] {
		if psse.IDsMatch(v.Units[g].ID, r.text(1)) {
			found = append(found, g)
		}
	}
	if len(found) == 0 {
		v.Warnings.Warnf(r.pos(), "the raw file has no generator %s at bus %d; the row is skipped", textfile.Clip(r.text(1)), number)
	}
	return found
}

// readCosts reads rows of bus, id, schedule, segment, MW and price. MW counts from 0 over a unit's consecutive rows.
func (v *converter) readCosts(file *textfile.File, unitsAt [][]int) {
	const headingLines = 3
	previous, number, end := -1, 0, 0.0
	for i, r := range v.rows(file, headingLines, 0) {
		units := v.findUnits(r, unitsAt)
		if len(units) == 0 {
			continue
		}
		g, mw := units[0], r.number(4, "the MW")
		if r.text(6) != "" {
			v.Warnings.Warnf(r.cell(6).Pos, "a row of costs has six columns; the rest is not read")
		}
		if g != previous {
			if v.Units[g].Offered {
				v.Warnings.Warnf(r.pos(), "generator %d already has a cost curve; this one is added to it", v.Units[g].Index)
			}
			previous, number, end, v.Units[g].Offered = g, 0, 0, true
		}
		if mw < end {
			v.Warnings.Warnf(r.cell(4).Pos, "the curve goes back from %g to %g MW; the segment gets a breadth of 0", end, mw)
		}
		number++
		v.Segments = append(v.Segments, data.Segment{Row: data.Row{Index: i + 1, Pos: r.pos()}, Unit: g, Number: number,
			Breadth: max(0, mw-end), Price: r.number(5, "the price")})
		end = mw
	}
}

// readRamps reads rows of bus, id and pairs of MW and rate. A unit gets the first rate whose MW is above its output.
func (v *converter) readRamps(file *textfile.File, unitsAt [][]int) []float64 {
	const headingLines = 4
	rates, found := make([]float64, len(v.Units)), make([]bool, len(v.Units))
	for _, r := range v.rows(file, headingLines, 0) {
		steps := r.steps(2, "the ramp rate")
		for _, g := range v.findUnits(r, unitsAt) {
			for _, s := range steps {
				if !found[g] && v.Units[g].Initial < s.mw {
					rates[g], found[g] = s.value, true
				}
			}
		}
	}
	for g, u := range v.Units {
		if u.On && u.Offered && !found[g] {
			v.Warnings.Warnf(textfile.Pos{File: file.Name}, "generator %d has no ramp rate at its output of %g MW; using 0", u.Index, u.Initial)
		}
	}
	return rates
}
