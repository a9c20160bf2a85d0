package report

import (
	"math"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/referencemodel"
)

// An amount is one term of an objective, in $.
type amount struct {
	name    string
	value   float64
	penalty bool
}

func costAmounts(c referencemodel.Costs) []amount {
	return []amount{
		{"No-load and minimum output", c.NoLoad, false},
		{"Production", c.Production, false},
		{"Start-up", c.Startup, false},
		{"Shut-down", c.Shutdown, false},
		{"Storage", c.Storage, false},
		{"Reserve products", c.Services, false},
		{"DC transfer", c.Transfer, false},
		{"Benefit of flexible load", -c.LoadBenefit, false},
		{"Penalty: unserved load", c.ShortagePenalty, true},
		{"Penalty: surplus power", c.SurplusPenalty, true},
		{"Penalty: reserves", c.ReservePenalty, true},
		{"Penalty: line overflow", c.OverflowPenalty, true},
		{"Penalty: limits", c.LimitPenalty, true},
	}
}

// halfCent is the least amount that does not print as zero.
const halfCent = 0.005

// costFigures leaves out the amounts that are zero.
func costFigures(amounts []amount) []chart.Figure {
	b := chart.Bars{Title: "Costs by type"}
	for _, a := range amounts {
		item := chart.Bar{Name: a.name, Label: money(a.value), Value: a.value, Colour: chart.Blue}
		if a.penalty {
			item.Colour = chart.Red
		}
		if math.Abs(a.value) >= halfCent {
			b.Bars = append(b.Bars, item)
		}
	}
	if len(b.Bars) == 0 {
		return nil
	}
	return []chart.Figure{b}
}
