package milp

// A Switch is a binary column that costs nothing, and only keeps two amounts from being positive together. Where one of
// them is 0, a point is as good as whole in it.
type Switch struct {
	Col Col
	// On may be positive if the column is 1, and Off if it is 0.
	On, Off Expr
}

// A Bank is the switches of one thing, with the columns that count them.
type Bank struct {
	Switches []Switch
	Counts   []Col
}

// At returns the value that would do for the switch at x, if there is one.
func (s *Switch) At(x []float64) (on, found bool) {
	const nothing = 1e-9
	switch onUsed, offUsed := s.On.At(x) > nothing, s.Off.At(x) > nothing; {
	case onUsed != offUsed:
		return onUsed, true
	case onUsed:
		return x[s.Col] > 0.5, false
	}
	return x[s.Col] > 0.5, true
}
