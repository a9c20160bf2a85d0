package explain

import "fmt"

// An area is a set of buses that lines of any kind connect, with what lies in it.
type area struct {
	buses, units, renewables, loads, stores, dcLines []int
}

// areas returns the areas, and the index among them of each bus's.
func (s *study) areas() (areas []area, areaOf []int) {
	root := make([]int, len(s.Buses))
	for b := range root {
		root[b] = b
	}
	find := func(b int) int {
		for root[b] != b {
			b, root[b] = root[b], root[root[b]]
		}
		return b
	}
	for i := range s.Lines {
		if l := &s.Lines[i]; l.Controllable || l.Susceptance != 0 {
			from, to := find(l.From), find(l.To)
			root[max(from, to)] = min(from, to)
		}
	}
	areaOf = make([]int, len(s.Buses))
	in := func(bus int) *area { return &areas[areaOf[bus]] }
	for b := range s.Buses {
		if areaOf[b] = areaOf[find(b)]; root[b] == b {
			areaOf[b], areas = len(areas), append(areas, area{})
		}
		in(b).buses = append(in(b).buses, b)
	}
	for i := range s.Units {
		in(s.Units[i].Bus).units = append(in(s.Units[i].Bus).units, i)
	}
	for i, r := range s.Renewables {
		in(r.Bus).renewables = append(in(r.Bus).renewables, i)
	}
	for i, l := range s.Loads {
		in(l.Bus).loads = append(in(l.Bus).loads, i)
	}
	for i := range s.Storage {
		in(s.Storage[i].Bus).stores = append(in(s.Storage[i].Bus).stores, i)
	}
	for i := range s.Lines {
		if l := &s.Lines[i]; l.DC != nil {
			in(l.From).dcLines = append(in(l.From).dcLines, i)
		}
	}
	return areas, areaOf
}

func (s *span) add(factor float64, other span) {
	if factor == 0 { // The other may be infinite.
		return
	}
	if factor < 0 {
		other.low, other.high = other.high, other.low
	}
	s.low, s.high = s.low+factor*other.low, s.high+factor*other.high
}

func (s *study) renewable(i, t int) span {
	return span{s.Renewables[i].Min.At(t), s.Renewables[i].Max.At(t)}
}

func (s *study) flexible(i, t int) span {
	points := s.Loads[i].Benefit(t)
	return span{points[0].Power, points[len(points)-1].Power}
}

// balance returns what an area can supply and what it can consume in period t.
func (s *study) balance(a *area, t int) (supply, load span) {
	for _, g := range a.units {
		supply.add(1, s.reach[g].at(t).output())
		supply.add(1, s.reach[g].switching(t))
	}
	load = s.losses(a, t)
	for _, i := range a.renewables {
		supply.add(1, s.renewable(i, t))
	}
	for _, i := range a.stores {
		supply.high += s.Storage[i].Discharge.Max.At(t)
		load.high += s.Storage[i].Charge.Max.At(t)
	}
	for _, b := range a.buses {
		load.add(s.Buses[b].Load.At(t), span{1, 1})
	}
	for _, i := range a.loads {
		load.add(1, s.flexible(i, t))
	}
	return supply, load
}

// shortOfLoad says why an area's supply must be below its load in period t.
func (s *study) shortOfLoad(a *area, t int) string {
	supply, load := s.balance(a, t)
	return fmt.Sprintf("at most %s can be supplied%s, but the load is %s%s",
		s.power(supply.high), s.where(a), s.power(load.low), s.heldDown(a.units, t, (*phase).output))
}

// overLoad says why an area's supply must be above its load in period t.
func (s *study) overLoad(a *area, t int) string {
	supply, load := s.balance(a, t)
	forced, renewables := 0.0, ""
	for _, i := range a.renewables {
		forced += s.renewable(i, t).low
	}
	if forced > 0 {
		renewables = fmt.Sprintf("; %s of renewable output cannot be curtailed", s.power(forced))
	}
	return fmt.Sprintf("at least %s must be produced%s, but the load is only %s%s%s",
		s.power(supply.low), s.where(a), s.power(load.high), renewables, s.heldUp(a.units, t, (*phase).output))
}

func (s *study) where(a *area) string {
	switch len(a.buses) {
	case len(s.Buses):
		return ""
	case 1:
		return fmt.Sprintf(" at %s, which no line connects to another", s.bus(a.buses[0]))
	}
	return fmt.Sprintf(" in the island of %d buses that holds %s", len(a.buses), s.bus(a.buses[0]))
}
