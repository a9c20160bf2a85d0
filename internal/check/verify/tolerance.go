package verify

import "math"

// A Tolerance says how far a constraint may be missed. A check tighter than the source of the numbers stops good runs.
type Tolerance struct {
	Power    float64 // in the system's unit of power, and of energy for storage levels
	Angle    float64 // in radians
	Relative float64 // a further share of the size of the constraint's terms
	// Rounding is the most by which each power was rounded when it was printed, and AngleRounding likewise. They count
	// once for each term of a sum.
	Rounding, AngleRounding float64
}

// SolverTolerance returns the tolerance for our own results. HiGHS meets each row to 1e-7 after scaling it, and to 1e-6
// in branch and bound; a quantity here may be a sum of ten such rows. It is 10 W where power is in MW.
func SolverTolerance() Tolerance { return Tolerance{Power: 1e-5, Angle: 1e-6, Relative: 1e-7} }

const (
	// moneyAbsolute and moneyRelative allow for adding the same costs in another order, and for nothing else: reported
	// costs must be those of the reported schedule.
	moneyAbsolute, moneyRelative = 1e-6, 1e-9
	// boundSlip is the share of the cost by which a bound from an LP, met only to tolerances, may pass it.
	boundSlip = 1e-6
	// sameMinimum is how far two periods' minimum outputs may differ and be equal to RampWithReserve.
	sameMinimum = 1e-7
)

func sameMoney(a, b, size float64) bool { return math.Abs(a-b) <= moneyAbsolute+moneyRelative*size }

// A sum is a total that remembers how large its terms were and how many, on which its error depends.
type sum struct {
	total, size float64
	terms       int
}

func (s *sum) add(term float64) {
	s.total += term
	s.size += math.Abs(term)
	s.terms++
}

func sumOf(terms ...float64) (s sum) {
	for _, term := range terms {
		s.add(term)
	}
	return s
}

// margin returns how far a sum of powers may be out.
func (t Tolerance) margin(s sum) float64 {
	return t.Power + t.Relative*s.size + t.Rounding*float64(s.terms)
}
