package study

import (
	"cmp"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/eca-solver/eca/internal/textfile"
)

// A Chart is one column against the first swept parameter, with a line for each combination of the others.
type Chart struct {
	XLabel, YLabel string
	// Categories, if any, name the positions 0, 1, 2... of an axis that is not numeric.
	Categories []string
	Lines      []Line
}

// A Line has the rows that have a figure, by rising X.
type Line struct {
	Name   string
	Points plotter.XYs
}

func (s *Study) plotted() string {
	if s.spec.baseline != nil {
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
		return textfile.Errorf(s.spec.plot.Pos, "this study's table has no column %s; choose from %s", textfile.Quote(s.plotted()), strings.Join(names, ", "))
	}
	return nil
}

// Chart returns what the study plots.
func (r *Result) Chart() Chart {
	var chart Chart
	x := r.xAxis(&chart)
	for _, c := range r.Columns {
		if c.Name == r.study.plotted() {
			chart.YLabel = c.Label
		} else if c.Name != plainPrefix+r.study.plotted() {
			continue
		}
		for _, row := range r.Rows {
			if point := (plotter.XY{X: x(&row), Y: c.Of(&row)}); !math.IsNaN(point.X + point.Y) {
				chart.add(r.lineName(&row, c), point)
			}
		}
	}
	for _, line := range chart.Lines {
		slices.SortStableFunc(line.Points, func(a, b plotter.XY) int { return cmp.Compare(a.X, b.X) })
	}
	return chart
}

// xAxis labels the axis and returns each row's place on it.
func (r *Result) xAxis(chart *Chart) func(*Row) float64 {
	if len(r.Parameters) == 0 {
		chart.Categories = []string{""}
		return func(*Row) float64 { return 0 }
	}
	swept := r.study.spec.sweep[0]
	if chart.XLabel = swept[0].label; swept[0].name == "reserve" {
		chart.XLabel = r.Columns[0].Label
		return r.Columns[0].Of
	}
	var values []string
	for _, a := range swept {
		values = append(values, a.value.Text)
	}
	if slices.ContainsFunc(values, func(v string) bool { return textfile.NumberLength(v) < len(v) }) {
		chart.Categories = values
		return func(row *Row) float64 { return float64(slices.Index(values, row.Values[0])) }
	}
	return func(row *Row) float64 {
		x, _ := textfile.ParseNumber(row.Values[0])
		return x
	}
}

func (r *Result) lineName(row *Row, c Column) string {
	var words []string
	for i := 1; i < len(row.Values); i++ {
		words = append(words, r.Parameters[i]+" "+row.Values[i])
	}
	if strings.HasPrefix(c.Name, plainPrefix) {
		words = append(words, "each cost counted once")
	} else if slices.ContainsFunc(r.Columns, func(other Column) bool { return other.Name == plainPrefix+c.Name }) {
		words = append(words, "counted as in the authors' scripts")
	}
	return strings.Join(words, ", ")
}

func (c *Chart) add(name string, point plotter.XY) {
	i := slices.IndexFunc(c.Lines, func(l Line) bool { return l.Name == name })
	if i < 0 {
		i, c.Lines = len(c.Lines), append(c.Lines, Line{Name: name})
	}
	c.Lines[i].Points = append(c.Lines[i].Points, point)
}

func (r *Result) writePlot(w io.Writer, format string) error {
	const width, height = 18 * vg.Centimeter, 11 * vg.Centimeter
	chart, p := r.Chart(), plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = r.Title, chart.XLabel, chart.YLabel
	p.Legend.Top, p.Legend.Left = true, true
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	for i, series := range chart.Lines {
		line, marks, err := plotter.NewLinePoints(series.Points)
		if err != nil {
			return err
		}
		line.Color, line.Width, line.Dashes = lineColour(i), 1.5, plotutil.Dashes(i)
		marks.Color, marks.Shape = lineColour(i), draw.CircleGlyph{}
		if p.Add(line, marks); series.Name != "" {
			p.Legend.Add(series.Name, line, marks)
		}
	}
	if chart.Categories != nil {
		p.NominalX(chart.Categories...)
	}
	if len(chart.Lines) > 0 { // room around the outer marks
		const margin = 0.04
		for _, axis := range []*plot.Axis{&p.X, &p.Y} {
			room := margin * (axis.Max - axis.Min)
			axis.Min, axis.Max = axis.Min-room, axis.Max+room
		}
	}
	picture, err := p.WriterTo(width, height, format)
	if err == nil {
		_, err = picture.WriteTo(w)
	}
	return err
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten, written in full.
func roundTicks(low, high float64) []plot.Tick {
	const most = 8
	step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
			step *= factor
		}
	}
	var ticks []plot.Tick
	for i := range most + 1 {
		if x := (math.Ceil(low/step) + float64(i)) * step; x <= high {
			ticks = append(ticks, plot.Tick{Value: x, Label: textfile.FormatNumber(x)})
		}
	}
	return ticks
}

// lineColour cycles through Okabe and Ito's palette, which colour-blind readers can tell apart.
func lineColour(i int) color.Color {
	palette := []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	return palette[i%len(palette)]
}
