package results

import (
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// A namedPlace is a line's limit in a period, as it is shown. Outage and lostLine are empty with all lines in service.
type namedPlace struct {
	period                 int // from 1
	line, outage, lostLine string
}

type namedLimit struct {
	namedPlace
	price float64 // per hour
}

type namedOverload struct {
	namedPlace
	amount float64
}

// placeNamer calls the lines as the table of lines does.
func (o outcome) placeNamer() func(period, line, outage int) namedPlace {
	lines := o.lines()
	lines.makeNamesUnique()
	return func(period, line, outage int) namedPlace {
		place := namedPlace{period: period + 1, line: lines.items[line].name}
		if outage != referencemodel.BaseCase {
			place.outage, place.lostLine = o.System.Outages[outage].Name, lines.items[o.System.Outages[outage].Line].name
		}
		return place
	}
}

func (o outcome) binding() []namedLimit {
	place, named := o.placeNamer(), make([]namedLimit, len(o.Binding))
	for i, limit := range o.Binding {
		named[i] = namedLimit{place(limit.Period, limit.Line, limit.Outage), limit.Price / o.hours()}
	}
	return named
}

func (o outcome) canOverload() bool {
	return slices.ContainsFunc(o.System.Lines, func(l referencemodel.Line) bool { return l.EmergencyOverflow.Allowed() })
}

func (o outcome) overloads() []namedOverload {
	place, named := o.placeNamer(), make([]namedOverload, len(o.Overloads))
	for i, overload := range o.Overloads {
		named[i] = namedOverload{place(overload.Period, overload.Line, overload.Outage), overload.Amount}
	}
	return named
}
