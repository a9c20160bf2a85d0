package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
)

// yearPage is that of an invented system with 300 units of 9 fuels and 400 lines, and an hour of scarcity in each month.
func yearPage(days int, name string) *Page {
	random := rand.New(rand.NewPCG(1, 2))
	setup := &market.Setup{DayOne: time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC), Settings: market.Settings{LastDay: days, Cycle: &market.Cycle{Every: 24, Step: 60}}}
	setup.Buses, setup.Stores = []string{name + "North", name + "South"}, []market.Member{{Name: name + "Battery", Fuel: "storage"}}
	for g := range 299 {
		setup.Generators = append(setup.Generators, market.Generator{Member: market.Member{Name: fmt.Sprint(name, "Unit", g), Fuel: fmt.Sprint(name, "Fuel", g%8)}})
	}
	setup.Lines = vector.Tabulate(400, func(l int) market.Line { return market.Line{Name: fmt.Sprint(name, "Line", l), To: 1} })
	year, summary := NewYear(setup), &market.Summary{Status: market.Complete, Settings: setup.Settings}
	for day := range days {
		around := func(count int, mean float64) []float64 {
			return vector.Tabulate(count, func(t int) float64 {
				return mean * (1 - 0.2*math.Cos(float64(t)*math.Pi/12) - 0.2*math.Cos(float64(day)*math.Pi/183) + 0.2*random.Float64())
			})
		}
		d := market.Digest{
			Summary: market.DaySummary{Day: day + 1, Date: setup.Date(day + 1)},
			Energy:  around(300, 400), Curtailed: around(300, 4), Revenue: around(300, 9000), Cost: around(300, 9000), MakeWhole: around(300, 10),
			HoursAtLimit: around(400, 2), Rents: around(400, 100),
			Hourly: market.Hourly{
				Output: vector.Tabulate(9, func(int) []float64 { return around(24, 500) }), Load: around(24, 4500), Shed: around(24, 0),
				Curtailed: around(24, 50), Stored: around(24, 200),
				DayAheadPrice: around(24, 30), Price: around(24, 32), HighestPrice: around(24, 45), LowestPrice: around(24, 20),
			},
		}
		if d.Summary.Costs.Production = vector.Sum(d.Cost); day%30 == 29 {
			d.Hourly.Price[18], d.Hourly.HighestPrice[18] = 10_000, 10_000
		}
		year.Add(&d)
		summary.Days = append(summary.Days, d.Summary)
		summary.Totals.Add(1, d.Summary.Totals)
	}
	return year.Page(summary, Run{})
}

func TestPageOfYearsIsWholeAndUnderFiveMegabytes(t *testing.T) {
	for _, days := range []int{1, 366, 3 * 365} {
		page := render(t, yearPage(days, ""))
		checkSound(t, page)
		for _, title := range []string{"Generation by fuel", "Curtailment", "Price duration curves", "Hours at the limit, by line", "Profit by unit"} {
			if !strings.Contains(page, title) {
				t.Errorf("%d days: there is no %q", days, title)
			}
		}
		if t.Logf("%d days: %d bytes", days, len(page)); len(page) >= 5e6 {
			t.Error("the page is too large")
		}
	}
}

func TestAYearIsShownByDaysAndScarcityIsCut(t *testing.T) {
	p := yearPage(60, "")
	if days := len(hoverValues(t, p, "Generation by fuel", "Load")); days != 60 {
		t.Errorf("there are %d columns", days)
	}
	if highest := hoverValues(t, p, "Price duration curves", "Real time")[0]; highest > 200 || !strings.Contains(render(t, p), "the highest price is 10,000") {
		t.Errorf("the curve starts at %g", highest)
	}
}
