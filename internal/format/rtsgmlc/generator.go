package rtsgmlc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A generator is a row of gen.csv. Times are in hours.
type generator struct {
	name, fuel  string
	pos         textfile.Pos
	bus         int
	renewable   bool
	least, most float64

	ramp, minUp, minDown float64 // the ramp is in MW a minute
	// heat is in MMBtu an hour by output, and starts has MMBtu by the hours off.
	heat, starts         []rm.Point
	fuelPrice, startCost float64
	// status is the hours on, or minus the hours off.
	status, output float64
}

func (r *reader) readGenerators() {
	names := map[string]bool{}
	r.skipped = map[string]bool{}
	r.open(r.path("gen.csv"), false, "GEN UID", "Bus ID", "Unit Type", "PMax MW").eachRow(func(row row) {
		g := generator{name: row.name("GEN UID", names), pos: row.cell("GEN UID").Pos, fuel: row.cell("Fuel").Text}
		kind := strings.ToUpper(row.cell("Unit Type").Text)
		if kind == "CSP" || strings.EqualFold(g.fuel, "Storage") {
			r.skipped[g.name] = true
			r.Warnf(g.pos, "%s is left out, as Egret and Prescient leave out storage and CSP; a native case can hold a store", textfile.Clip(g.name))
			return
		}
		g.bus, g.least, g.most = row.bus("Bus ID"), row.orZero("PMin MW"), row.number("PMax MW")
		if g.least > g.most {
			r.Errorf(row.cell("PMax MW").Pos, "PMax MW is %g, below PMin MW, which is %g", g.most, g.least)
		}
		if g.renewable = slices.Contains([]string{"WIND", "PV", "RTPV", "HYDRO", "ROR"}, kind); !g.renewable {
			g.readThermal(row)
		}
		r.generators = append(r.generators, g)
	})
}

func (g *generator) readThermal(row row) {
	g.ramp, g.minUp, g.minDown = row.amount("Ramp Rate MW/Min"), row.amount("Min Up Time Hr"), row.amount("Min Down Time Hr")
	g.fuelPrice, g.startCost = row.amount("Fuel Price $/MMBTU"), row.notNegative("Non Fuel Start Cost $", row.orZero("Non Fuel Start Cost $"))
	g.status, g.output = g.minUp+1, g.least
	g.readHeat(row)
	for _, state := range []string{"Hot", "Warm", "Cold"} {
		heatColumn := "Start Heat " + state + " MBTU"
		lag, heat := row.optional("Start Time "+state+" Hr"), row.notNegative(heatColumn, row.optional(heatColumn))
		if math.IsNaN(lag) || math.IsNaN(heat) {
			continue
		}
		start := rm.Point{Power: max(lag, g.minDown), Value: heat}
		if last := len(g.starts) - 1; last >= 0 && g.starts[last].Power == start.Power { // The colder holds.
			g.starts = g.starts[:last]
		}
		if last := len(g.starts) - 1; last >= 0 && (start.Power < g.starts[last].Power || heat < g.starts[last].Value) {
			row.Errorf(row.cell(heatColumn).Pos, "a colder start must come later and take no less heat, but %g after %g hours follows %g after %g",
				heat, start.Power, g.starts[last].Value, g.starts[last].Power)
		}
		g.starts = append(g.starts, start)
	}
	if len(g.starts) == 0 {
		g.starts = []rm.Point{{}}
	}
	g.starts[0].Power = g.minDown
}

// readHeat rounds outputs to 0.1 MW and fuel to 0.01 MMBtu, as Egret does.
func (g *generator) readHeat(row row) {
	const btuPerKWh = 1e3 // in one MMBtu for each MWh
	var last rm.Point
	for i := 0; !missing(row.cell(fmt.Sprint("Output_pct_", i))); i++ {
		column, rate := fmt.Sprint("Output_pct_", i), "HR_avg_0"
		if i > 0 {
			rate = fmt.Sprint("HR_incr_", i)
		}
		power := rounded(row.amount(column)*g.most, 1)
		p := rm.Point{Power: power, Value: last.Value + (power-last.Power)*(row.number(rate)/btuPerKWh)}
		if power < last.Power {
			row.Errorf(row.cell(column).Pos, "the outputs must rise, but %g MW follows %g", power, last.Power)
		}
		if power > last.Power {
			g.heat = append(g.heat, rm.Point{Power: power, Value: rounded(p.Value, 2)})
		}
		last = p
	}
	if len(g.heat) == 0 && g.most > 0 && g.fuelPrice > 0 {
		row.Warnf(g.pos, "%s has no heat rate under Output_pct_0 and HR_avg_0, so it runs for free", textfile.Quote(g.name))
	}
	if len(g.heat) == 1 && g.least < g.most {
		row.Errorf(row.cell("Output_pct_0").Pos, "one point cannot cover the range from %g to %g MW; add another", g.least, g.most)
	}
}

func rounded(x float64, decimals int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return x
}

func (r *reader) readInitialStatus() {
	t := r.open(r.path("initial_status.csv"), true)
	if t == nil {
		return
	}
	for i := range r.generators {
		g := &r.generators[i]
		column := slices.IndexFunc(t.Header, func(f textfile.Field) bool { return f.Text == g.name })
		switch {
		case g.renewable:
			continue
		case column < 0 || len(t.Rows) == 0:
			r.Errorf(t.file.Pos(0), "%s has no status here; give it a column with its hours on, or minus its hours off", textfile.Quote(g.name))
			continue
		}
		cell := t.Rows[0][column]
		switch g.status = t.value(cell); {
		case g.status == 0:
			r.Errorf(cell.Pos, "expected the hours on as a positive number, or the hours off as a negative one, found %s", textfile.Quote(cell.Text))
		case g.status < 0:
			g.output = 0
		case len(t.Rows) > 1 && !missing(t.Rows[1][column]):
			g.output = t.value(t.Rows[1][column])
		}
	}
}

// unit returns a thermal generator for periods of so many hours, between the given limits.
func (g *generator) unit(hours float64, least, most rm.Series) rm.Unit {
	const rounding, longest = 1e-9, 1 << 29
	periods := func(time float64) int { return int(min(max(0, math.Ceil(time/hours-rounding)), longest)) }
	nearest := func(time float64) int { return max(1, periods(hours*math.RoundToEven(time/hours))) }
	u := rm.Unit{
		Name: g.name, Bus: g.bus, Fuel: g.fuel, MinUp: max(1, periods(g.minUp)), MinDown: max(1, periods(g.minDown)),
		RampUp: hours * (60 * g.ramp), RampDown: hours * (60 * g.ramp), StartupRamp: slices.Max(least), ShutdownRamp: slices.Max(least),
		Initial: rm.InitialState{On: g.status > 0, Output: g.output, Periods: nearest(math.Abs(g.status)), Hold: periods(g.minDown + g.status)},
		Burn:    &rm.Burn{},
	}
	if u.Initial.On {
		u.Initial.Hold = periods(g.minUp - g.status)
	}
	for _, start := range g.starts {
		delay := nearest(start.Power)
		if last := len(u.Startups) - 1; last >= 0 && u.Startups[last].Delay == delay {
			u.Startups, u.Burn.Startups = u.Startups[:last], u.Burn.Startups[:last]
		}
		u.Startups, u.Burn.Startups = append(u.Startups, rm.Startup{Delay: delay, Cost: g.startCost}), append(u.Burn.Startups, start.Value)
	}
	for t := range max(len(least), len(most)) {
		low, high := least.At(t), most.At(t)
		u.Curves = append(u.Curves, rm.Curve{Points: slices.Compact([]rm.Point{{Power: low}, {Power: high}})})
		u.Burn.Curves = append(u.Burn.Curves, g.heatOver(hours, low, high))
	}
	u.SetFuelPrice(rm.Series{g.fuelPrice})
	return u
}

// heatOver returns the fuel for each period, cut or extended to a range.
func (g *generator) heatOver(hours, low, high float64) (points []rm.Point) {
	powers := []float64{low}
	for _, p := range g.heat {
		if low < p.Power && p.Power < high {
			powers = append(powers, p.Power)
		}
	}
	for _, power := range slices.Compact(append(powers, high)) {
		if points = append(points, rm.Point{Power: power}); len(g.heat) > 0 {
			points[len(points)-1].Value = hours * rm.Interpolate(g.heat, power)
		}
	}
	return points
}
