package search

import "math"

// UsualGap is what a search proves when no gap is asked for.
const UsualGap = 0.001

// An Effort is the work that searches have left, in the units of the simplex method's count of its arithmetic.
type Effort struct {
	Proof  int64 // in all
	Polish int64 // once the gap is proved
}

// second is about the work that one core of a recent machine does in that time.
const second = 300_000_000

// UsualEffort returns the effort for a problem of so many unit-periods. A small one, whose optimum is nearly always in
// reach, may spend all of it on that.
func UsualEffort(size int, small bool) *Effort {
	const amesSize = 2400
	proof := int64(45 * second * min(max(1, math.Sqrt(float64(size)/amesSize)), 6))
	if small {
		return &Effort{Proof: proof, Polish: proof}
	}
	return &Effort{Proof: proof, Polish: second}
}

// rootWork is about what the relaxation of the whole domain would take, judged by the latest one.
func (s *state) rootWork() int64 {
	growth := max(1, float64(s.domain.Open())/float64(1+s.relaxOpen))
	return int64(float64(s.relaxWork) * growth * math.Sqrt(growth))
}

// worthPolishing reports whether the effort buys the root of a tree and a few relaxations like the latest, without
// which nothing would come of it.
func (s *state) worthPolishing() bool {
	const perChoice = 50_000 // for a root, however easy the core was
	return s.effort.Polish >= max(8*s.relaxWork, s.rootWork(), perChoice*int64(s.domain.Open()))
}

// spend counts work, which is polish if the gap that was asked for is already proved.
func (s *state) spend(work int64) {
	if s.work, s.effort.Proof = s.work+work, s.effort.Proof-work; s.proves(s.options.Gap) {
		s.effort.Polish -= work
	}
}

// left returns how much more work may be done.
func (s *state) left() int64 {
	if s.proves(s.options.Gap) {
		return min(s.effort.Proof, s.effort.Polish)
	}
	return s.effort.Proof
}
