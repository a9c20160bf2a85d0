package chart

import (
	"math"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/vector"
)

// An Axis is a row of equal columns along the bottom of a figure: periods, days or ranked items.
type Axis struct {
	Title string
	// Ticks label the columns on the axis, and Names label them on hover.
	Ticks, Names []string
	// Group, if set, is how many columns in a row share a tick, as the hours of a day do.
	Group int
	// Positions, if set, put the columns at these rising values of a numeric axis instead.
	Positions []float64
}

// centres returns where the middle of each column is drawn.
func (a Axis) centres(plot box) []float64 {
	if a.Positions == nil {
		return vector.Tabulate(len(a.Ticks), func(i int) float64 { return plot.X + plot.Width*(float64(i)+0.5)/float64(len(a.Ticks)) })
	}
	s := newScale(vector.Extremes(a.Positions))
	return vector.Tabulate(len(a.Positions), func(i int) float64 { return plot.X + plot.Width*s.fraction(a.Positions[i]) })
}

// numbered returns an axis whose columns are called "Noun 1", "Noun 2" and so on.
func numbered(noun string, n int) Axis {
	ticks := vector.Tabulate(n, func(i int) string { return strconv.Itoa(i + 1) })
	return Axis{Title: noun, Ticks: ticks, Names: vector.Tabulate(n, func(i int) string { return noun + " " + ticks[i] })}
}

// TimeAxis counts periods from 1.
func TimeAxis(periods int, hours float64) Axis {
	if hours == 1 {
		return numbered("Hour", periods)
	}
	x := numbered("Period", periods)
	x.Title = Titled("Period", Number(60*hours)+" min")
	return x
}

// fit merges neighbouring columns until there are at most the given number. It returns how many went into each, and
// a sentence that tells the reader.
func (a Axis) fit(most int) (fitted Axis, length int, note string) {
	n := len(a.Ticks)
	if n <= most || a.Positions != nil {
		return a, 1, ""
	}
	length = (n + most - 1) / most
	for length < a.Group && a.Group%length != 0 {
		length++
	}
	fitted.Title, fitted.Group = a.Title, a.Group/length
	for i := 0; i < n; i += length {
		fitted.Ticks = append(fitted.Ticks, a.Ticks[i])
		fitted.Names = append(fitted.Names, a.Names[i]+" to "+strings.ToLower(a.Names[min(i+length, n)-1]))
	}
	return fitted, length, "Each column is the mean of " + Count(length) + "."
}

func (a Axis) draw(c *canvas, plot box) {
	if a.Group > 0 {
		a.Ticks = vector.Tabulate(len(a.Ticks)/a.Group, func(i int) string { return a.Ticks[i*a.Group] })
		for i := 1; i < len(a.Ticks); i++ {
			x := plot.X + plot.Width*float64(i)/float64(len(a.Ticks))
			c.line(x, plot.bottom(), x, plot.bottom()+18, rule)
		}
	}
	labels := vector.Tabulate(len(a.Ticks), func(i int) string { return Clip(a.Ticks[i], MaxLabelLength) })
	step := tickStep((textWidth(labels...) + 14) * float64(len(labels)) / plot.Width)
	if a.Positions != nil {
		a.Positions, labels = newScale(vector.Extremes(a.Positions)).ticks()
		step = 1
	}
	centres := a.centres(plot)
	for i := step - 1; i < len(labels); i += step {
		if a.Group == 0 {
			c.line(centres[i], plot.bottom(), centres[i], plot.bottom()+4, rule)
		}
		c.text(centres[i], plot.bottom()+14, centred, labels[i])
	}
	c.line(plot.X, plot.bottom(), plot.right(), plot.bottom(), rule)
	c.text(plot.X+plot.Width/2, plot.bottom()+33, centred, a.Title)
}

// tickStep returns a step of at least the given number of columns. Short steps divide a day.
func tickStep(least float64) int {
	for _, step := range []int{1, 2, 4, 6, 12, 24, 48} {
		if float64(step) >= least {
			return step
		}
	}
	return int(roundStep(least))
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is not below x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// A scale is a range of values that ends on round ticks.
type scale struct{ low, high, step float64 }

func newScale(low, high float64) scale {
	if low > high {
		low, high = 0, 1
	}
	if size := max(math.Abs(low), math.Abs(high)); high-low <= vector.Noise*max(1, size) {
		margin := max(0.05*size, 0.5)
		low, high = low-margin, high+margin
	}
	const mostIntervals = 7
	step := roundStep((high - low) / mostIntervals)
	return scale{step * math.Floor(low/step+vector.Noise), step * math.Ceil(high/step-vector.Noise), step}
}

func (s scale) fraction(x float64) float64 { return (x - s.low) / (s.high - s.low) }

func (s scale) ticks() (values []float64, labels []string) {
	decimals := max(0, -int(math.Floor(math.Log10(s.step)+vector.Noise)))
	values = vector.Tabulate(1+int(math.Round((s.high-s.low)/s.step)), func(i int) float64 { return s.low + float64(i)*s.step })
	return values, vector.Tabulate(len(values), func(i int) string { return Fixed(values[i], decimals) })
}
