package results

import "github.com/eca-solver/eca/referencemodel"

// A namedLimit is a binding limit as it is shown. Outage and lostLine are empty with all lines in service.
type namedLimit struct {
	period                 int // from 1
	line, outage, lostLine string
	price                  float64 // per hour
}

// binding calls the lines as the table of lines does.
func (o outcome) binding() []namedLimit {
	lines := o.lines()
	lines.makeNamesUnique()
	named := make([]namedLimit, len(o.Binding))
	for i, limit := range o.Binding {
		named[i] = namedLimit{period: limit.Period + 1, line: lines.items[limit.Line].name, price: limit.Price / o.hours()}
		if limit.Outage != referencemodel.BaseCase {
			outage := o.System.Outages[limit.Outage]
			named[i].outage, named[i].lostLine = outage.Name, lines.items[outage.Line].name
		}
	}
	return named
}
