package refdat

import (
	"slices"
	"strconv"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// noBus marks a member that the file has not placed.
const noBus = -1

// loadAll fills the data, and reports whether it got far enough for checks to make sense.
func (l *loader) loadAll() bool {
	for over := range l.members {
		l.members[over] = map[string]int{}
	}
	for _, id := range []string{"Buses", "ThermalGenerators", "NumTimePeriods"} {
		if !l.origin.has(id) {
			l.report.Errorf(l.origin.pos(id), "%s is missing", id)
		}
	}
	l.Periods = l.integer("NumTimePeriods", 0, 1, textfile.MaxPeriods)
	l.loadMembers()
	l.checkSize()
	if l.report.Failed() {
		return false
	}
	l.setDefaults(scalar, 0)
	l.Pieces = l.integer("NumGeneratorCostCurvePieces", defaultPieces, 1, textfile.MaxCostSegments)
	l.StorageFlag, l.NDGFlag = l.flag("StorageFlag"), l.flag("NDGFlag")
	if hours, ok := l.origin.params["TimePeriodLength"].Get(); ok {
		l.IntegerHours = hours.Kind() == datparser.Int
	}
	if l.Prescient {
		l.loadZonalDemand()
	}
	if !l.origin.has("Demand") && !l.origin.has("DemandPerZone") {
		l.report.Warnf(l.origin.pos("Demand"), "Demand is not given, so the load is 0")
	}
	l.loadTable()
	l.loadStages()
	l.loadPlaces()
	l.loadInitialStates()
	l.loadCostPoints()
	if l.Prescient {
		l.loadPrescient()
	}
	return true
}

func (l *loader) loadMembers() {
	for _, key := range l.list(byBus, textfile.MaxBuses) {
		l.Buses = append(l.Buses, Bus{Name: key.String(), key: key})
	}
	for _, key := range l.list(byUnit, textfile.MaxUnits) {
		l.AddUnit(key.String(), noBus).key = key
	}
	for _, key := range l.list(byStore, textfile.MaxUnits) {
		l.AddStorage(key.String(), noBus).key = key
	}
	for _, key := range l.list(byZone, textfile.MaxBuses) {
		l.Zones = append(l.Zones, Zone{Name: key.String(), key: key})
	}
	for _, key := range l.renewableKeys() {
		l.Renewables = append(l.Renewables, Renewable{Name: key.String(), Bus: noBus, key: key})
	}
	for _, key := range l.list(byLine, textfile.MaxLines) {
		l.Lines = append(l.Lines, Line{Name: key.String(), key: key})
	}
	if len(l.Lines) == 0 {
		for i := range l.integer("NumTransmissionLines", 0, 0, textfile.MaxLines) {
			l.Lines = append(l.Lines, Line{Name: strconv.Itoa(i + 1)})
			l.members[byLine][l.Lines[i].Name] = i
		}
	}
	for i := range l.Lines {
		l.Lines[i].From, l.Lines[i].To = noBus, noBus
		l.setDefaults(byLine, i)
	}
}

// renewableKeys lists the non-dispatchable generators. Egret knows them only by their buses.
func (l *loader) renewableKeys() []datparser.Value {
	atBus := l.origin.sets["NondispatchableGeneratorsAtBus"]
	if atBus == nil || !l.Prescient && l.origin.has(byRenewable.String()) {
		return l.list(byRenewable, textfile.MaxUnits)
	}
	var keys []datparser.Value
	for _, entry := range atBus.Entries {
		for _, member := range entry.Members {
			if _, seen := l.members[byRenewable][member[0].String()]; !seen && l.enrol(byRenewable, member[0]) {
				keys = append(keys, member[0])
			}
		}
	}
	return keys
}

func (l *loader) checkSize() {
	units := len(l.Units) + len(l.Storage) + len(l.Renewables)
	places := max(len(l.Buses), len(l.Lines), len(l.Zones))
	if units*l.Periods > textfile.MaxUnitPeriods {
		l.report.Errorf(l.origin.pos("NumTimePeriods"), "%d units times %d periods is above the limit of %d", units, l.Periods, textfile.MaxUnitPeriods)
	}
	if places*l.Periods > textfile.MaxBusPeriods {
		l.report.Errorf(l.origin.pos("NumTimePeriods"), "%d buses or lines times %d periods is above the limit of %d", places, l.Periods, textfile.MaxBusPeriods)
	}
	if l.origin.has("NumTimePeriods") && l.Periods == 0 && !l.report.Failed() {
		l.report.Errorf(l.origin.pos("NumTimePeriods"), "NumTimePeriods has no value")
	}
}

func (l *loader) flag(id string) Flag {
	value, ok := l.origin.params[id].Get()
	switch {
	case !ok:
		return FlagUnset
	case l.boolean(id, value):
		return FlagOn
	}
	return FlagOff
}

func (l *loader) loadStages() {
	if !l.origin.has("CommitmentTimeInStage") && !l.origin.has("GenerationTimeInStage") {
		return
	}
	var known []string
	for _, member := range l.origin.sets["StageSet"].Members() {
		known = append(known, member[0].String())
		l.Stages = append(l.Stages, Stage{Name: member[0].String()})
	}
	read := func(id string, periods func(*Stage) *[]int) {
		if !l.origin.has(id) {
			return
		}
		for _, entry := range l.origin.sets[id].Entries {
			stage := entry.Index[0]
			s := slices.Index(known, stage.String())
			if s < 0 {
				l.report.Errorf(stage.Pos(), "%s names %s, which is not in StageSet%s", id, textfile.Quote(stage.String()), textfile.DidYouMean(stage.String(), known))
				continue
			}
			for _, member := range entry.Members {
				if t, ok := l.period(id, member[0]); ok {
					*periods(&l.Stages[s]) = append(*periods(&l.Stages[s]), t+1)
				}
			}
		}
	}
	read("CommitmentTimeInStage", func(s *Stage) *[]int { return &s.Commitment })
	read("GenerationTimeInStage", func(s *Stage) *[]int { return &s.Generation })
}

// loadPlaces puts units, stores and the ends of lines at their buses, and units in their zones.
func (l *loader) loadPlaces() {
	l.place(byUnit, func(i int) *int { return &l.Units[i].Bus })
	l.place(byStore, func(i int) *int { return &l.Storage[i].Bus })
	l.place(byRenewable, func(i int) *int { return &l.Renewables[i].Bus })
	l.each("BusFrom", byLine, func(i int, bus datparser.Value) { l.Lines[i].From = l.busOrNone("BusFrom", bus) })
	l.each("BusTo", byLine, func(i int, bus datparser.Value) { l.Lines[i].To = l.busOrNone("BusTo", bus) })

	zones := make([]datparser.Value, len(l.Units))
	l.each("ReserveZoneLocation", byUnit, func(g int, zone datparser.Value) { zones[g] = zone })
	for g, zone := range zones {
		if zone.Kind() == 0 || l.Prescient {
			continue
		}
		if z, ok := l.find("ReserveZoneLocation", byZone, zone); ok {
			l.Zones[z].Units = append(l.Zones[z].Units, g)
		}
	}
}

func (l *loader) busOrNone(id string, key datparser.Value) int {
	if b, ok := l.find(id, byBus, key); ok {
		return b
	}
	return noBus
}

func (l *loader) place(over index, bus func(i int) *int) {
	id := over.String() + "AtBus"
	l.eachSet(id, byBus, func(b int, members []datparser.Value) {
		for _, member := range members {
			i, ok := l.find(id, over, member)
			switch {
			case !ok:
			case *bus(i) != noBus:
				l.report.Errorf(member.Pos(), "%s is placed at both %s and %s", textfile.Clip(member.String()), l.Buses[*bus(i)].Name, l.Buses[b].Name)
			default:
				*bus(i) = b
			}
		}
	})
}

// loadInitialStates notes how each state was written, and refuses a UnitOnT0 that contradicts it.
func (l *loader) loadInitialStates() {
	l.each("UnitOnT0State", byUnit, func(g int, state datparser.Value) { l.Units[g].realState = state.Kind() == datparser.Float })
	given := make([]datparser.Value, len(l.Units))
	l.each("UnitOnT0", byUnit, func(g int, on datparser.Value) { given[g] = on })
	for g, value := range given {
		if value.Kind() == 0 {
			continue
		}
		if on, state := l.boolean("UnitOnT0", value), l.Units[g].InitialState; on && state < 0 || !on && state > 0 {
			l.report.Errorf(value.Pos(), "%s is %s, which contradicts UnitOnT0State %g; it follows from that, and can be left out",
				l.label("UnitOnT0", byUnit, g), textfile.Clip(value.Text()), state)
		}
	}
}
