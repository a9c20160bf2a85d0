package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/chart"
	rm "github.com/eca-solver/eca/referencemodel"
)

func render(t testing.TB, p *Page) string {
	t.Helper()
	var page bytes.Buffer
	if err := p.Write(&page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

// checkSound fails unless every figure is an XML document of finite numbers, and the data for hovering is JSON.
func checkSound(t *testing.T, page string) {
	t.Helper()
	figures := regexp.MustCompile(`(?s)<svg .*?</svg>`).FindAllString(page, -1)
	if len(figures) == 0 {
		t.Error("the page has no figure")
	}
	for _, svg := range figures {
		if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") || strings.Contains(svg, `width="-`) {
			t.Errorf("a figure has an impossible number: %.300s", svg)
		}
		for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
			if _, err := decoder.Token(); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("a figure is not XML: %v", err)
			}
		}
	}
	for _, match := range regexp.MustCompile(`(?s)application/json">(.*?)</script>`).FindAllStringSubmatch(page, -1) {
		if !json.Valid([]byte(match[1])) {
			t.Errorf("the data of a figure is not JSON: %.300s", match[1])
		}
	}
}

// hoverValues returns a series of the figure with the given title.
func hoverValues(t *testing.T, p *Page, title, name string) []float64 {
	t.Helper()
	for _, s := range p.sections {
		for _, f := range s.Figures {
			if f.Title != title {
				continue
			}
			if i := slices.IndexFunc(f.Hover.Rows, func(r chart.HoverRow) bool { return r.Name == name }); i >= 0 {
				return f.Hover.Rows[i].Values
			}
		}
	}
	t.Fatalf("no figure %q with a series %q", title, name)
	return nil
}

func TestSolvePageHasEveryPart(t *testing.T) {
	small := shape{units: 5, buses: 8, periods: 24, stores: 2}
	page := render(t, small.page())
	checkSound(t, page)
	for _, want := range []string{
		"Dispatch against load and committed capacity", "Commitment and output", "Prices by bus", "Line loading",
		"Binding limits", "Stored energy", "Costs by type", "Reserves that bind", "a warning", "--fix ramp-cap",
		"the reserve is 25 MW short", "eca solve day.dat", "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if outside := regexp.MustCompile(`src=|href="[^#]|url\(|@import`).FindString(page); outside != "" {
		t.Errorf("the page refers to something outside it: %s", outside)
	}
	if render(t, small.page()) != page {
		t.Error("the same result gave two different pages")
	}
}

func TestStackAddsUpToLoad(t *testing.T) {
	for _, units := range []int{5, 200} {
		p := shape{units: units, buses: 3, periods: 24, stores: 1}.page()
		rows := p.sections[0].Figures[0].Hover.Rows
		areas, load := rows[:len(rows)-2], rows[len(rows)-2].Values
		for period, want := range load {
			if got := totalOf(areas, func(r chart.HoverRow) float64 { return r.Values[period] }); math.Abs(got-want) > 1e-6 {
				t.Errorf("%d units, period %d: the areas add up to %g, the load is %g", units, period, got, want)
			}
		}
	}
}

func TestPricesAreExpectedValuesPerHour(t *testing.T) {
	one := shape{units: 2, buses: 1, periods: 2}
	c, result := one.invent()
	otherCase, other := one.invent()
	c.System().PeriodHours = 0.25
	c.Scenarios = []rm.Scenario{{Name: "low", Probability: 0.75, System: c.System()}, {Name: "high", Probability: 0.25, System: otherCase.System()}}
	result.Scenarios = append(result.Scenarios, other.Scenarios[0])
	result.Scenarios[0].Buses[0].Price, result.Scenarios[1].Buses[0].Price = []float64{4, -8}, []float64{8, 8}
	got := hoverValues(t, Solve(c, result, Run{}), "Prices over time", "All buses")
	if want := []float64{20, -16}; !slices.Equal(got, want) {
		t.Errorf("prices %v, want %v", got, want)
	}
}

func TestOddCasesGiveSoundPages(t *testing.T) {
	for _, odd := range []shape{
		{units: 1, buses: 1, periods: 1}, {units: 100, buses: 2000, periods: 1, stores: 11}, {units: 0, buses: 2, periods: 3},
		{units: 2, buses: 2, periods: 9000},
	} {
		checkSound(t, render(t, odd.page()))
	}
	c, _ := shape{units: 2, buses: 2, periods: 4}.invent()
	page := render(t, Solve(c, &rm.Result{Status: rm.Infeasible, Warnings: []string{"hour 2 is short"}}, Run{}))
	checkSound(t, page)
	if !strings.Contains(page, "infeasible") || !strings.Contains(page, "hour 2 is short") || strings.Contains(page, "Proved gap") {
		t.Error("the page of an infeasible case must give its cause, and no cost")
	}
}

func TestLargeCasesStayUnderFiveMegabytes(t *testing.T) {
	for _, large := range []shape{
		{units: 1000, buses: 7000, periods: 48, stores: 50, erratic: true},
		{units: 1500, buses: 1200, periods: 168, erratic: true, name: strings.Repeat(`<"`, 200)},
		{units: 1000, buses: 3000, periods: 60, name: strings.Repeat(`<"`, 200)},
	} {
		size := len(render(t, large.page()))
		t.Logf("%d units, %d buses, %d periods: %d bytes", large.units, large.buses, large.periods, size)
		if size >= 5e6 {
			t.Error("the page is too large")
		}
	}
}

func TestNamesStayText(t *testing.T) {
	for _, p := range []*Page{
		shape{units: 4, buses: 8, periods: 1, name: markup}.page(), shape{units: 4, buses: 8, periods: 24, stores: 1, name: markup}.page(),
		comparisonPage(markup), simulationPage(2, markup), yearPage(2, markup), studyPage(markup),
	} {
		page := render(t, p)
		checkSound(t, page)
		if strings.Contains(page, "<img") || strings.Contains(page, "<!--") {
			t.Error("a name became markup")
		}
	}
}

func TestNumbersAsPrinted(t *testing.T) {
	for _, test := range [][2]string{
		{chart.Number(1234567.8), "1,234,568"}, {chart.Number(0.000123456), "0.000123"}, {chart.Number(-1e-9), "0"}, {chart.Number(99.996), "100"},
		{money(-1234.5), "−$1,234.50"}, {money(-0.001), "$0.00"}, {percent(0.001), "0.1%"}, {chart.Fixed(math.NaN(), 2), "–"},
		{periodList([]int{0, 1, 2, 6, 8, 9}), "1–3, 7, 9–10"}, {chart.Clip("abcdefghij", 5), "ab…ij"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
