package dual

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/selfschedule"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A block is a part of a unit or store that only the trades tie to the rest of a model. HiGHS finds its best response,
// which is slower than the dynamic program, but exact whatever its rows are.
type block struct {
	owner   formulation.Owner
	cols    []milp.Col
	rows    []milp.Row
	program milp.Model
	sales   [][]sale // by column of the program
}

// A sale is an amount in one row of a model.
type sale struct {
	row    milp.Row
	amount float64
}

var errNoResponse = errors.New("internal error: a unit or store has no best response to the prices")

// divide returns the problem of the groups whose best response the dynamic program finds exactly, and that of the others.
func divide(p *formulation.Problem) (planned, others *formulation.Problem) {
	var easy, hard []*fleet.Group
	for _, g := range p.Fleet.Groups {
		if selfschedule.Exact(g) {
			easy = append(easy, g)
		} else {
			hard = append(hard, g)
		}
	}
	return p.Only(easy), p.Only(hard)
}

// blocksOf splits the units and stores of a model with pools.
func blocksOf(m *formulation.Model) (blocks []*block) {
	traded, root := make([]bool, m.Rows()), make([]milp.Col, m.Cols())
	for _, row := range m.Trades() {
		traded[row] = true
	}
	for col := range root {
		root[col] = milp.Col(col)
	}
	find := func(col milp.Col) milp.Col {
		for ; root[col] != col; col = root[col] {
			root[col] = root[root[col]]
		}
		return col
	}
	for row, isTrade := range traded {
		cols, _ := m.Entries(milp.Row(row))
		for i := 1; i < len(cols) && !isTrade; i++ {
			root[find(cols[i])] = find(cols[0])
		}
	}
	of, place := make([]*block, m.Cols()), make([]milp.Col, m.Cols())
	for col, owner := range m.Owners() {
		if top := find(milp.Col(col)); owner != formulation.Nobody && of[top] == nil {
			of[top] = &block{owner: owner}
			blocks = append(blocks, of[top])
		}
	}
	for col := range of {
		if b := of[find(milp.Col(col))]; b != nil {
			of[col], place[col] = b, b.program.Continuous(m.Lower[col], m.Upper[col], m.Cost[col])
			b.cols, b.sales, b.program.Integer[place[col]] = append(b.cols, milp.Col(col)), append(b.sales, nil), m.Integer[col]
		}
	}
	for row, isTrade := range traded {
		cols, coefs := m.Entries(milp.Row(row))
		for i, col := range cols {
			if b := of[col]; b != nil && isTrade {
				b.sales[place[col]] = append(b.sales[place[col]], sale{milp.Row(row), coefs[i]})
			} else if b != nil {
				b.program.Row().Add(coefs[i], place[col])
			}
		}
		if !isTrade && len(cols) > 0 && of[cols[0]] != nil {
			b := of[cols[0]]
			b.rows = append(b.rows, milp.Row(row))
			b.program.Row().Between(m.RowLower[row], m.RowUpper[row])
		}
	}
	return blocks
}

// An answer is a block's best response: its least cost less earnings, and the values of its columns.
type answer struct {
	loss float64
	x    []float64
}

// askBlocks returns the blocks' answers to the duals.
func askBlocks(ctx context.Context, blocks []*block, duals []float64, threads int) ([]answer, error) {
	answers, errs := make([]answer, len(blocks)), make([]error, len(blocks))
	parallel.Do(threads, len(blocks), func(int) func(int) {
		return func(i int) { answers[i], errs[i] = blocks[i].respond(ctx, duals) }
	})
	return answers, cmp.Or(errs...)
}

// respond tries the relaxation first, which is most often whole.
func (b *block) respond(ctx context.Context, duals []float64) (answer, error) {
	priced := b.program
	priced.Cost = slices.Clone(priced.Cost)
	for col, sales := range b.sales {
		for _, s := range sales {
			priced.Cost[col] -= duals[s.row] * s.amount
		}
	}
	solution, err := highs.Solve(ctx, &priced, highs.Options{Relax: true, NoPresolve: true})
	if err == nil && solution.Status == highs.Optimal && b.fractional(solution.Values) {
		solution, err = highs.Solve(ctx, &priced, highs.Options{Lean: true})
	}
	if err != nil {
		return answer{}, err
	}
	if solution.Status != highs.Optimal {
		return answer{}, errNoResponse
	}
	return answer{priced.Objective(solution.Values), solution.Values}, nil
}

// whole is how far from a whole number a choice may be, by rounding.
const whole = 1e-9

func (b *block) fractional(x []float64) bool {
	for col, integer := range b.program.Integer {
		if integer && math.Abs(x[col]-math.Round(x[col])) > whole {
			return true
		}
	}
	return false
}

// attains reports whether the block can do what it does in x, with whole choices.
func (b *block) attains(ctx context.Context, x []float64) (bool, error) {
	held, own := b.program, make([]float64, len(b.cols))
	held.Lower, held.Upper = slices.Clone(held.Lower), slices.Clone(held.Upper)
	for k, col := range b.cols {
		if own[k] = x[col]; len(b.sales[k]) > 0 {
			held.Lower[k], held.Upper[k] = x[col], x[col]
		}
	}
	if !b.fractional(own) {
		return true, nil
	}
	cost := held.Objective(own)
	solution, err := highs.Solve(ctx, &held, highs.Options{TrustInfeasible: true, Lean: true})
	return err == nil && solution.Objective <= cost+whole*(1+math.Abs(cost)), err
}
