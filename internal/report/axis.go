package report

import (
	"math"
	"strconv"
	"strings"
)

// An axis is a row of equal columns along the bottom of a figure: periods, days or ranked items.
type axis struct {
	title string
	// ticks label the columns on the axis, and names label them on hover.
	ticks, names []string
	// group, if set, is how many columns in a row share a tick, as the hours of a day do.
	group int
	// positions, if set, put the columns at these rising values of a numeric axis instead.
	positions []float64
}

// centres returns where the middle of each column is drawn.
func (a axis) centres(plot box) []float64 {
	if a.positions == nil {
		return tabulate(len(a.ticks), func(i int) float64 { return plot.X + plot.Width*(float64(i)+0.5)/float64(len(a.ticks)) })
	}
	s := newScale(extremes(a.positions))
	return tabulate(len(a.positions), func(i int) float64 { return plot.X + plot.Width*s.fraction(a.positions[i]) })
}

// numbered returns an axis whose columns are called "Noun 1", "Noun 2" and so on.
func numbered(noun string, n int) axis {
	ticks := tabulate(n, func(i int) string { return strconv.Itoa(i + 1) })
	return axis{title: noun, ticks: ticks, names: tabulate(n, func(i int) string { return noun + " " + ticks[i] })}
}

// timeAxis counts periods from 1.
func timeAxis(periods int, hours float64) axis {
	if hours == 1 {
		return numbered("Hour", periods)
	}
	x := numbered("Period", periods)
	x.title = titled("Period", number(60*hours)+" min")
	return x
}

// fit merges neighbouring columns until there are at most the given number. It returns how many went into each, and
// a sentence that tells the reader.
func (a axis) fit(most int) (fitted axis, length int, note string) {
	n := len(a.ticks)
	if n <= most || a.positions != nil {
		return a, 1, ""
	}
	length = (n + most - 1) / most
	for length < a.group && a.group%length != 0 {
		length++
	}
	fitted.title, fitted.group = a.title, a.group/length
	for i := 0; i < n; i += length {
		fitted.ticks = append(fitted.ticks, a.ticks[i])
		fitted.names = append(fitted.names, a.names[i]+" to "+strings.ToLower(a.names[min(i+length, n)-1]))
	}
	return fitted, length, "Each column is the mean of " + count(length) + "."
}

func (a axis) draw(c *canvas, plot box) {
	if a.group > 0 {
		a.ticks = tabulate(len(a.ticks)/a.group, func(i int) string { return a.ticks[i*a.group] })
		for i := 1; i < len(a.ticks); i++ {
			x := plot.X + plot.Width*float64(i)/float64(len(a.ticks))
			c.line(x, plot.bottom(), x, plot.bottom()+18, rule)
		}
	}
	labels := tabulate(len(a.ticks), func(i int) string { return clip(a.ticks[i], maxLabelLength) })
	step := tickStep((textWidth(labels...) + 14) * float64(len(labels)) / plot.Width)
	if a.positions != nil {
		a.positions, labels = newScale(extremes(a.positions)).ticks()
		step = 1
	}
	centres := a.centres(plot)
	for i := step - 1; i < len(labels); i += step {
		if a.group == 0 {
			c.line(centres[i], plot.bottom(), centres[i], plot.bottom()+4, rule)
		}
		c.text(centres[i], plot.bottom()+14, centred, labels[i])
	}
	c.line(plot.X, plot.bottom(), plot.right(), plot.bottom(), rule)
	c.text(plot.X+plot.Width/2, plot.bottom()+33, centred, a.title)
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
	if size := max(math.Abs(low), math.Abs(high)); high-low <= noise*max(1, size) {
		margin := max(0.05*size, 0.5)
		low, high = low-margin, high+margin
	}
	const mostIntervals = 7
	step := roundStep((high - low) / mostIntervals)
	return scale{step * math.Floor(low/step+noise), step * math.Ceil(high/step-noise), step}
}

func (s scale) fraction(x float64) float64 { return (x - s.low) / (s.high - s.low) }

func (s scale) ticks() (values []float64, labels []string) {
	decimals := max(0, -int(math.Floor(math.Log10(s.step)+noise)))
	values = tabulate(1+int(math.Round((s.high-s.low)/s.step)), func(i int) float64 { return s.low + float64(i)*s.step })
	return values, tabulate(len(values), func(i int) string { return fixed(values[i], decimals) })
}
