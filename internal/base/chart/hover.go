package chart

import (
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/base/vector"
)

// A hover is the data behind a figure, for page.js.
type hover struct {
	Box     box
	Columns []string
	Centres compactValues `json:",omitempty"` // of columns that are not evenly spaced
	Rows    []HoverRow
	Unit    string
	// Grid says that the rows lie one below another, so that the pointer picks one. Otherwise all are listed.
	Grid bool
	// Missing is shown for a value that does not exist.
	Missing string
}

// A HoverRow is one series of a [Hover].
type HoverRow struct {
	Name   string
	Colour string `json:",omitempty"`
	Values compactValues
}

// compactValues are written with six significant digits, and missing ones as null.
type compactValues []float64

func (values compactValues) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, x := range values {
		if i > 0 {
			text = append(text, ',')
		}
		switch size := math.Abs(x); {
		case !vector.Finite(x):
			text = append(text, "null"...)
		case size < vector.Noise:
			text = append(text, '0')
		case size >= 1e6 && size < 1e15:
			text = strconv.AppendFloat(text, x, 'f', 0, 64)
		default:
			text = strconv.AppendFloat(text, x, 'g', 6, 64)
		}
	}
	return append(text, ']'), nil
}

func clipAll(names []string) []string {
	return vector.Tabulate(len(names), func(i int) string { return Clip(names[i], MaxNameLength) })
}
