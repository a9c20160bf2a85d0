package network

import (
	"math"
	"math/cmplx"

	"github.com/eca-solver/eca/internal/grid/sparse"
)

const (
	// mismatchTolerance is the imbalance, in per unit, below which a power flow has converged.
	mismatchTolerance = 1e-8
	// mostIterations is generous: near a solution each one doubles the correct digits.
	mostIterations = 30
	// longestStep bounds the change of an angle in radians, or of a voltage in per unit. A longer step leaves the
	// range in which the Jacobian says anything, and may land on a solution at collapsed voltages.
	longestStep = 0.5
)

// A busKind says what is unknown at a bus.
type busKind int8

const (
	loadBus    busKind = iota // angle and voltage
	voltageBus                // angle
	slackBus                  // neither
	deadBus                   // neither: nothing feeds its island
)

// Unknown 2i is the angle of bus i, and goes with its real balance. Unknown 2i+1 is its voltage, and goes with its
// reactive balance. A known one keeps its place, with a row of the identity, so that one order serves every period.
func angleAt(bus int) int   { return 2 * bus }
func voltageAt(bus int) int { return 2*bus + 1 }

func eliminationOrder(buses int, admittance []term) []int {
	pattern := make([]sparse.Entry, len(admittance))
	for i, y := range admittance {
		pattern[i] = sparse.Entry{Row: y.row, Column: y.column}
	}
	order := make([]int, 0, 2*buses)
	for _, bus := range sparse.Order(buses, pattern) {
		order = append(order, angleAt(bus), voltageAt(bus))
	}
	return order
}

// A newton is one attempt at a power flow by Newton's method in polar form (Tinney and Hart 1967).
type newton struct {
	*ACGrid
	kinds      []busKind
	wanted     []complex128 // injections, in per unit
	state      []float64    // the unknowns
	iterations int
}

func (n *newton) free(unknown int) bool {
	kind := n.kinds[unknown/2]
	return kind == loadBus || kind == voltageBus && unknown%2 == 0
}

func (n *newton) voltages() []complex128 {
	voltages := make([]complex128, len(n.kinds))
	for bus := range voltages {
		voltages[bus] = cmplx.Rect(n.state[voltageAt(bus)], n.state[angleAt(bus)])
	}
	return voltages
}

// converge moves the state to a solution, and reports whether it got there.
func (n *newton) converge() bool {
	work := make([]float64, len(n.state))
	for ; ; n.iterations++ {
		voltages := n.voltages()
		step := n.mismatch(voltages)
		worst := largest(step)
		if worst < mismatchTolerance {
			return true
		}
		if n.iterations == mostIterations || math.IsNaN(worst) {
			return false
		}
		factors, err := sparse.Factor(n.jacobian(voltages), n.order)
		if err != nil {
			return false
		}
		factors.Solve(step, work)
		length := min(1, longestStep/n.stride(step))
		for i := range step {
			n.state[i] += length * step[i]
			if i%2 == 1 && n.free(i) && n.state[i] <= 0 {
				return false
			}
		}
	}
}

// stride returns how far a step moves any voltage, or the angle across any line.
func (n *newton) stride(step []float64) (longest float64) {
	for _, y := range n.admittance {
		longest = max(longest, math.Abs(step[angleAt(y.row)]-step[angleAt(y.column)]), math.Abs(step[voltageAt(y.row)]))
	}
	return longest
}

func largest(values []float64) (size float64) {
	for _, value := range values {
		size = max(size, math.Abs(value))
	}
	return size
}

func (n *newton) mismatch(voltages []complex128) []float64 {
	mismatch := make([]float64, len(n.state))
	for bus, power := range n.injections(voltages) {
		if n.free(angleAt(bus)) {
			mismatch[angleAt(bus)] = real(n.wanted[bus] - power)
		}
		if n.free(voltageAt(bus)) {
			mismatch[voltageAt(bus)] = imag(n.wanted[bus] - power)
		}
	}
	return mismatch
}

// jacobian differentiates the injections. Each is a sum of terms s = V[i]·conj(Y[i,k]·V[k]), for which
//
//	∂s/∂θ[i] = j·s,   ∂s/∂θ[k] = −j·s,   ∂s/∂|V[i]| = s/|V[i]|,   ∂s/∂|V[k]| = s/|V[k]|
func (n *newton) jacobian(voltages []complex128) []sparse.Entry {
	entries := make([]sparse.Entry, 0, 6*len(n.admittance))
	add := func(bus, unknown int, slope complex128) {
		if n.free(unknown) && n.free(angleAt(bus)) {
			entries = append(entries, sparse.Entry{Row: angleAt(bus), Column: unknown, Value: real(slope)})
		}
		if n.free(unknown) && n.free(voltageAt(bus)) {
			entries = append(entries, sparse.Entry{Row: voltageAt(bus), Column: unknown, Value: imag(slope)})
		}
	}
	for _, y := range n.admittance {
		s := voltages[y.row] * cmplx.Conj(y.value*voltages[y.column])
		if y.row != y.column {
			add(y.row, angleAt(y.row), 1i*s)
			add(y.row, angleAt(y.column), -1i*s)
		}
		add(y.row, voltageAt(y.row), s/complex(n.state[voltageAt(y.row)], 0))
		add(y.row, voltageAt(y.column), s/complex(n.state[voltageAt(y.column)], 0))
	}
	for unknown := range n.state {
		if !n.free(unknown) {
			entries = append(entries, sparse.Entry{Row: unknown, Column: unknown, Value: 1})
		}
	}
	return entries
}
