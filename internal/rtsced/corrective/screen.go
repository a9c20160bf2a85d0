package corrective

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"
)

// A span is a unit's output in the last solution, and the range that it can reach at no further penalty.
type span struct{ low, output, high float64 }

func (m *master) spans() []span {
	x := m.solution.Values
	spans := make([]span, len(m.Units))
	for g, u := range m.Units {
		output := u.Output.At(x)
		spans[g] = span{output, output, output}
		if !u.Fixed {
			reach := u.Reach + optional(u.ReachSlack).At(x)
			spans[g].low = min(output, max(output-reach, u.Min-x[u.MinSlack]))
			spans[g].high = max(output, min(output+reach, u.Max+x[u.MaxSlack]))
		}
	}
	return spans
}

// rescueAll gives each of the contingencies its verdict on the last solution.
func (m *master) rescueAll(ctx context.Context, states []*state) error {
	spans := m.spans()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, m.threads))
	for _, s := range states {
		group.Go(func() (err error) {
			s.verdict, err = m.newRescue(s, spans).run(ctx)
			return err
		})
	}
	return group.Wait()
}

// contingencies returns those that are modelled, or those that are not.
func (m *master) contingencies(modelled bool) []*state {
	return slices.DeleteFunc(slices.Clone(m.states[1:]), func(s *state) bool { return s.modelled != modelled })
}

// screen returns the worst of the contingencies outside the program that the last solution cannot survive. What is done
// for those often saves the others, so it takes a few at first, and at most as many again as there are.
func (m *master) screen(ctx context.Context) ([]*state, error) {
	const few = 8
	outside := m.contingencies(false)
	if err := m.rescueAll(ctx, outside); err != nil {
		return nil, err
	}
	inside := len(m.states) - 1 - len(outside)
	failed := slices.DeleteFunc(outside, func(s *state) bool { return s.verdict.outputs != nil })
	slices.SortStableFunc(failed, func(a, b *state) int { return cmp.Compare(b.verdict.unmet, a.verdict.unmet) })
	return failed[:min(len(failed), max(few, inside))], nil
}
