package testcase

// javaRandom is the linear congruential generator that the documentation of java.util.Random specifies.
type javaRandom uint64

const (
	javaMultiplier = 0x5DEECE66D
	javaStateBits  = 48
	javaStateMask  = 1<<javaStateBits - 1
)

func newJavaRandom(seed int32) javaRandom {
	return (javaRandom(int64(seed)) ^ javaMultiplier) & javaStateMask
}

func (r *javaRandom) next(bits int) uint64 {
	*r = (*r*javaMultiplier + 0xB) & javaStateMask
	return uint64(*r) >> (javaStateBits - bits)
}

func (r *javaRandom) fraction() float64 {
	high := r.next(26)
	return float64(high<<27+r.next(27)) / (1 << 53)
}

// drawActual picks the scenario that AMES realises when the control file names no actual load.
func drawActual(scenarios []Scenario, seed int32, generators int) *Scenario {
	random := newJavaRandom(seed)
	for range generators { // AMES first seeds each generator's learner
		random.next(32)
	}
	left := random.fraction()
	for i := range scenarios {
		if left -= scenarios[i].Probability(1); left <= 0 {
			return &scenarios[i]
		}
	}
	return &scenarios[len(scenarios)-1]
}
