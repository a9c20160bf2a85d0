package testcase

import (
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

const (
	v5Settings = "BASE_S BASE_V FNCSActive solver DATDur RTOPDur RTKDur BalPenPos BalPenNeg MaxDay NumberOfBuses " +
		"NumberOfReserveZones PriceSensitiveDemandFlag StorageFlag NDGFlag RandomSeed Random_Seed ThresholdProbability " +
		"Threshold_Probability Capacity_Margin LSEDemandSource Load_Case_Control_File"
	// earlySettings are those of the layout in which the ERCOT test system was published.
	earlySettings = "RTDeltaT DownReservePercent UpReservePercent"
	v5Sections    = "ReservePercent ZoneData BusData LineData GenData GenCost ScucInputData AlertGenCo GenFuelType " +
		"LSEDataFixedDemand LSEDataPriceSensitiveDemand NDGData StorageInputData GenLearningData"

	// v5NoRamp is the ramp limit of a generator without a row of ScucInputData.
	v5NoRamp = 999999
	// v5BidSegments is the number of segments of a bid that gives none.
	v5BidSegments = 5
)

func (c *caseReader) readV5() {
	c.Version = V5
	c.checkNames(v5Settings+" "+earlySettings, v5Sections)
	c.readBases()
	c.Days = c.whole(c.value("MaxDay", "5"), "MaxDay", 1, textfile.MaxDays)
	c.ShortagePenalty = c.nonNegative(c.value("BalPenPos", "100000"), "BalPenPos")
	c.SurplusPenalty = c.nonNegative(c.value("BalPenNeg", "100000"), "BalPenNeg")
	c.readTiming()
	c.warnOfV5Features()

	buses, given := c.settings["NumberOfBuses"]
	if !given {
		c.report.Errorf(c.start, "the test case has no NumberOfBuses")
		return
	}
	c.numberBuses(c.whole(buses.value, "NumberOfBuses", 1, textfile.MaxBuses))
	c.readLines("LineData")
	c.readV5Generators()
	c.require("LSEDataFixedDemand")
	c.readFixedDemand()
	for _, e := range c.readHourly("NDGData") {
		c.NonDispatchable = append(c.NonDispatchable, NonDispatchable{Name: e.name, Bus: e.bus, Output: e.values})
	}
	if c.whole(c.value("PriceSensitiveDemandFlag", "0"), "PriceSensitiveDemandFlag", 0, 1) == 1 {
		c.readBids()
	}
	c.readSystemReserves()
	c.readReserveZones()
}

func (c *caseReader) readTiming() {
	const hour = 60
	if step := c.value("DATDur", "1"); c.number(step, "DATDur") != 1 {
		c.report.Errorf(step.Pos, "DATDur must be 1: loads are hourly, and AMES reads only an hourly day-ahead result")
	}
	key := "RTKDur"
	if early, given := c.settings["RTDeltaT"]; given && c.value(key, "").Text == "" {
		key = "RTDeltaT"
	} else if given {
		c.report.Warnf(early.key.Pos, "RTDeltaT is ignored, as RTKDur has taken its place")
	}
	call, period := c.value("RTOPDur", "60"), c.value(key, "5")
	c.CallMinutes, c.PeriodMinutes = c.whole(call, "RTOPDur", 1, hour), c.whole(period, key, 1, hour)
	if hour%c.CallMinutes != 0 {
		c.report.Errorf(call.Pos, "RTOPDur is %d minutes, which does not divide an hour", c.CallMinutes)
	} else if c.CallMinutes%c.PeriodMinutes != 0 {
		c.report.Errorf(period.Pos, "%s is %d minutes, which does not divide RTOPDur, %d", key, c.PeriodMinutes, c.CallMinutes)
	}
}

func (c *caseReader) warnOfV5Features() {
	if fncs := c.value("FNCSActive", "false"); c.choice(fncs, "FNCSActive", "false", "true") {
		c.report.Warnf(fncs.Pos, "FNCSActive is true, but eca joins no co-simulation: the case's own loads repeat every day")
	}
	if storage := c.sections["StorageInputData"]; storage != nil && len(storage.lines) > 0 {
		c.report.Warnf(storage.start, "storage is ignored, as it is by AMES V5's solver")
	}
}

// hasEarlyGenerators tells the early layout from a GenData that has lost a column: something else must be early too.
func (c *caseReader) hasEarlyGenerators() bool {
	const genData, genCost = 10, 6
	given := func(key string) bool { return c.value(key, "").Text != "" }
	return c.width("GenData") == genData &&
		(c.width("GenCost") == genCost || c.width("GenCost") == 0 && slices.ContainsFunc(strings.Fields(earlySettings), given))
}

// readEarlyGenerators reads the layout that has the no-load cost in GenCost.
func (c *caseReader) readEarlyGenerators() {
	rows := c.rows("GenData", "name id bus SCost b c minimum capacity NS money", 0)
	for i, cells := range rows {
		rows[i] = row{cells[0], cells[1], cells[2], cells[3], {Text: "0"}, cells[4], cells[5], cells[8], cells[6], cells[7], cells[9]}
	}
	c.addV5Generators(rows)
	c.eachGenerator("GenCost", "name a cold-start-time cold-start hot-start shut-down", 0, func(g *Generator, cells row) {
		g.NoLoad, g.ColdStartHours = c.number(cells[1], "a"), c.whole(cells[2], "the cold start time", 0, maxHours)
		c.readStartCosts(g, cells[1:])
	})
}

func (c *caseReader) readV5Generators() {
	if c.require("GenData"); c.hasEarlyGenerators() {
		c.readEarlyGenerators()
	} else {
		c.addV5Generators(c.rows("GenData", "name id bus SCost a b c NS minimum capacity money", 0))
		c.eachGenerator("GenCost", "name cold-start-time cold-start hot-start shut-down", 0, func(g *Generator, cells row) {
			g.ColdStartHours = c.whole(cells[1], "the cold start time", 0, maxHours)
			c.readStartCosts(g, cells)
		})
	}
	c.readOperatingLimits()
}

func (c *caseReader) addV5Generators(rows []row) {
	c.generators = c.index(rows, "the generator")
	for _, cells := range rows {
		g := c.addGenerator(cells[0], cells[2], cells[8], cells[9])
		g.NoLoad, g.Linear, g.Square = c.number(cells[4], "a"), c.number(cells[5], "b"), c.number(cells[6], "c")
		g.Segments = c.whole(cells[7], "NS", 1, textfile.MaxCostSegments)
		g.RampUp, g.RampDown, g.StartupRamp, g.ShutdownRamp = v5NoRamp, v5NoRamp, v5NoRamp, v5NoRamp
	}
}

// readBids goes by position, as AMES does: 24 lines for the first LSE, then 24 for the second.
func (c *caseReader) readBids() {
	const section = "LSEDataPriceSensitiveDemand"
	rows := c.rows(section, "name id bus hour d e f SLMax NS", 2)
	if len(rows) == 0 || c.report.Failed() {
		return
	}
	if len(rows)%Hours != 0 || len(rows) > Hours*len(c.LSEs) {
		c.report.Errorf(c.sections[section].start, "%s has %d lines, but needs 24 for each LSE that bids, of which there are at most %d", section, len(rows), len(c.LSEs))
		return
	}
	for i, cells := range rows {
		lse := &c.LSEs[i/Hours]
		if cells[0].Text != lse.Name {
			c.report.Errorf(cells[0].Pos, "expected a bid of %s, found %s: bids follow the order of LSEDataFixedDemand", textfile.Quote(lse.Name), textfile.Quote(cells[0].Text))
		}
		lse.Bids = append(lse.Bids, c.readBid(cells[4:]))
	}
}

func (c *caseReader) readBid(cells row) Bid {
	bid := Bid{D: c.nonNegative(cells[0], "d"), E: c.nonNegative(cells[1], "e"), F: c.nonNegative(cells[2], "f"), Segments: v5BidSegments}
	switch {
	case len(cells) > 3:
		bid.Max = c.nonNegative(cells[3], "SLMax")
	case bid.E > largest*bid.F || bid.F == 0:
		c.report.Errorf(cells[2].Pos, "a bid without SLMax needs f above 0")
	default:
		bid.Max = bid.E / (2 * bid.F) // where the benefit peaks
	}
	if len(cells) > 4 {
		bid.Segments = c.whole(cells[4], "NS", 1, textfile.MaxCostSegments)
	}
	return bid
}

func (c *caseReader) fractions(cells row) Fractions {
	return Fractions{Down: c.nonNegative(cells[0], "the down reserve"), Up: c.nonNegative(cells[1], "the up reserve")}
}

func (c *caseReader) readSystemReserves() {
	c.DayAheadReserve, c.RealTimeReserve = Fractions{0.05, 0.05}, Fractions{0.01, 0.01}
	s := c.sections["ReservePercent"]
	early := func(key string, dayAhead, realTime *float64) {
		if setting, given := c.settings[key]; given && s != nil {
			c.report.Warnf(setting.key.Pos, "%s is ignored, as the section ReservePercent has taken its place", key)
		} else if given {
			*dayAhead = c.nonNegative(setting.value, key)
			*realTime = *dayAhead
		}
	}
	early("DownReservePercent", &c.DayAheadReserve.Down, &c.RealTimeReserve.Down)
	early("UpReservePercent", &c.DayAheadReserve.Up, &c.RealTimeReserve.Up)
	if s == nil {
		return
	}
	rows := c.rows("ReservePercent", "DARRD DARRU RTRRD RTRRU", 0)
	if len(rows) > 0 && rows[0][0].Text == "DARRD" {
		rows = rows[1:]
	}
	if len(rows) != 1 {
		c.report.Errorf(s.start, "ReservePercent needs the heading DARRD DARRU RTRRD RTRRU and one line of four fractions")
		return
	}
	c.DayAheadReserve, c.RealTimeReserve = c.fractions(rows[0]), c.fractions(rows[0][2:])
}

func (c *caseReader) readReserveZones() {
	stated := c.value("NumberOfReserveZones", "1")
	count := c.whole(stated, "NumberOfReserveZones", 0, textfile.MaxBuses)
	columns := "name buses DARRD DARRU RTRRD RTRRU"
	if early := "name buses down up"; c.hasEarlyGenerators() && c.width("ZoneData") == len(strings.Fields(early)) {
		columns = early
	}
	rows := c.rows("ZoneData", columns, 0)
	if len(rows) == 0 || count <= 1 {
		if len(rows) > 1 {
			c.report.Warnf(rows[0][0].Pos, "ZoneData is ignored, as NumberOfReserveZones is not above 1")
		}
		return
	}
	if count != len(rows) {
		c.report.Errorf(stated.Pos, "NumberOfReserveZones is %d, but ZoneData has %d", count, len(rows))
	}
	c.index(rows, "the zone")
	zoned := make([]bool, len(c.Buses))
	for _, cells := range rows {
		zone := ReserveZone{Name: cells[0].Text, DayAhead: c.fractions(cells[2:]), RealTime: c.fractions(cells[len(cells)-2:])}
		for _, name := range slices.DeleteFunc(cells[1].Split(","), func(f textfile.Field) bool { return f.Text == "" }) {
			b := c.bus(name)
			if zoned[b] && !c.report.Failed() {
				c.report.Errorf(name.Pos, "bus %s is already in a zone", name.Text)
			}
			zoned[b], zone.Buses = true, append(zone.Buses, b)
		}
		c.Zones = append(c.Zones, zone)
	}
}
