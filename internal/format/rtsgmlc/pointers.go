package rtsgmlc

import (
	"slices"
	"strings"
	"unicode"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

// The two simulations of a folder.
const (
	dayAhead = iota
	realTime
)

var marketNames = [...]string{"DAY_AHEAD", "REAL_TIME"}

// The parameters that a series can give.
const (
	leastOutput = "PMin MW"
	mostOutput  = "PMax MW"
	areaLoad    = "MW Load"
	requirement = "Requirement"
)

// A target is a parameter of one object.
type target struct{ parameter, object string }

// A pointer leads from a target to its column of a file.
type pointer struct {
	target
	column, file textfile.Field
}

type marketData struct {
	minutes, periods int
	// products are those that the market buys, or nil for all.
	products []string
	pointers []pointer
	values   map[target]rm.Series
}

func (m *marketData) buys(q reserve) bool {
	return m.products == nil || slices.Contains(m.products, productKinds[q.kind].written)
}

func (m *marketData) or(t target, constant float64) rm.Series {
	if series, ok := m.values[t]; ok {
		return series
	}
	return rm.Series{constant}
}

func (m *marketData) pointsTo(t target) bool {
	return slices.ContainsFunc(m.pointers, func(p pointer) bool { return p.target == t })
}

func (r *reader) readMarkets() {
	t := r.open(r.path("simulation_objects.csv"), false, marketNames[:]...)
	for i, name := range marketNames {
		m := &r.markets[i]
		m.values = map[target]rm.Series{}
		t.eachRow(func(row row) {
			switch cell := row.cell(name); row.cells[0].Text {
			case "Period_Resolution":
				seconds := row.number(name)
				if m.minutes = int(seconds / 60); m.minutes < 1 || seconds != float64(60*m.minutes) || timeline.MinutesPerDay%m.minutes != 0 {
					r.Errorf(cell.Pos, "expected the seconds of a period, in whole minutes that divide a day, found %s", textfile.Quote(cell.Text))
				}
			case "Reserve_Products":
				m.products = append([]string{}, strings.FieldsFunc(cell.Text, func(c rune) bool { return c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) })...)
				for _, product := range m.products {
					r.parseReserve(textfile.Field{Text: product, Pos: cell.Pos}) // for its warning
				}
			}
		})
		if m.minutes == 0 && !r.Failed() {
			r.Errorf(t.file.Pos(0), "there is no row Period_Resolution; add one with the seconds of a period")
		}
	}
}

func (r *reader) readPointers() {
	t := r.open(r.path("timeseries_pointers.csv"), false, "Simulation", "Category", "Object", "Parameter", "Data File")
	t.eachRow(func(row row) {
		p, ok := r.pointer(row)
		simulation := row.cell("Simulation")
		switch i := slices.Index(marketNames[:], strings.ToUpper(simulation.Text)); {
		case !ok:
		case i < 0:
			r.Errorf(simulation.Pos, "expected DAY_AHEAD or REAL_TIME, found %s", textfile.Quote(simulation.Text))
		case r.markets[i].pointsTo(p.target):
			r.Errorf(p.column.Pos, "%s of %s has two pointers in %s; remove one", p.parameter, textfile.Quote(p.object), marketNames[i])
		default:
			r.markets[i].pointers = append(r.markets[i].pointers, p)
		}
	})
	if r.Failed() {
		return
	}
	if len(r.markets[dayAhead].pointers) == 0 {
		r.Errorf(t.file.Pos(0), "no pointer leads to a DAY_AHEAD series; add one for each area's MW Load")
	}
	r.checkPointers()
}

// pointer reports false for a row that is of no use.
func (r *reader) pointer(row row) (p pointer, ok bool) {
	p = pointer{target{row.cell("Parameter").Text, row.cell("Object").Text}, row.cell("Object"), row.cell("Data File")}
	switch category := row.cell("Category").Text; {
	case category == "Generator" && (p.parameter == leastOutput || p.parameter == mostOutput) && !r.skipped[p.object]:
		var names []string
		for _, g := range r.generators {
			if names = append(names, g.name); g.name == p.object {
				return p, true
			}
		}
		r.Errorf(p.column.Pos, "gen.csv has no %s%s", textfile.Quote(p.object), textfile.DidYouMean(p.object, names))
	case category == "Area" && p.parameter == areaLoad:
		if p.object = key(p.object); r.hasArea(p.object) {
			return p, true
		}
		r.Errorf(p.column.Pos, "no bus is in the area %s", textfile.Quote(p.column.Text))
	case category == "Reserve" && p.parameter == requirement:
		q, known := r.parseReserve(p.column)
		if known {
			p.object = q.String()
			r.addReserve(q)
		}
		return p, known
	}
	return p, false
}

// checkPointers finds the series that one market has and the other lacks, and those that both seem to lack.
func (r *reader) checkPointers() {
	for i := range r.markets {
		for _, p := range r.markets[i].pointers {
			other := 1 - i
			if p.parameter != requirement && !r.markets[other].pointsTo(p.target) && (other == dayAhead || r.Actuals == RealTime) {
				r.Errorf(p.column.Pos, "%s of %s has this pointer, but none for %s; add one, which may lead to the same file if the periods are alike",
					p.parameter, textfile.Quote(p.object), marketNames[other])
			}
		}
	}
	ahead, warned := &r.markets[dayAhead], map[string]bool{}
	for _, g := range r.generators {
		if g.renewable && !ahead.pointsTo(target{mostOutput, g.name}) {
			r.Warnf(g.pos, "no pointer leads to a series for %s, so it can give its PMax MW at all times", textfile.Quote(g.name))
		}
	}
	for _, b := range r.buses {
		if b.load != 0 && !warned[b.area] && !ahead.pointsTo(target{areaLoad, b.area}) {
			warned[b.area] = true
			r.Warnf(b.pos, "no pointer leads to a series for the area %s, so its buses draw their MW Load at all times", textfile.Quote(b.area))
		}
	}
}
