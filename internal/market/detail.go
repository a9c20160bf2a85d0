package market

// A Detail tells more of one real-time step than eca's own tables do.
type Detail struct {
	Units    []UnitDetail
	Overflow []float64 // by line
	Secured  []Secured
}

// A UnitDetail is a generator's part of a [Detail].
type UnitDetail struct {
	// WasOn and Before are its state and output in the step before.
	WasOn    bool
	Before   float64
	Headroom float64
	// FixedCost is that of starting, stopping and minimum output, and VariableCost the rest.
	FixedCost, VariableCost float64
}

// Secured is a line whose limit after the loss of another has a price.
type Secured struct {
	Line, Lost     int
	Flow, Overload float64
}
