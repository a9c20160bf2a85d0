package simplex

import "math"

// A candidate is a variable whose reduced cost would change sign at a dual step of ratio.
type candidate struct {
	ratio, size float64
	variable    int32
}

// ratioTest takes the longest dual step that pays, passing the variables that can flip to their other bound. It returns
// the entering variable, which is -1 if the step has no end, and the rise of the objective. Excess is how far the leaving
// variable is out of bounds.
func (lp *LP) ratioTest(side, excess float64) (entering candidate, gain float64) {
	heap := lp.candidates[:0]
	// No step passes a variable whose own range would use up the excess, so dearer ones need not be sorted.
	furthest := math.Inf(1)
	for _, e := range lp.tableau {
		direction := float64(lp.direction[e.at])
		size := side * direction * e.value
		if room := direction * lp.reduced[e.at]; size > leastPivot && room <= furthest*size {
			heap = append(heap, candidate{room / size, size, e.at})
			if reach := (room + dualTolerance) / size; reach < furthest && size*lp.width(e.at) >= excess {
				furthest = reach
			}
		}
	}
	lp.arithmetic += int64(8 * len(heap))
	lp.candidates, lp.passed = heap, lp.passed[:0]
	for i := len(heap)/2 - 1; i >= 0; i-- {
		siftDown(heap, i)
	}
	for slope := excess; ; heap = pop(heap) {
		if len(heap) == 0 {
			return candidate{variable: -1}, 0
		}
		if slope -= heap[0].size * lp.width(heap[0].variable); slope <= primalTolerance/2 {
			break
		}
		lp.passed = append(lp.passed, heap[0])
	}
	chosen := lp.steadiest(heap)
	step := max(0, chosen.ratio)
	gain = step * excess
	for _, c := range lp.passed {
		gain -= (step - c.ratio) * c.size * lp.width(c.variable)
	}
	return chosen, gain
}

func (lp *LP) width(j int32) float64 { return lp.upper[j] - lp.lower[j] }

// steadiest picks the largest pivot among the ties (Harris, 1973), or goes back to a passed one if that is far larger.
func (lp *LP) steadiest(heap []candidate) candidate {
	chosen, limit := heap[0], math.Inf(1)
	for ; len(heap) > 0 && heap[0].ratio <= limit; heap = pop(heap) {
		limit = min(limit, heap[0].ratio+dualTolerance/heap[0].size)
		if heap[0].size > chosen.size {
			chosen = heap[0]
		}
	}
	const small, muchLarger = 1e-3, 100
	if chosen.size < small {
		for i := len(lp.passed) - 1; i >= 0; i-- {
			if lp.passed[i].size > muchLarger*chosen.size {
				chosen, lp.passed = lp.passed[i], lp.passed[:i]
				break
			}
		}
	}
	return chosen
}

func pop(heap []candidate) []candidate {
	last := len(heap) - 1
	heap[0] = heap[last]
	siftDown(heap[:last], 0)
	return heap[:last]
}

// siftDown is written out because container/heap's calls through an interface would double the time of a ratio test.
func siftDown(heap []candidate, i int) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].ratio < heap[child].ratio {
			child++
		}
		if heap[i].ratio <= heap[child].ratio {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}
