package testcase

import "github.com/eca-solver/eca/internal/base/textfile"

// maxHours bounds every duration.
const maxHours = 1_000_000

// addGenerator reads what V4's and V5's GenData have in common. Without a row of ScucInputData, AMES starts a
// generator at capacity, on for an hour.
func (c *caseReader) addGenerator(name, bus, low, high textfile.Field) *Generator {
	g := Generator{
		Name: name.Text, Bus: c.bus(bus),
		Min: c.nonNegative(low, "the minimum output"), Max: c.nonNegative(high, "the capacity"), InitialHours: 1,
	}
	if g.Max < g.Min {
		c.report.Errorf(high.Pos, "the capacity of %s is %g, below its minimum output of %g", textfile.Quote(g.Name), g.Max, g.Min)
	}
	g.InitialOutput = g.Max
	c.Generators = append(c.Generators, g)
	return &c.Generators[len(c.Generators)-1]
}

// eachGenerator reads a section whose rows add to the generators of GenData.
func (c *caseReader) eachGenerator(section, columns string, optional int, read func(*Generator, row)) {
	for _, cells := range c.rows(section, columns, optional) {
		if g, ok := c.generators[cells[0].Text]; ok {
			read(&c.Generators[g], cells)
		} else {
			c.report.Warnf(cells[0].Pos, "%s is not in GenData, so its line of %s is ignored, as in AMES", textfile.Quote(cells[0].Text), section)
		}
	}
}

func (c *caseReader) readStartCosts(g *Generator, cells row) {
	g.ColdStartCost = c.nonNegative(cells[2], "the cold start cost")
	g.HotStartCost = c.nonNegative(cells[3], "the hot start cost")
	g.ShutdownCost = c.nonNegative(cells[4], "the shut-down cost")
}

func (c *caseReader) readOperatingLimits() {
	const columns = "name PowerT0 UnitOnT0 MinUp MinDown RampUp RampDown StartupRamp ShutdownRamp flag flag"
	c.eachGenerator("ScucInputData", columns, 2, func(g *Generator, cells row) {
		g.InitialOutput = c.nonNegative(cells[1], "PowerT0")
		g.InitialHours = c.whole(cells[2], "UnitOnT0", -maxHours, maxHours)
		if g.InitialHours == 0 {
			c.report.Warnf(cells[2].Pos, "UnitOnT0 is 0, which is taken as on; give the hours on, or minus the hours off")
		}
		g.MinUp = c.whole(cells[3], "the minimum up time", 0, maxHours)
		g.MinDown = c.whole(cells[4], "the minimum down time", 0, maxHours)
		g.RampUp = c.nonNegative(cells[5], "the ramp-up limit")
		g.RampDown = c.nonNegative(cells[6], "the ramp-down limit")
		g.StartupRamp = c.nonNegative(cells[7], "the start-up ramp")
		g.ShutdownRamp = c.nonNegative(cells[8], "the shut-down ramp")
	})
	c.eachGenerator("AlertGenCo", "name", 0, func(g *Generator, _ row) { g.Alert = true })
	c.warnOfLearning()
}

// warnOfLearning looks for a generator with more than one offer to choose from: M1·M2·M3 of them.
func (c *caseReader) warnOfLearning() {
	const columns = "name InitPropensity Cooling Recency Experimentation M1 M2 M3 RI_MAX_Lower RI_MAX_Upper RI_MIN_C SlopeStart Reward"
	for _, cells := range c.rows("GenLearningData", columns, 0) {
		if c.number(cells[5], "M1")*c.number(cells[6], "M2")*c.number(cells[7], "M3") > 1 {
			c.report.Warnf(cells[0].Pos, "%s is set to learn its offers, and eca has no learning agents: every generator offers its true costs",
				textfile.Quote(cells[0].Text))
			return
		}
	}
}
