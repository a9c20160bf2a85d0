package fleet

import "slices"

// A Schedule says how many members of each group are on in each period.
type Schedule [][]int

// A Span is the range of counts that a group may have in a period.
type Span struct{ Min, Max int }

// Fixed reports whether only one count is left.
func (s Span) Fixed() bool { return s.Min == s.Max }

// A Domain is a set of schedules: a span for each group and period.
type Domain [][]Span

// Domain returns the counts that the units' own rules leave open.
func (f *Fleet) Domain() Domain {
	d := make(Domain, len(f.Groups))
	for i, g := range f.Groups {
		d[i] = make([]Span, f.Periods)
		for t, state := range g.States {
			if !state.CanBeOff {
				d[i][t].Min = g.Size()
			}
			if state.CanBeOn {
				d[i][t].Max = g.Size()
			}
		}
	}
	return d
}

// Domain returns the set that holds only this schedule.
func (s Schedule) Domain() Domain {
	d := make(Domain, len(s))
	for g, counts := range s {
		d[g] = make([]Span, len(counts))
		for t, n := range counts {
			d[g][t] = Span{n, n}
		}
	}
	return d
}

// Clone returns a copy.
func (d Domain) Clone() Domain {
	clone := make(Domain, len(d))
	for g := range d {
		clone[g] = slices.Clone(d[g])
	}
	return clone
}

// Open returns the number of spans that are not fixed.
func (d Domain) Open() int {
	open := 0
	for _, spans := range d {
		for _, span := range spans {
			if !span.Fixed() {
				open++
			}
		}
	}
	return open
}

// Share turns counts into a commitment for each unit. It always switches the members that have waited longest, which
// meets the minimum times whenever the counts do.
func (f *Fleet) Share(schedule Schedule) [][]bool {
	units := 0
	for _, g := range f.Groups {
		units += g.Size()
	}
	on := make([][]bool, units)
	for i, g := range f.Groups {
		// The members that are on are those from position first to first+count on a ring.
		size, first, count := g.Size(), 0, 0
		if g.InitiallyOn {
			count = size
		}
		for _, unit := range g.Members {
			on[unit] = make([]bool, f.Periods)
		}
		for t, n := range schedule[i] {
			first, count = first+max(0, count-n), n
			for k := range count {
				on[g.Members[(first+k)%size]][t] = true
			}
		}
	}
	return on
}

// Fewest returns the schedule with the lowest count everywhere, which is the only one if no span is open.
func (d Domain) Fewest() Schedule {
	s := make(Schedule, len(d))
	for g, spans := range d {
		s[g] = make([]int, len(spans))
		for t, span := range spans {
			s[g][t] = span.Min
		}
	}
	return s
}

// Prolong returns the schedule in which each unit follows its commitment and then stays as it is, or nil if some unit
// may not.
func (f *Fleet) Prolong(on [][]bool) Schedule {
	schedule := make(Schedule, len(f.Groups))
	for i, g := range f.Groups {
		schedule[i] = make([]int, f.Periods)
		for _, unit := range g.Members {
			for t, state := range g.States {
				isOn := on[unit][min(t, len(on[unit])-1)]
				if isOn && !state.CanBeOn || !isOn && !state.CanBeOff {
					return nil
				}
				if isOn {
					schedule[i][t]++
				}
			}
		}
	}
	return schedule
}
