package referencemodel

// A Limit is a linear constraint of the user's own, such as an interface, an emission cap, an energy budget, a floor on
// inertia or a nomogram. It holds in each of its windows:
//
//	Min <= shortfall − excess + Σ over the window's periods and the terms of Weight·quantity <= Max    (S7)
type Limit struct {
	Name  string
	Terms []Term
	// Span is the number of periods in a window. Windows follow each other from the first period, and the last may be
	// cut short. 0 counts as 1, and Periods or more makes one window of the whole horizon.
	Span int

	// These go by period, like any series. A window takes them, and its dispatch weight, from its first period.
	Min, Max Series // empty or infinite means none
	Slack    Slack  // prices a miss on either side
}

// A Window is the periods from First up to End, which is left out.
type Window struct{ First, End int }

// Windows returns the limit's windows in a horizon.
func (l *Limit) Windows(periods int) []Window {
	span := max(1, l.Span)
	windows := make([]Window, 0, (periods+span-1)/span)
	for first := 0; first < periods; first += span {
		windows = append(windows, Window{First: first, End: min(first+span, periods)})
	}
	return windows
}

// A Term is one part of a limit's sum.
type Term struct {
	Quantity Quantity
	Index    int    // in the list of the system that the quantity belongs to
	Weight   Series // empty means 1
}

// A Quantity is something that a limit can count in each period.
type Quantity int8

// The quantities, in the units of the [Dispatch].
const (
	UnitOutput    Quantity = iota // switching power included
	UnitOn                        // 1 or 0
	UnitStart                     // 1 in the first period of a run that begins with a start
	UnitEmissions                 // its output times its EmissionRate
	RenewableOutput
	LoadDemand // of a flexible load
	StorageCharge
	StorageDischarge
	StorageLevel
	LineFlow // before any of System.Outages
)

// OfUnit reports whether a term's index is that of a unit.
func (q Quantity) OfUnit() bool { return q <= UnitEmissions }

// A LimitDispatch tells how one limit was met. It has a value for each window, rather than each period.
type LimitDispatch struct {
	Value             []float64 // of the sum
	Shortfall, Excess []float64 // the slack used below Min and above Max
	// Price is what raising both bounds by 1 would save, in $: positive where Max binds, and negative where Min does.
	Price []float64
}
