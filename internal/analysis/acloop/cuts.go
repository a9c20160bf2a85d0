package acloop

import (
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// margin is the share of a rating that a cut leaves free. Without it the flows would approach the rating from above
// and never get there.
const margin = 1e-3

// A cut is a new limit on DC flow.
type cut struct {
	place
	limit float64
}

// cuts lowers each overloaded line's DC flow by the real power that the line must shed, its reactive power being as it is.
func (l *loop) cuts(result *referencemodel.Result, check *referencemodel.ACCheck) []cut {
	var cuts []cut
	for t := range check.Periods {
		flow := &check.Periods[t]
		for _, line := range flow.Overloaded {
			if l.system.Lines[line].Overflow.Allowed() {
				continue // a soft limit would only give way
			}
			power, aim := heavierEnd(flow, line), (1-margin)*limit(l.system, line, t)
			room := math.Sqrt(aim*aim - imag(power)*imag(power)) // NaN if reactive power alone is too much
			lowered := math.Abs(result.Scenarios[0].Lines[line].Flow[t]) - (math.Abs(real(power)) - room)
			if at := (place{line, t}); lowered > 0 && !l.hopeless[at] {
				cuts = append(cuts, cut{at, lowered})
			}
		}
	}
	return cuts
}

// tightened returns a copy of a system with the cuts made.
func tightened(system *referencemodel.System, cuts []cut) *referencemodel.System {
	copied := *system
	copied.Lines = slices.Clone(system.Lines)
	own := map[int]bool{}
	for _, c := range cuts {
		line := &copied.Lines[c.line]
		if !own[c.line] {
			own[c.line], line.Limit = true, make(referencemodel.Series, system.Periods)
			for t := range line.Limit {
				line.Limit[t] = limit(system, c.line, t)
			}
		}
		line.Limit[c.period] = c.limit
	}
	return &copied
}

// reluctance is the price of ignoring a cut, against the schedule's average cost of a unit of load.
const reluctance = 1e3

// attainable is given cuts that cannot all be met, and returns fewer: those that are met when each may be ignored at a
// high price. One line that must stay overloaded then does not keep the others from being relieved.
func (l *loop) attainable(ctx context.Context, last attempt, cuts []cut) ([]cut, error) {
	load := 0.0
	for _, bus := range l.system.Buses {
		for t := range l.system.Periods {
			load += math.Abs(bus.Load.At(t))
		}
	}
	price := reluctance * max(1, math.Abs(last.result.Objective)/max(1, load))
	elastic := tightened(last.system, cuts)
	for _, c := range cuts {
		overflow := &elastic.Lines[c.line].Overflow
		if !overflow.Allowed() {
			*overflow = referencemodel.Slack{Penalty: referencemodel.Series{price}, Limit: make(referencemodel.Series, l.system.Periods)}
		}
		overflow.Limit[c.period] = limit(last.system, c.line, c.period) - c.limit
	}
	result, err := l.solve(ctx, elastic)
	if err != nil || result.Status == referencemodel.Infeasible {
		return nil, err
	}
	var met []cut
	for _, c := range cuts {
		if result.Scenarios[0].Lines[c.line].Overflow[c.period] > overloadTolerance*c.limit {
			l.hopeless[c.place] = true
		} else {
			met = append(met, c)
		}
	}
	if len(met) == len(cuts) {
		return nil, nil // they miss by less than can be measured
	}
	return met, nil
}
