package convert

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

// addBuses puts the reference bus first, where the model expects it.
func (b *datBuilder) addBuses() {
	buses, names := b.system.Buses, restate.Names{}
	if shortage := buses[0].Shortage; shortage.Allowed() && slices.Max(shortage.Penalty) > 0 {
		b.data.MismatchPenalty = slices.Max(shortage.Penalty)
	}
	first := max(0, slices.IndexFunc(buses, func(bus rm.Bus) bool { return bus.Reference }))
	b.data.Buses, b.busAt = make([]refdat.Bus, len(buses)), make([]int, len(buses))
	for i, bus := range buses {
		if i < first {
			b.busAt[i] = i + 1
		} else if i > first {
			b.busAt[i] = i
		}
		b.data.Buses[b.busAt[i]] = refdat.Bus{Name: names.Unique(bus.Name), Demand: b.series(bus.Load)}
		b.losses.Note(!b.isMismatch(bus.Shortage) || !b.isMismatch(bus.Surplus), "",
			fmt.Sprintf("any bus can shed load or dump power, at a LoadMismatchPenalty of %g", b.data.MismatchPenalty))
	}
}

func (b *datBuilder) addLines() {
	unlimited := b.allPower()
	for _, line := range b.system.Lines {
		note := func(condition bool, effect string) { b.losses.Note(condition, line.Name, effect) }
		note(line.Controllable, "lines with a controllable flow are left out")
		note(line.Susceptance < 0 && !line.Controllable, "lines with a negative reactance are left out")
		if line.Controllable || line.Susceptance <= 0 || line.From == line.To {
			continue
		}
		limits := restate.OverPeriods(b.system, func(t int) float64 { return line.Limit.Or(t, math.Inf(1)) })
		limit := slices.Min(limits)
		note(slices.Max(limits) > limit, "line limits that vary by period are at their lowest")
		note(line.Overflow.Allowed() && limit < unlimited, "penalties for overflow are left out: line limits are hard")
		note(line.Shift != 0, "phase shifts are left out")
		note(line.AngleSpread != nil, "limits on angle differences are left out")
		if math.IsInf(limit, 1) {
			limit = unlimited
		}
		b.data.Lines = append(b.data.Lines, refdat.Line{
			Name: line.Name, From: b.busAt[line.From], To: b.busAt[line.To], Limit: limit, Reactance: 1 / line.Susceptance,
		})
	}
	b.losses.Note(len(b.system.Outages) > 0, "", "outages and emergency limits are left out: --contingencies all secures every line at its normal limit")
	if b.system.AngleLimit == 0 {
		b.keepAnglesFree(unlimited)
	}
}

// allPower returns more than any line can carry: a flow never exceeds all that is injected.
func (b *datBuilder) allPower() float64 {
	total := 1.0
	for _, bus := range b.system.Buses {
		load := b.series(bus.Load)
		total += max(slices.Max(load), -slices.Min(load))
	}
	for _, store := range b.system.Storage {
		total += slices.Max(b.series(store.Charge.Max))
	}
	return math.Ceil(total)
}

// keepAnglesFree scales the reactances, of which only the ratios matter, so that eq. (7) cannot bind. A bus's angle is
// at most the shortest path to it, where a line is as long as its reactance times its limit.
func (b *datBuilder) keepAnglesFree(unlimited float64) {
	const angleLimit = 3.14
	reach := slices.Repeat([]float64{math.Inf(1)}, len(b.data.Buses))
	linesAt := make([][]refdat.Line, len(reach))
	for _, line := range b.data.Lines {
		linesAt[line.From], linesAt[line.To] = append(linesAt[line.From], line), append(linesAt[line.To], line)
	}
	for start := range reach {
		if !math.IsInf(reach[start], 1) {
			continue
		}
		reach[start] = 0
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, line := range linesAt[queue[0]] {
				other := line.From + line.To - queue[0]
				if length := reach[queue[0]] + line.Reactance*min(line.Limit, unlimited); length < reach[other] {
					reach[other], queue = length, append(queue, other)
				}
			}
		}
	}
	farthest := slices.Max(reach)
	if farthest <= angleLimit {
		return
	}
	scale := math.Pow(10, math.Ceil(math.Log10(farthest/angleLimit)))
	for i := range b.data.Lines {
		b.data.Lines[i].Reactance /= scale
	}
	b.notes.Note(true, "", fmt.Sprintf("reactances, and so angles, are divided by %g, so that the model's limit on angles cannot bind", scale))
}
