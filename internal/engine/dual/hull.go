package dual

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

const (
	// GoodGap is the gap that a climb always tries to prove.
	GoodGap = 1e-5
	// ExactGap is one that is only rounding.
	ExactGap = 1e-10
	// polish is the work up to which a climb goes on from the one to the other, and mostWork ends it at any gap, once
	// it has had leastRounds. A unit of work is a row in a pivot, of which a core does some 40 million a second.
	polish, mostWork = 400_000_000, 2_400_000_000
	// A period of the dynamic program and a column of a block are worth so much.
	periodWork, columnWork = 25, 4000
	// mostRounds ends a climb that rounding keeps from its gap.
	leastRounds, mostRounds = 100, 5000
	// The width of the box is a share of each price.
	narrowest, firstWidth, widest = 2e-3, 0.03, 1e3
)

// A Hull maximises the Lagrangian by column generation, which gives convex-hull prices. The duals of the master are
// kept in a box around the best so far (Marsten, Hogan and Blankenship, 1975). Any duals give a lower bound, and a
// master that does not lean on its box gives an upper one.
type Hull struct {
	*master
	// Lower is the Lagrangian at Best's duals, and no duals have more than Upper.
	Lower, Upper float64
	Best         *highs.Solution
	// Solved is the master's last solution, if no seller can improve on it, and nil otherwise.
	Solved *highs.Solution

	centre []float64
	walls  []milp.Col // two for each trade
	width  float64    // of the box, as a share of each price
	level  float64    // of all prices, which lets one of 0 move
	rounds int
	work   int64
}

var errMaster = errors.New("the program for convex-hull prices has no solution: look for numbers of very different sizes in the data")

// NewHull starts from a schedule of the given cost, with its prices. Close the hull when done.
func NewHull(ctx context.Context, p *formulation.Problem, dispatches []rm.Dispatch, cost float64, threads int) (*Hull, error) {
	// On a large grid a bus's slack is left out until its price calls for it, which will do if the schedule needs none.
	slack := slices.ContainsFunc(dispatches, func(d rm.Dispatch) bool {
		return slices.ContainsFunc(d.Buses, func(b rm.BusDispatch) bool { return slices.Max(b.Shortage)+slices.Max(b.Surplus) > 0 })
	})
	m, err := newMaster(p, threads, slack)
	if err != nil {
		return nil, err
	}
	h := &Hull{master: m, Lower: math.Inf(-1), Upper: cost, width: firstWidth}
	h.centre = m.solver.Model.DualsOf(dispatches)
	h.level = priceLevel(p, dispatches)
	var walls []highs.Column
	for _, row := range m.trades {
		walls = append(walls, columnOf([]sale{{row, 1}}, 0), columnOf([]sale{{row, -1}}, 0))
	}
	h.walls = m.add(walls)
	if err := m.enlist(ctx, h.centre, 0); err != nil {
		h.Close()
		return nil, err
	}
	return h, nil
}

// priceLevel returns the median size of the prices that are not 0, which a few penalties do not move.
func priceLevel(p *formulation.Problem, dispatches []rm.Dispatch) float64 {
	var sizes []float64
	for _, bus := range dispatches[0].Buses {
		for _, price := range bus.BalanceDual {
			if math.Abs(price) > 1e-6 {
				sizes = append(sizes, math.Abs(price))
			}
		}
	}
	if len(sizes) == 0 {
		_, typical := typicalPrice(p.Fleet)
		return typical
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

// Close frees the solver's memory.
func (h *Hull) Close() { h.solver.Close() }

// Model returns the master's model. Its units are not to be read.
func (h *Hull) Model() *formulation.Model { return h.solver.Model }

func (h *Hull) scale() float64 { return max(1, math.Abs(h.Upper)) }

// Climb raises the lower bound until it is exact, or within [GoodGap] once the effort for that is spent. It ends early,
// but not before it has prices, once stop says so.
func (h *Hull) Climb(ctx context.Context, stop func() bool) error {
	for h.Solved = nil; h.Best == nil || !h.spent() && !stop(); h.rounds++ {
		solution, err := h.solveInBox(ctx)
		if err != nil {
			return err
		}
		gains, err := h.ask(ctx, solution.Duals)
		if err != nil {
			return err
		}
		h.work += int64(solution.Iterations)*int64(len(solution.Duals)) + h.askingWork()
		value, promised := solution.Objective-gains, solution.Objective-h.Lower
		boxed := h.leansOnBox(solution)
		goal := ExactGap * h.scale()
		if h.work > polish {
			goal = GoodGap * h.scale() * 0.99
		}
		h.resize(value-h.Lower, promised, goal, boxed)
		if value > h.Lower {
			h.Lower, h.Best, h.centre = value, solution, solution.Duals
		}
		settled := !h.Queued()
		if boxed || !settled && (solution.Objective-h.Lower > goal || goal < GoodGap*h.scale()/2) {
			continue
		}
		tightened, err := h.tighten(ctx, solution.Values, solution.Duals)
		if err != nil {
			return err
		}
		if !tightened {
			if h.Upper = min(h.Upper, solution.Objective); settled {
				h.Solved = solution
			}
			return nil
		}
		h.width = narrowest // New sellers have one schedule each, and would let the duals stray.
	}
	return h.boundAbove(ctx)
}

func (h *Hull) spent() bool {
	return h.rounds >= mostRounds || h.rounds >= leastRounds && h.work > mostWork
}

func (h *Hull) leansOnBox(solution *highs.Solution) bool {
	return slices.ContainsFunc(h.walls, func(col milp.Col) bool { return solution.Values[col] > 1e-9 })
}

// boundAbove gets what upper bound it can from the master of a climb that was cut short.
func (h *Hull) boundAbove(ctx context.Context) error {
	h.width = widest
	solution, err := h.solveInBox(ctx)
	if err != nil || h.leansOnBox(solution) {
		return err
	}
	for _, b := range h.relaxed {
		if attains, err := b.attains(ctx, solution.Values); !attains {
			return err
		}
	}
	h.Upper = min(h.Upper, solution.Objective)
	return nil
}

func (h *Hull) askingWork() int64 {
	work := periodWork * len(h.planned.Groups) * h.planned.Periods
	for _, s := range h.sellers[len(h.planned.Groups):] {
		work += columnWork * len(s.block.cols)
	}
	return int64(work)
}

// resize widens the box after a step that kept its promise or had little to promise, and narrows it after a bad one.
func (h *Hull) resize(gained, promised, goal float64, boxed bool) {
	switch {
	case math.IsInf(promised, 1):
	case boxed && (promised <= goal/4 || !h.Queued()):
		h.width *= 4
	case boxed && gained >= promised/2:
		h.width *= 2
	case gained < -promised:
		h.width *= 0.7
	}
	h.width = min(max(h.width, narrowest), widest)
}

func (h *Hull) solveInBox(ctx context.Context) (*highs.Solution, error) {
	var costs []float64
	for _, row := range h.trades {
		room := h.width * (leastShare*h.level + math.Abs(h.centre[row]))
		costs = append(costs, h.centre[row]+room, room-h.centre[row])
	}
	h.flush()
	h.solver.SetCosts(h.walls, costs)
	solution, err := h.solver.SolveLinear(ctx)
	if err == nil && solution.Status != highs.Optimal {
		// A box that holds no prices that the network could have lets power be bought and sold without end.
		if h.width *= 4; h.width < widest {
			return h.solveInBox(ctx)
		}
		err = errMaster
	}
	h.solver.Configure(highs.Options{Relax: true, Method: highs.PrimalSimplex})
	return solution, err
}

// Program returns the master without its box, of which Solved is an optimum.
func (h *Hull) Program() *milp.Model {
	h.write()
	program := *h.solver.Model.Model
	program.Upper = slices.Clone(program.Upper)
	for _, col := range h.walls {
		program.Upper[col] = 0
	}
	return &program
}

// Doubt asks the sellers about other optimal duals of the program, and returns what they would gain. Their answers
// enter the next climb.
func (h *Hull) Doubt(ctx context.Context, duals []float64) (float64, error) { return h.ask(ctx, duals) }
