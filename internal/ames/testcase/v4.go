package testcase

import (
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
)

const (
	v4Settings = "BASE_S BASE_V Max_Day Random_Seed Threshold_Probability Reserve_Requirement Capacity_Margin SCUC_Type " +
		"LSEDemandSource Load_Case_Control_File"
	v4Sections = "ZoneNames NodeData BranchData GenData GenCost ScucInputData AlertGenCo GenFuelType LSEDataFixedDemand " +
		"LSEDataHybridDemand LSEDataPriceSensitiveDemand GenLearningData"
)

func (c *caseReader) readV4() {
	c.Version = V4
	c.checkNames(v4Settings, v4Sections)
	c.readBases()
	c.Days = c.whole(c.value("Max_Day", "50"), "Max_Day", 1, textfile.MaxDays)
	c.Reserve = c.nonNegative(c.value("Reserve_Requirement", "1000"), "Reserve_Requirement")
	c.Stochastic = c.choice(c.value("SCUC_Type", "Deterministic"), "SCUC_Type", "Deterministic", "Stochastic")
	c.choice(c.value("LSEDemandSource", "TestCase"), "LSEDemandSource", "TestCase", "LoadCase")
	seed := c.value("Random_Seed", "695672061")
	wideSeed, err := strconv.ParseInt(seed.Text, 10, 64)
	if err != nil {
		c.report.Errorf(seed.Pos, "Random_Seed: expected a whole number, found %s", textfile.Quote(seed.Text))
	}

	if c.readZoneNames(); len(c.Buses) == 0 {
		return
	}
	c.readLines("BranchData")
	c.readV4Generators()
	c.readFixedDemand()
	c.warnOfPriceSensitiveDemand()
	if !c.report.Failed() {
		c.readV4Loads(int32(wideSeed)) // AMES keeps the low 32 bits
	}
}

func (c *caseReader) readZoneNames() {
	names, nodes := c.rows("ZoneNames", "name", 0), c.rows("NodeData", "buses weight", 1)
	count := len(names)
	if len(nodes) > 0 {
		count = c.whole(nodes[0][0], "the number of buses", 1, textfile.MaxBuses)
	}
	switch {
	case count == 0:
		c.require("ZoneNames")
	case len(names) == 0:
		c.numberBuses(count)
	case len(names) != count:
		c.report.Errorf(nodes[0][0].Pos, "NodeData has %d buses, but ZoneNames has %d", count, len(names))
	default:
		c.buses = c.index(names, "the zone")
		for _, cells := range names {
			c.Buses = append(c.Buses, cells[0].Text)
		}
	}
}

func (c *caseReader) readV4Generators() {
	c.require("GenData")
	rows := c.rows("GenData", "name id zone FCost a b minimum capacity money", 0)
	c.generators = c.index(rows, "the generator")
	for _, cells := range rows {
		g := c.addGenerator(cells[0], cells[2], cells[6], cells[7])
		g.Linear, g.Square = c.number(cells[4], "a"), c.number(cells[5], "b")
	}
	c.eachGenerator("GenCost", "name no-load cold-start hot-start shut-down", 0, func(g *Generator, cells row) {
		g.NoLoad = c.nonNegative(cells[1], "the no-load cost")
		c.readStartCosts(g, cells)
	})
	c.readOperatingLimits()
}

func (c *caseReader) warnOfPriceSensitiveDemand() {
	for _, e := range c.readHourly("LSEDataHybridDemand") {
		if slices.ContainsFunc(e.values[:], func(flag float64) bool { return flag != 1 }) {
			c.report.Warnf(c.sections["LSEDataHybridDemand"].start, "%s has price-sensitive demand, which V4's market does not clear: all load is fixed",
				textfile.Quote(e.name))
			return
		}
	}
}

func (c *caseReader) readV4Loads(seed int32) {
	control, named := c.settings["Load_Case_Control_File"]
	if !named {
		c.repeatFixedDemand()
		return
	}
	if c.Loads = c.readLoadCase(control.value, c.buses); c.report.Failed() {
		return
	}
	if c.Loads.Actual == nil {
		c.Loads.Actual = drawActual(c.Loads.Scenarios, seed, len(c.Generators)).Load
	}
	if days, given := c.settings["Max_Day"]; !given {
		c.Days = min(c.Days, c.Loads.Days)
	} else if c.Days > c.Loads.Days {
		c.report.Errorf(days.value.Pos, "Max_Day is %d, but the control file's MaxDay is %d", c.Days, c.Loads.Days)
	}
	if len(c.LSEs) == 0 {
		c.LSEs = ZonalLSEs(len(c.Buses))
	}
	if len(c.LSEs) > len(c.Buses) {
		c.report.Errorf(c.sections["LSEDataFixedDemand"].start, "there are %d LSEs, but the load files have a column for only %d", len(c.LSEs), len(c.Buses))
	} else if len(c.LSEs) < len(c.Buses) {
		c.report.Warnf(c.sections["LSEDataFixedDemand"].start, "there are %d LSEs for %d zones, so the loads of the last zones are not served, as in AMES",
			len(c.LSEs), len(c.Buses))
	}
}

// repeatFixedDemand serves the test case's own demand every day.
func (c *caseReader) repeatFixedDemand() {
	if len(c.LSEs) == 0 {
		c.report.Errorf(c.start, "the test case has no load: give Load_Case_Control_File or the section LSEDataFixedDemand")
		return
	}
	day := make(DayLoad, len(c.LSEs))
	for j, lse := range c.LSEs {
		day[j] = lse.Demand
	}
	load := Profile{day}
	c.Loads = LoadCase{Scenarios: []Scenario{{Number: 1, Probabilities: []float64{1}, Load: load}}, Expected: load, Actual: load}
}

// ZonalLSEs returns one LSE for each zone, named as AMES names them.
func ZonalLSEs(zones int) []LSE {
	lses := make([]LSE, zones)
	for z := range lses {
		lses[z] = LSE{Name: "LSE" + strconv.Itoa(z+1), Bus: z}
	}
	return lses
}
