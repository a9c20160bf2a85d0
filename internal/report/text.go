package report

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/chart"
)

func money(x float64) string {
	return strings.Replace("$"+chart.Fixed(x, 2), "$−", "−$", 1)
}

func percent(fraction float64) string { return chart.Number(100*fraction) + "%" }

// measures names the units of a case's quantities.
type measures struct{ power, energy, price string }

func measuresOf(powerUnit string) measures {
	switch powerUnit {
	case "":
		return measures{"input units", "input units·h", "$ per input unit and hour"}
	case "MW":
		return measures{"MW", "MWh", "$/MWh"}
	}
	return measures{powerUnit, powerUnit + "·h", "$/" + powerUnit + "·h"}
}
