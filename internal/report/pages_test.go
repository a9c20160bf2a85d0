package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/ames/compare"
	"github.com/eca-solver/eca/internal/ames/rules"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/settle"
	"github.com/eca-solver/eca/internal/study"
	rm "github.com/eca-solver/eca/referencemodel"
)

func comparisonPage(name string) *Page {
	c, result := shape{units: 4, buses: 3, periods: 6, name: name}.invent()
	c.System().PeriodHours = 0.5
	return Comparison(&compare.Findings{
		Verdict: compare.Different, Reason: "it costs more", Case: c, Ours: result, Legacy: result, Violations: []string{name + " ramps too fast"},
		Differences: []compare.Difference{
			{Quantity: compare.Commitment, Name: name + "GenCo4", Period: 6, Legacy: 1},
			{Quantity: compare.Price, Name: name + "Bus2", Period: 1, Legacy: 10, Ours: 14},
			{Quantity: compare.Price, Name: name + "Bus2", Period: 3, Legacy: 15, Ours: 14},
		},
	}, rm.Source{Path: "results.yml"}, Run{})
}

func TestComparisonShowsDifferencesPerHour(t *testing.T) {
	got := hoverValues(t, comparisonPage(""), "Prices: legacy less eca", "Bus2")
	if got[0] != -8 || !math.IsNaN(got[1]) || got[2] != 2 {
		t.Errorf("got %v, want -8, none, 2", got)
	}
}

// simulationPage has one generator whose output in each half hour is the number of that half hour.
func simulationPage(days int, name string) *Page {
	h := NewHistory(rules.Setup(&testcase.Case{Buses: []string{name + "Bus"}, Generators: []testcase.Generator{{Name: name + "Gen", Max: 50}}}))
	ramp := [][]float64{vector.Tabulate(48, func(t int) float64 { return float64(t) })}
	summary := &market.Summary{Status: market.Complete}
	for day := range days {
		h.Add(&market.Day{
			Number: day + 2, Generators: []settle.GeneratorAccount{{Name: name + "Gen", Cost: 1000}},
			DayAhead: market.Outcome{PeriodMinutes: 60, Price: ramp},
			RealTime: market.Outcome{PeriodMinutes: 30, On: [][]bool{slices.Repeat([]bool{true}, 48)}, Power: ramp, Fixed: ramp, Price: ramp},
		})
		summary.Days = append(summary.Days, market.DaySummary{Day: day + 2})
	}
	return h.Page(summary, Run{})
}

func TestLongSimulationKeepsHoursOfAMonthAndTotalsOfAll(t *testing.T) {
	p := simulationPage(100, "")
	got := hoverValues(t, p, "Commitment and output", "Gen")
	if len(got) != 31*24 || got[0] != 0.5 || got[47] != 46.5 {
		t.Errorf("got %d hours, of which the first is %g and the 48th %g", len(got), got[0], got[47])
	}
	if page := render(t, p); !strings.Contains(page, ">100,000.00<") || !strings.Contains(page, "the first 31 days") {
		t.Error("the page must sum all days, and say which it shows by the hour")
	}
}

func studyPage(name string) *Page {
	plot := chart.Plot{Title: name + "Study", XLabel: "Reserve", YLabel: "Saving (%)"}
	for _, point := range []chart.Point{{X: 40, Y: 24}, {X: 0, Y: 2.7}, {X: 5, Y: -0.1}} {
		plot.Add(name+"all", point)
	}
	plot.Add("some", chart.Point{X: 5, Y: 1})
	return plottedStudy(&study.Result{Title: plot.Title, Parameters: []string{name}, Rows: []study.Row{{Values: []string{name}}}}, plot, Run{})
}

func TestPlotOrdersPointsAlongItsAxis(t *testing.T) {
	if got, want := hoverValues(t, studyPage(""), "Saving (%)", "all"), []float64{2.7, -0.1, 24}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, empty := range []chart.Plot{{}, {Categories: []string{""}}} {
		var svg strings.Builder
		if err := empty.WriteSVG(&svg); err != nil {
			t.Fatal(err)
		}
		checkSound(t, svg.String())
	}
}
