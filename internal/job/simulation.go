package job

import (
	"cmp"
	"time"

	"github.com/eca-solver/eca/internal/format/rtsgmlc"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/internal/prescient"
	"github.com/eca-solver/eca/internal/timeline"
	"github.com/eca-solver/eca/referencemodel"
)

// ReadLong reads what a rolling simulation needs of a case. It fills in the options whose defaults depend on the format.
func ReadLong(request open.Request, options *rolling.Options) (*timeline.Case, error) {
	cycle := &options.Cycle
	options.Read = request.Options
	wanted := rtsgmlc.Request{Hours: options.Days * market.Hours, Beyond: options.LookAhead + 1, Actuals: rtsgmlc.RealTime}
	wanted.Start, _ = time.Parse(time.DateOnly, cycle.Start) // An empty one gives the zero time.
	if cycle.PerfectForecast {
		wanted.Actuals = rtsgmlc.Forecasts
	}
	c, isRTS, err := open.Long(request, wanted)
	switch {
	case err != nil:
		return nil, err
	case isRTS: // Its penalties are made for scheduling, and would be absurd as prices.
		cycle.PriceCap = cmp.Or(cycle.PriceCap, new(float64(prescient.UsualPriceCap)))
	case cycle.PerfectForecast:
		c.Actual = nil
	}
	return c, nil
}

// Simulation returns the rolling simulation of a long case, which it may change.
func Simulation(c *timeline.Case, options rolling.Options) (market.Simulation, error) {
	switch options.Cycle.Contingencies {
	case "all":
		if open.AddAllOutages(c.Case); c.Actual != nil {
			open.AddAllOutages(&referencemodel.Case{Scenarios: referencemodel.Certain(c.Actual)})
		}
	case "none":
		if c.System().Outages = nil; c.Actual != nil {
			c.Actual.Outages = nil
		}
	}
	return rolling.New(c, options)
}
