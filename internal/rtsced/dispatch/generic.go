package dispatch

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/grid/outage"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/rtsced/corrective"
	"github.com/eca-solver/eca/referencemodel"
)

// genericCase is the formulation with a nodal network.
type genericCase struct {
	*builder
	grid       *outage.Grid
	coverRows  []milp.Row // the largest-unit rule, for each unit that is on
	zeroLimits bool       // whether a rating of 0 is a limit
}

func (f *genericCase) build() (err error) {
	f.addSpinningReserve()
	if f.grid, err = newGrid(f.Case); err != nil {
		return err
	}
	p := &f.problem
	p.Nodes = len(f.Buses)
	for _, load := range f.Loads { // eq. 1
		p.Loads = append(p.Loads, corrective.Load{Node: load.Bus, MW: load.Demand(), Sheddable: load.InService && load.MW >= 0})
	}
	p.OverloadPenalties = slices.Concat(slices.Repeat([]float64{f.Settings.BranchPenalty}, len(f.Branches)),
		slices.Repeat([]float64{f.Settings.InterfacePenalty}, len(f.Interfaces)))
	for _, b := range f.Branches {
		if b.InService && (b.RateA == 0 || b.RateC == 0 && len(f.Contingencies) > 0) {
			f.zeroLimits = f.Rules.Keeps(referencemodel.DefectZeroRating)
		}
	}
	intact, err := f.grid.Without(nil)
	if err != nil {
		return err
	}
	p.States = []corrective.State{{
		Network:     nodalNetwork{intact, f.Case},
		Limits:      func(element int) corrective.Limit { return f.limit(element, false) },
		ShedPenalty: f.Settings.ShedPenalty,
	}}
	for c, lost := range f.LostBranches() {
		if f.Contingencies[c].Enabled {
			if err := f.addContingency(c, lost); err != nil {
				return err
			}
		}
	}
	return nil
}

// addSpinningReserve is eq. 5's limits on reserve, and its rule that the others can replace any one unit:
//
//	total − own reserve + uncovered >= output
func (f *genericCase) addSpinningReserve() {
	total, sum := f.model.Continuous(-milp.Inf, milp.Inf, 0), milp.Expr{}
	f.coverRows = make([]milp.Row, len(f.Units))
	for g, u := range f.Units {
		if !u.On {
			continue
		}
		cols, mover := &f.units[g], &f.problem.Units[g]
		reserve := f.model.Continuous(0, milp.Inf, f.Settings.SpinningPrice)
		cols.spinning, cols.uncovered = milp.Var(reserve), milp.Var(f.slack(f.Settings.ShortfallPenalty))
		cols.overSpinRamp = f.atMost(reserve, mover.Reach, f.Settings.SpinRampPenalty)
		mover.ReachSlack = cols.overSpinRamp.Terms[0].Col
		f.addHeadroom(g, cols.spinning)
		f.coverRows[g] = f.model.Row().Add(1, total).Add(-1, reserve).Plus(1, cols.uncovered).Plus(-1, cols.output).AtLeast(0)
		sum.Add(1, cols.spinning)
	}
	f.model.Row().Plus(1, sum).Add(-1, total).Equal(0)
}

// limit is eqs. 3 and 6 of the base case, and 3 and 5 of a contingency.
func (f *genericCase) limit(element int, emergency bool) corrective.Limit {
	if element >= len(f.Branches) {
		return f.interfaceLimit(element-len(f.Branches), element)
	}
	b := &f.Branches[element]
	rating := b.RateA
	if emergency {
		rating = b.RateC
	}
	if !b.InService || rating == 0 && !f.zeroLimits {
		return unlimited()
	}
	return corrective.Limit{Lower: -rating, Upper: rating, Overload: element}
}

func (f *genericCase) addContingency(c int, lost []int) error {
	contingency := &f.Contingencies[c]
	if len(lost) == 0 {
		f.Warnings.Warnf(contingency.Pos, "contingency %d has no row in CONTINGENCYLINE, so it is the intact grid at its emergency ratings", contingency.Index)
	}
	var tied []int // lines that stay in the grid and must carry nothing
	if len(lost) > 1 && f.Rules.Keeps(referencemodel.DefectMultipleOutage) {
		lost, tied = nil, lost
	}
	state, err := f.grid.Without(lost)
	if err != nil {
		return textfile.Errorf(contingency.Pos, "in contingency %d, %v", contingency.Index, err)
	}
	skipped := f.skippedRating(c)
	f.stateOf[c] = len(f.problem.States)
	f.problem.States = append(f.problem.States, corrective.State{
		Network: nodalNetwork{state, f.Case},
		Limits: func(element int) corrective.Limit {
			if slices.Contains(tied, element) {
				return corrective.Limit{Overload: corrective.Hard}
			}
			limit := f.limit(element, true)
			if element == skipped {
				limit.Upper = milp.Inf
			}
			return limit
		},
		ShedPenalty:   f.Settings.ContingencyShedPenalty,
		ShedUnbounded: f.Rules.Has(referencemodel.DefectUnboundedShed),
	})
	return nil
}

// skippedRating returns the branch whose upper limit the legacy model leaves out of a contingency, or -1.
func (f *genericCase) skippedRating(c int) int {
	if f.Rules.Has(referencemodel.DefectSkippedRating) {
		for _, o := range f.Outages {
			if o.Index == f.Contingencies[c].Index {
				return o.Branch
			}
		}
	}
	return -1
}
