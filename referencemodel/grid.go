package referencemodel

import "slices"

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

	// SlacksFollowLoad says that the limit of Shortage rises with a load that is not negative, and that of Surplus as a
	// negative load falls. More load can then always be shed, so its price is at most the penalty.
	SlacksFollowLoad bool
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

	// EmergencyOverflow, if allowed, widens the emergency limit by an amount of its own for each outage and period.
	// Overflow then widens only Limit.
	EmergencyOverflow Slack
	// Out marks a planned outage, in which the line carries and joins nothing: one entry for each period, or one for
	// all, or none.
	Out []bool
	// DC tells more about a Controllable line.
	DC *DCLine
}

// OutIn reports whether the line has a planned outage in period t.
func (l *Line) OutIn(t int) bool { return entryAt(l.Out, t) }

// A DCLine takes its flow from the bus From, and delivers at the bus To
//
//	flow − Loss·flow − FixedLoss                                                    (S8)
//
// That is linear, as in MATPOWER, so a line with losses that runs both ways is better stated as two. The loss of the
// line in an [Outage] reroutes its flow, and leaves its losses where they were.
type DCLine struct {
	Min, Max        Series // hard bounds on the flow, besides the line's Limit; empty or infinite means none
	Loss, FixedLoss float64
	Cost            Series // $ per unit of flow and period
}

// LinesIn returns the lines as they are in period t: one that is out has neither susceptance nor control. The caller
// must not change the list, which is System.Lines itself if none is out.
func (s *System) LinesIn(t int) []Line {
	lines := s.Lines
	for i := range s.Lines {
		if l := &s.Lines[i]; l.OutIn(t) {
			if &lines[0] == &s.Lines[0] {
				lines = slices.Clone(lines)
			}
			lines[i].Susceptance, lines[i].Controllable, lines[i].AngleSpread, lines[i].DC = 0, false, nil, nil
		}
	}
	return lines
}

// Topologies sorts the periods by which lines are out in them. Lists and periods are in the order of time.
func (s *System) Topologies() [][]int {
	var changing []*Line
	for i := range s.Lines {
		if len(s.Lines[i].Out) > 1 {
			changing = append(changing, &s.Lines[i])
		}
	}
	var topologies [][]int
	for t := range s.Periods {
		k := slices.IndexFunc(topologies, func(periods []int) bool {
			return !slices.ContainsFunc(changing, func(l *Line) bool { return l.Out[t] != l.Out[periods[0]] })
		})
		if k < 0 {
			k, topologies = len(topologies), append(topologies, nil)
		}
		topologies[k] = append(topologies[k], t)
	}
	return topologies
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
