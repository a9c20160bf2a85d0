package referencemodel

// A Bus is a place where power must balance: eq. (14).
type Bus struct {
	Name     string
	Load     Series // may be negative
	Shortage Slack  // load left unserved
	Surplus  Slack  // power dumped

	// Reference fixes the bus's angle at ReferenceAngle: eq. (47). An island has at most one such bus. The angles of
	// an island with none are free to move together.
	Reference      bool
	ReferenceAngle float64 // radians
}

// A Line carries Susceptance·(θ[From] − θ[To] − Shift) from one bus to another: eq. (12).
type Line struct {
	Name        string
	From, To    int
	Susceptance float64 // power per radian; with 0 the line carries nothing and joins nothing
	Shift       float64 // radians
	// Controllable makes the flow a free choice within Limit, unrelated to the angles.
	Controllable bool

	Limit          Series // on the flow in either direction, eq. (13); empty or infinite means none
	EmergencyLimit Series // likewise, after any outage
	// Overflow is one amount for each period by which both limits are widened.
	Overflow Slack
	// AngleSpread, if set, is a hard limit on θ[From] − θ[To] with all lines in service, in radians.
	AngleSpread *Range
}

// IsTie reports whether the line has no reactance: it fixes the angle across it, and carries whatever that takes.
func (l *Line) IsTie() bool {
	return l.Controllable && l.AngleSpread != nil && l.AngleSpread.Min == l.AngleSpread.Max
}

// A Range is a closed interval. Either end may be infinite.
type Range struct{ Min, Max float64 }

// An Outage is the loss of one line, after which the same injections must keep every other line within its emergency
// limit. An outage that would split an island cannot be secured this way: it is skipped and reported.
type Outage struct {
	Name string
	Line int
}
