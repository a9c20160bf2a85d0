package results

import (
	"math"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// Amount prints money to the cent, with its thousands marked: 5,493,274.64.
func Amount(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "unknown"
	}
	text := textfile.MarkThousands(strconv.FormatFloat(math.Abs(x), 'f', 2, 64))
	if x < 0 && text != "0.00" {
		return "-" + text
	}
	return text
}

// Percent prints a gap to three digits. One that is below the solver's tolerance is 0%.
func Percent(gap float64) string {
	const noise = 1e-8
	switch {
	case math.IsNaN(gap) || math.IsInf(gap, 0):
		return "unknown"
	case gap < noise:
		return "0%"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*gap, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "%"
}

func span(from, to string) string {
	if from == to {
		return from
	}
	return from + " to " + to
}

func defectList(defects []referencemodel.Defect, separator string) string {
	names := make([]string, len(defects))
	for i, defect := range defects {
		names[i] = string(defect)
	}
	return strings.Join(names, separator)
}
