package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/textfile"
)

func (s *Study) plotted() string {
	if len(s.spec.sweep) == 1 && s.sweeps("pricing") {
		return cmp.Or(s.spec.plot.Text, "make_whole") // No cost depends on the rule.
	}
	if s.native != nil && s.spec.compares {
		return cmp.Or(s.spec.plot.Text, totalCost+changeSuffix)
	}
	if s.native != nil {
		return cmp.Or(s.spec.plot.Text, totalCost)
	}
	if s.spec.compares {
		return cmp.Or(s.spec.plot.Text, savingPercent)
	}
	return cmp.Or(s.spec.plot.Text, "generation_cost")
}

func (s *Study) checkPlot() error {
	var names []string
	for _, c := range s.columns() {
		names = append(names, c.Name)
	}
	if !slices.Contains(names, s.plotted()) {
		advice := cmp.Or(textfile.DidYouMean(s.plotted(), names), "; choose from "+strings.Join(names, ", "))
		return textfile.Errorf(s.spec.plot.Pos, "this study's table has no column %s%s", textfile.Quote(s.plotted()), advice)
	}
	return nil
}

// Chart returns one column against the first swept parameter, with a line for each combination of the others.
func (r *Result) Chart() chart.Plot {
	plot := chart.Plot{Title: r.Title}
	x := r.xAxis(&plot)
	for _, c := range r.Columns {
		if c.Name == r.study.plotted() {
			plot.YLabel = c.Label
		} else if c.Name != plainPrefix+r.study.plotted() {
			continue
		}
		for _, row := range r.Rows {
			if point := (chart.Point{X: x(&row), Y: c.Of(&row)}); !math.IsNaN(point.X + point.Y) {
				plot.Add(r.lineName(&row, c), point)
			}
		}
	}
	for i, value := range r.study.published {
		if point := (chart.Point{X: x(&r.Rows[i]), Y: value}); !math.IsNaN(point.X + point.Y) {
			plot.Add(join(append(r.otherValues(&r.Rows[i]), "published")), point)
		}
	}
	return plot
}

// xAxis labels the axis and returns each row's place on it.
func (r *Result) xAxis(plot *chart.Plot) func(*Row) float64 {
	if len(r.Parameters) == 0 {
		plot.Categories = []string{""}
		return func(*Row) float64 { return 0 }
	}
	swept := r.study.spec.sweep[0]
	if plot.XLabel = swept[0].label; swept[0].name == "reserve" {
		plot.XLabel = r.Columns[0].Label
		return r.Columns[0].Of
	}
	var values []string
	for _, a := range swept {
		values = append(values, a.value.Text)
	}
	if slices.ContainsFunc(values, func(v string) bool { return textfile.NumberLength(v) < len(v) }) {
		plot.Categories = values
		return func(row *Row) float64 { return float64(slices.Index(values, row.Values[0])) }
	}
	return func(row *Row) float64 {
		x, _ := textfile.ParseNumber(row.Values[0])
		return x
	}
}

// otherValues names a row's swept values but for the first, which is on the axis.
func (r *Result) otherValues(row *Row) (words []string) {
	for i := 1; i < len(row.Values); i++ {
		words = append(words, r.Parameters[i]+" "+row.Values[i])
	}
	return words
}

func (r *Result) lineName(row *Row, c Column) string {
	words := r.otherValues(row)
	if strings.HasPrefix(c.Name, plainPrefix) {
		words = append(words, "each cost counted once")
	} else if slices.ContainsFunc(r.Columns, func(other Column) bool { return other.Name == plainPrefix+c.Name }) {
		words = append(words, "counted as in the authors' scripts")
	}
	return join(words)
}
