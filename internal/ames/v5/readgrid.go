package v5

import (
	"slices"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// defaultPenalty is psst's price of imbalance, in $ per unit of power and hour.
const defaultPenalty = 1e6

// scalar returns a parameter that has a single value, if the file gives it.
func (r *reader) scalar(name string) (cell, bool) {
	value, given := r.plain.Params[name].Get()
	return cell{reader: r, value: value, param: name}, given
}

// flag reports whether a switch is true or a number other than 0.
func (r *reader) flag(name string) bool {
	c, given := r.scalar(name)
	if given && c.value.Kind() == datparser.Bool {
		on, _ := c.value.Bool()
		return on
	}
	return given && c.number() != 0
}

func (r *reader) readScalars() {
	optional := func(name string, fallback float64) float64 {
		if c, given := r.scalar(name); given {
			return c.nonNegative()
		}
		return fallback
	}
	reserve := func(name string) float64 {
		c, given := r.scalar(name)
		if !given {
			r.report.Errorf(r.file, "param %s is missing; give it as a fraction of load, such as 0 or 0.05", name)
			return 0
		}
		return c.fraction()
	}
	r.data.ShortagePenalty = optional("BalPenPos", defaultPenalty)
	r.data.SurplusPenalty = optional("BalPenNeg", defaultPenalty)
	r.data.DownReserve = reserve("DownReservePercent")
	r.data.UpReserve = reserve("UpReservePercent")
	if r.data.PeriodHours = optional("TimePeriodLength", 1); r.data.PeriodHours == 0 {
		c, _ := r.scalar("TimePeriodLength")
		c.reject("; it must be above 0")
	}
}

// checkCount warns of a count that psst ignores and that disagrees with its table, which may have lost rows.
func (r *reader) checkCount(name string, actual int, what string) {
	if c, given := r.scalar(name); given && c.value.Kind() != datparser.String {
		if stated, _ := c.value.Float(); stated != float64(actual) {
			r.report.Warnf(c.value.Pos(), "%s is %s, but what counts is that %s: %d", c, c.shown(), what, actual)
		}
	}
}

func (w row) loadPeriod() int {
	return cell{w.reader, w.values[1], "the period of NetFixedLoadForecast", w.values[:1]}.whole(1, textfile.MaxPeriods)
}

// readPeriods takes the horizon from the load table, as psst does.
func (r *reader) readPeriods() {
	if len(r.tables[loadTable]) == 0 {
		r.report.Errorf(r.file, "the load table, param: NetFixedLoadForecast, is missing")
		return
	}
	var seen []bool
	for w := range r.rows(loadTable) {
		t := w.loadPeriod()
		seen = append(seen, make([]bool, max(0, t-len(seen)))...)
		seen[t-1] = true
	}
	r.data.Periods = len(seen)
	place := r.tables[loadTable][0].pos
	switch gap := slices.Index(seen, false); {
	case r.report.Failed():
	case len(seen) == 0:
		r.report.Errorf(place, "NetFixedLoadForecast has no rows")
	case gap >= 0:
		r.report.Errorf(place, "NetFixedLoadForecast runs to period %d, but has no row for period %d", len(seen), gap+1)
	case len(r.units.names) > textfile.MaxUnitPeriods/len(seen), len(r.buses.names) > textfile.MaxBusPeriods/len(seen):
		r.report.Errorf(place, "%d periods of %d units and %d buses are too many; the limits are %d unit periods and %d bus periods",
			len(seen), len(r.units.names), len(r.buses.names), textfile.MaxUnitPeriods, textfile.MaxBusPeriods)
	default:
		r.checkCount("NumTimePeriods", len(seen), "NetFixedLoadForecast has another number of periods")
	}
}

func (r *reader) readFixedLoad() {
	periods := r.data.Periods
	r.data.Buses = make([]Bus, len(r.buses.names))
	for i, name := range r.buses.names {
		r.data.Buses[i] = Bus{Name: name, Load: make([]float64, periods)}
	}
	given := make([]bool, len(r.data.Buses)*periods)
	for w := range r.rows(loadTable) {
		bus, known := r.find(r.buses, w.values[0], "NetFixedLoadForecast")
		if !known {
			continue
		}
		t, load := w.loadPeriod()-1, w.at("NetFixedLoadForecast")
		if given[bus*periods+t] {
			load.warn(", which replaces an earlier row")
		}
		r.data.Buses[bus].Load[t], given[bus*periods+t] = load.number(), true
	}
	for i, bus := range r.data.Buses {
		own := given[i*periods : (i+1)*periods]
		if t := slices.Index(own, false); t >= 0 && slices.Contains(own, true) {
			r.report.Warnf(r.tables[loadTable][0].pos, "NetFixedLoadForecast[%s,%d] is missing, and counts as 0", textfile.Clip(bus.Name), t+1)
		}
	}
}

func (r *reader) readLines() {
	for w := range r.rows(lineTable) {
		from, knownFrom := w.at("BusFrom").member(r.buses)
		to, knownTo := w.at("BusTo").member(r.buses)
		if knownFrom && knownTo && from == to {
			w.at("BusTo").reject(", the same as BusFrom")
		}
		limit, reactance := w.at("ThermalLimit"), w.at("Reactance")
		line := Line{From: from, To: to, Limit: limit.number(), Reactance: reactance.number()}
		if line.Limit < -noLineLimit {
			limit.reject("; it must be positive, or 0 for no limit")
		}
		switch {
		case line.Reactance == 0:
			reactance.warn(", so the line's flow is a free choice, unrelated to the angles")
		case line.Reactance < 0:
			reactance.warn(", below 0, so the line carries nothing")
		case line.Reactance < 1/largestNumber:
			reactance.reject("; it must be 0 or at least %g", 1/largestNumber)
		}
		r.data.Lines = append(r.data.Lines, line)
	}
	if most := min(textfile.MaxLines, textfile.MaxBusPeriods/r.data.Periods); len(r.data.Lines) > most {
		r.report.Errorf(r.tables[lineTable][0].pos, "the line table has %d rows; the limit is %d", len(r.data.Lines), most)
	}
	if !r.report.Failed() {
		r.checkCount("NumTransmissionLines", len(r.data.Lines), "the line table has another number of rows")
	}
}

func (r *reader) readZones() {
	if !r.zonesSwitchedOn() {
		return
	}
	zones := r.nameSet("Zones", "zone", textfile.MaxBuses)
	if len(zones.names) > textfile.MaxUnitPeriods/max(r.data.Periods, len(r.buses.names), len(r.units.names)) {
		r.report.Errorf(r.plain.Sets["Zones"].Pos, "%d zones are too many for a system of this size", len(zones.names))
		return
	}
	r.data.Zones = make([]Zone, len(zones.names))
	zoneOf := make([]string, len(r.buses.names))
	for _, t := range r.tables[zoneTable] {
		for _, values := range t.rows {
			z, known := r.find(zones, values[0], t.title)
			switch {
			case known && r.data.Zones[z].Name != "":
				r.report.Errorf(values[0].Pos(), "%s has a second row in the zone table", textfile.Clip(zones.names[z]))
			case known:
				r.data.Zones[z] = r.readZone(values, zoneOf)
			}
		}
	}
	for z, zone := range r.data.Zones {
		if zone.Name == "" {
			r.report.Errorf(zones.members[z][0].Pos(), "%s has no row in the zone table", textfile.Clip(zones.names[z]))
		}
	}
}

// zonesSwitchedOn follows psst, for which only the word true will do.
func (r *reader) zonesSwitchedOn() bool {
	c, given := r.scalar("HasZonalReserves")
	on := given && (c.value.Text() == "true" || c.value.Text() == "True")
	if given && !on {
		if meant, err := c.value.Bool(); err != nil || meant {
			c.reject("; expected true or false")
		}
	}
	if !on && len(r.tables[zoneTable]) > 0 && len(r.tables[zoneTable][0].rows) > 0 {
		r.report.Warnf(r.tables[zoneTable][0].pos, "the zone table is ignored, as HasZonalReserves is not true")
	}
	return on
}

// readZone reads a row such as: Zone1 Bus1,Bus2, 0.05 0.1
func (r *reader) readZone(values []datparser.Value, zoneOf []string) Zone {
	zone, key, last := Zone{Name: values[0].Text()}, values[:1], len(values)-1
	if len(values) < 4 {
		r.report.Errorf(values[0].Pos(), "the row of %s in the zone table must list its buses, then two reserve fractions", textfile.Clip(zone.Name))
		return zone
	}
	zone.DownReserve = cell{r, values[last-1], "ZonalDownReservePercent", key}.fraction()
	zone.UpReserve = cell{r, values[last], "ZonalUpReservePercent", key}.fraction()
	for _, v := range values[1 : last-1] {
		if v.Text() == "," {
			continue
		}
		bus, known := cell{r, v, "Buses", key}.member(r.buses)
		switch {
		case known && zoneOf[bus] != "":
			r.report.Errorf(v.Pos(), "%s is already in %s", textfile.Clip(v.Text()), textfile.Clip(zoneOf[bus]))
		case known:
			zone.Buses, zoneOf[bus] = append(zone.Buses, bus), zone.Name
		}
	}
	return zone
}

func (r *reader) warnOfStorage() {
	for _, t := range r.tables[storageTable] {
		if len(t.rows) > 0 {
			r.report.Warnf(t.rows[0][0].Pos(), "storage is ignored, as psst ignores it: AMES V5 gives no initial charge and reads no storage result")
			return
		}
	}
	if r.flag("StorageFlag") {
		c, _ := r.scalar("StorageFlag")
		c.warn(", but there is no storage, and psst would ignore it")
	}
}
