package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
)

// A Year gathers the digests of a rolling simulation, of any length, for its page.
type Year struct {
	setup  *market.Setup
	hourly market.Hourly
	// total has the sums over the days.
	total market.Digest
}

// NewYear returns that of a simulation that has not started.
func NewYear(setup *market.Setup) *Year { return &Year{setup: setup} }

// Add records the next day.
func (y *Year) Add(d *market.Digest) {
	y.hourly.Append(d.Hourly)
	add := func(total *[]float64, day []float64) {
		*total = vector.Tabulate(len(day), func(i int) float64 { return vector.At(*total, i) + day[i] })
	}
	t := &y.total
	add(&t.Energy, d.Energy)
	add(&t.Curtailed, d.Curtailed)
	add(&t.Revenue, d.Revenue)
	add(&t.Cost, d.Cost)
	add(&t.MakeWhole, d.MakeWhole)
	add(&t.HoursAtLimit, d.HoursAtLimit)
	add(&t.Rents, d.Rents)
}

// Page returns the page of the simulation, also of one that stopped early.
func (y *Year) Page(s *market.Summary, run Run) *Page {
	p := marketPage(y.setup, s, run)
	if len(s.Days) == 0 {
		return p
	}
	x := y.axis(s.Days)
	p.add("Generation", y.generationFigures(x), y.fuelTable())
	p.add("Prices", y.priceFigures(x))
	p.add("Congestion", y.congestionFigures(), y.lineTable())
	p.add("Costs", yearCostFigures(s), dayTable(s.Days))
	p.add("Settlement", y.profitFigures(), y.accountTable())
	return p
}

// yearCostFigures leaves out penalties that would flatten all else.
func yearCostFigures(s *market.Summary) []chart.Figure {
	if s.Totals.Costs.Penalties() <= s.Totals.Costs.Generation() {
		return marketCostFigures(s)
	}
	days := slices.Clone(s.Days)
	for i := range days {
		for _, c := range []*market.Costs{&days[i].Costs, &days[i].DayAheadCosts} {
			*c = market.Costs{GeneratorCosts: c.GeneratorCosts, LoadBenefit: c.LoadBenefit, Transfer: c.Transfer}
		}
	}
	daily := dailyCosts(days)
	daily.Note = "Without the penalties, which are in the table."
	return []chart.Figure{daily}
}

// columnHours is 1 for up to a month. Beyond that it is a day, as means over other spans would beat against the daily cycle.
func (y *Year) columnHours() int {
	if len(y.hourly.Load) <= maxHourlyDays*market.Hours {
		return 1
	}
	return market.Hours
}

func (y *Year) columns(hourly []float64) []float64 {
	return vector.Binned(slices.Clone(hourly), y.columnHours())
}

func (y *Year) means() string {
	if y.columnHours() == 1 {
		return "Hourly means."
	}
	return "Daily means."
}

func (y *Year) axis(days []market.DaySummary) (x chart.Axis) {
	if x.Title = "Day"; y.columnHours() == 1 {
		x.Group = market.Hours
	}
	for _, day := range days {
		tick, name := strconv.Itoa(day.Day), fmt.Sprint("Day ", day.Day)
		if date, err := time.Parse(time.DateOnly, day.Date); err == nil {
			x.Title, tick, name = "Date", date.Format("2 Jan"), day.Date
		}
		if y.columnHours() > 1 {
			x.Ticks, x.Names = append(x.Ticks, tick), append(x.Names, name)
			continue
		}
		for hour := range market.Hours {
			x.Ticks, x.Names = append(x.Ticks, tick), append(x.Names, fmt.Sprintf("%s %02d:00", name, hour))
		}
	}
	return x
}

func fuelName(fuel string) string { return cmp.Or(fuel, "no fuel named") }

func (y *Year) generationFigures(x chart.Axis) []chart.Figure {
	h := &y.hourly
	var fuels []fuelRun
	for f, fuel := range y.setup.Fuels() {
		fuels = append(fuels, fuelRun{name: fuelName(fuel), power: y.columns(h.Output[f])})
	}
	sortBySteadiness(fuels)
	stack := chart.Chart{Title: "Generation by fuel", Note: chart.Sentences("In real time.", y.means()), X: x, Quantity: "Power", Unit: "MW", Series: fuelStack(fuels)}
	if !vector.AllZero(h.Shed) {
		stack.Series = append(stack.Series, chart.Series{Name: "Unserved load", Style: chart.Stacked, Colour: chart.Red, Values: y.columns(h.Shed)})
	}
	stack.Series = append(stack.Series, chart.Series{Name: "Load", Style: chart.Solid, Colour: chart.Ink, Values: y.columns(h.Load)})
	figures := []chart.Figure{stack}
	if !vector.AllZero(h.Curtailed) {
		figures = append(figures, chart.Chart{
			Title: "Curtailment", Note: chart.Number(vector.Sum(h.Curtailed)) + " MWh is curtailed.", X: x, Quantity: "Renewable power", Unit: "MW",
			Series: []chart.Series{{Style: chart.Stacked, Colour: chart.Orange, Values: y.columns(h.Curtailed)}},
		})
	}
	if len(y.setup.Stores) > 0 {
		figures = append(figures, chart.Chart{Title: "Stored energy", X: x, Quantity: "Energy", Unit: "MWh",
			Series: []chart.Series{{Style: chart.Stacked, Colour: chart.Purple, Values: y.columns(h.Stored)}}})
	}
	return figures
}

func (y *Year) fuelTable() table {
	t, fuels := newTable("Fuels", 1, "Fuel", "Energy (MWh)", "Curtailed (MWh)", "Cost ($)"), y.setup.Fuels()
	sums := make([]struct{ energy, curtailed, cost float64 }, len(fuels))
	for i, seller := range y.setup.Sellers() {
		sum := &sums[slices.Index(fuels, seller.Fuel)]
		sum.energy, sum.curtailed, sum.cost = sum.energy+y.total.Energy[i], sum.curtailed+y.total.Curtailed[i], sum.cost+y.total.Cost[i]
	}
	for _, f := range vector.Ranked(len(fuels), func(f int) float64 { return sums[f].energy }) {
		t.add(fuelName(fuels[f]), chart.Number(sums[f].energy), chart.Number(sums[f].curtailed), chart.Fixed(sums[f].cost, 2))
	}
	return t
}

func (y *Year) priceFigures(x chart.Axis) []chart.Figure {
	h := &y.hourly
	lines := func(order func([]float64) []float64) []chart.Series {
		return []chart.Series{
			{Name: "Real time", Style: chart.Solid, Colour: chart.Orange, Values: order(h.Price)},
			{Name: "Day ahead", Style: chart.Dashed, Colour: chart.Ink, Values: order(h.DayAheadPrice)},
		}
	}
	const weighted = "The mean of the buses, weighted by load."
	overTime := chart.Chart{Title: "Prices over time", Note: chart.Sentences(weighted, y.means()), X: x, Quantity: "Price", Unit: "$/MWh", Series: lines(y.columns)}

	// Hours of scarcity would flatten all others.
	const shown = 0.8
	ceiling := 3 * falling(h.HighestPrice)[int((1-shown)*float64(len(h.Price)))]
	duration := chart.Chart{Title: "Price duration curves", Note: weighted, Quantity: "Price", Unit: "$/MWh", X: chart.TimeAxis(len(h.Price), 1), Series: lines(falling)}
	if duration.X.Title = "Hours with a price at least this high"; !slices.Equal(h.HighestPrice, h.LowestPrice) {
		duration.Series = append(duration.Series,
			chart.Series{Name: "Dearest bus, real time", Style: chart.Solid, Colour: chart.Red, Values: falling(h.HighestPrice)},
			chart.Series{Name: "Cheapest bus, real time", Style: chart.Solid, Colour: chart.Blue, Values: falling(h.LowestPrice)})
	}
	ceiling = max(ceiling, falling(h.DayAheadPrice)[int((1-shown)*float64(len(h.Price)))], 1)
	if highest := max(vector.Highest(h.HighestPrice), vector.Highest(h.DayAheadPrice)); highest > 2*ceiling {
		for _, figure := range []*chart.Chart{&duration, &overTime} {
			figure.Note = chart.Sentences(figure.Note, fmt.Sprintf("The curves are cut at %s $/MWh; the highest price is %s.", chart.Number(ceiling), chart.Number(highest)))
			for _, s := range figure.Series {
				for t := range s.Values {
					s.Values[t] = min(max(s.Values[t], -ceiling), ceiling)
				}
			}
		}
	}
	return []chart.Figure{duration, overTime}
}

func falling(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	slices.Reverse(sorted)
	return sorted
}

// congested returns the lines that were ever at their limit, the longest first.
func (y *Year) congested() []int {
	ranked := vector.Ranked(len(y.setup.Lines), func(l int) float64 { return y.total.HoursAtLimit[l] })
	return slices.DeleteFunc(ranked, func(l int) bool { return y.total.HoursAtLimit[l] == 0 })
}

func (y *Year) lineName(l int) string {
	line := y.setup.Lines[l]
	return lineName(line.Name, y.setup.Buses[line.From], y.setup.Buses[line.To])
}

func (y *Year) congestionFigures() []chart.Figure {
	bars := chart.Bars{Title: "Hours at the limit, by line", Note: "In real time, with all lines in service."}
	for _, l := range vector.First(y.congested(), chart.MaxBars) {
		hours := y.total.HoursAtLimit[l]
		bars.Bars = append(bars.Bars, chart.Bar{Name: y.lineName(l), Label: chart.Number(hours) + " h", Value: hours, Colour: chart.Red})
	}
	if len(bars.Bars) == 0 {
		return nil
	}
	return []chart.Figure{bars}
}

func (y *Year) lineTable() table {
	t := newTable("Lines", 1, "Line", "Hours at the limit", "Congestion rent ($)")
	for _, l := range vector.Ranked(len(y.setup.Lines), func(l int) float64 { return y.total.Rents[l] }) {
		if y.total.HoursAtLimit[l] > 0 || max(y.total.Rents[l], -y.total.Rents[l]) >= halfCent {
			t.add(y.lineName(l), chart.Number(y.total.HoursAtLimit[l]), chart.Fixed(y.total.Rents[l], 2))
		}
	}
	return t
}

func (y *Year) marketProfit(seller int) float64 {
	return y.total.Revenue[seller] - y.total.Cost[seller]
}

func (y *Year) profitFigures() []chart.Figure {
	sellers := y.setup.Sellers()
	ranked, bars := vector.Ranked(len(sellers), y.marketProfit), chart.Bars{Title: "Profit by unit", Note: "Before make-whole payments."}
	if half := chart.MaxBars / 2; len(ranked) > chart.MaxBars {
		ranked, bars.Note = slices.Concat(ranked[:half], ranked[len(ranked)-half:]), fmt.Sprintf("Before make-whole payments: the highest %d and the lowest %[1]d.", half)
	}
	for _, i := range ranked {
		bar := chart.Bar{Name: sellers[i].Name, Label: money(y.marketProfit(i)), Value: y.marketProfit(i), Colour: chart.Blue}
		if bar.Value < 0 {
			bar.Colour = chart.Red
		}
		bars.Bars = append(bars.Bars, bar)
	}
	return []chart.Figure{bars}
}

func (y *Year) accountTable() table {
	t, sellers := newTable("Generators and stores", 2, "Name", "Fuel", "Energy (MWh)", "Revenue ($)", "Cost ($)", "Profit before make-whole ($)", "Make-whole ($)"), y.setup.Sellers()
	for _, i := range vector.Ranked(len(sellers), y.marketProfit) {
		t.add(sellers[i].Name, sellers[i].Fuel, chart.Number(y.total.Energy[i]), chart.Fixed(y.total.Revenue[i], 2), chart.Fixed(y.total.Cost[i], 2),
			chart.Fixed(y.marketProfit(i), 2), chart.Fixed(y.total.MakeWhole[i], 2))
	}
	return t
}
