package scuc

import (
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/search"
	"github.com/eca-solver/eca/referencemodel"
)

// Options steer a solve. The zero value is a good choice.
type Options struct {
	// Gap is the relative gap to prove, however long that takes: see [referencemodel.Gap]. Nil means 0.001, and then a
	// short try for the optimum. With no time limit either, the search ends after an effort that is counted from the
	// input, and the result is feasible if that did not prove the gap.
	Gap *float64
	// TimeLimit, if positive, ends the search for schedules. The best one is then still dispatched and verified.
	// Convex-hull prices may take as long again.
	TimeLimit time.Duration
	// Threads caps the cores in use, and 0 means all. The result does not depend on it.
	Threads int
	Network Network
	// Progress, if set, is called from one goroutine at a time when the cost or the bound improves.
	Progress func(Progress)

	// PriceRanges asks for each price's lowest and highest valid value.
	PriceRanges bool
	// Pricing is the rule that sets the prices. Empty means restricted. The schedule does not depend on it.
	Pricing referencemodel.PricingRule
	// Settle asks for [referencemodel.Result.Settlement].
	Settle bool
	// GiveUp bounds the search for a given Gap as it is bounded without one. The result is then feasible, with no warning.
	GiveUp bool
	// Memory, if set, speeds up a run of like solves.
	Memory *Memory
}

// A Memory takes from one solve to the next the grid's factors, its binding limits and the prices, where grid and
// horizon are the same. That may change which of several equally good results is returned. The zero value is ready. It
// serves one solve at a time, and the system of the last must stay as it is.
type Memory struct{ grid formulation.Memory }

// Progress is the state of a search. Cost and Gap are +Inf until there is a schedule, and Bound is -Inf until there is one.
type Progress struct{ Cost, Bound, Gap float64 }

// Network is a way of modelling the DC power flow. All give the same optimum.
type Network string

// The ways of modelling the network. The empty string means NetworkAuto.
const (
	NetworkAuto   Network = "auto"   // angles for a small system, and shift factors otherwise
	NetworkAngles Network = "angles" // a variable for each bus's angle
	NetworkPTDF   Network = "ptdf"   // shift factors, with each limit added once it is broken
)

func small(system *referencemodel.System) bool {
	return len(system.Units)*system.Periods <= 500 && len(system.Lines) <= 50
}

func (o Options) form(system *referencemodel.System) (formulation.NetworkForm, error) {
	switch o.Network {
	case NetworkAngles:
		return formulation.Angles, nil
	case NetworkPTDF:
		return formulation.ShiftFactors, nil
	case NetworkAuto, "":
		if small(system) {
			return formulation.Angles, nil
		}
		return formulation.ShiftFactors, nil
	}
	return 0, fmt.Errorf("no network form is called %q; choose auto, angles or ptdf", o.Network)
}

func (o Options) search(system *referencemodel.System) (search.Options, error) {
	options := search.Options{Gap: search.UsualGap, Threads: runtime.GOMAXPROCS(0)}
	if o.Threads > 0 {
		options.Threads = min(o.Threads, options.Threads)
	}
	if o.Gap != nil {
		options.Gap = *o.Gap
	}
	if o.Gap == nil || o.GiveUp {
		options.Effort = search.UsualEffort(len(system.Units)*system.Periods, small(system))
		if o.TimeLimit > 0 {
			options.Effort.Proof = math.MaxInt64 / 2
		}
		if o.Gap != nil {
			options.Effort.Polish = 0
		}
	}
	if !(options.Gap >= 0 && options.Gap <= 1) {
		return options, fmt.Errorf("the gap is %g, but must be from 0 to 1", options.Gap)
	}
	if o.Progress != nil {
		options.Progress = func(cost, bound, gap float64) { o.Progress(Progress{cost, bound, gap}) }
	}
	return options, nil
}
