package refdat

import (
	"math"

	"github.com/eca-solver/eca/datparser"
)

// A name is one set or parameter: a row of [names].
type name struct {
	name  string
	in    scope
	isSet bool
	width int // subscripts

	// A plain number or series is read, checked and written through these. Other names have code of their own.
	over     index
	rule     rule
	fallback float64
	number   func(d *Data, i int) *float64
	series   func(d *Data, i int) *[]float64
}

func number(id string, over index, in scope, r rule, fallback float64, field func(*Data, int) *float64) name {
	return name{name: id, in: in, width: over.width(), over: over, rule: r, fallback: fallback, number: field}
}

func series(id string, over index, in scope, r rule, field func(*Data, int) *[]float64) name {
	return name{name: id, in: in, width: over.width() + 1, over: over, rule: r, series: field}
}

func param(id string, width int, in scope) name { return name{name: id, in: in, width: width} }

func set(id string, width int, in scope) name {
	return name{name: id, in: in, width: width, isSet: true}
}

// A scope says who knows a name.
type scope uint8

const (
	inProgram   scope = 1 << iota // ReferenceModel.py
	inReport                      // the report, and so our documented model
	inPrescient                   // Egret's reader

	inECA = inProgram | inReport
	inAll = inECA | inPrescient
)

func (d *Data) scope() scope {
	if d.Prescient {
		return inPrescient
	}
	return inECA
}

// scopeOf returns all who know a name.
func scopeOf(id string) scope {
	var in scope
	for _, n := range names() {
		if n.name == id {
			in |= n.in
		}
	}
	return in
}

// declarations returns the shapes of a dialect's names. The report does not say whether its cost blocks are sets or
// parameters, so the file decides.
func declarations(in scope, file *datparser.File) datparser.Declarations {
	declared := datparser.Declarations{Sets: map[string]datparser.SetShape{}, Params: map[string]int{}, DecimalComma: true}
	for _, n := range names() {
		switch {
		case n.in&in == 0:
		case n.isSet:
			declared.Sets[n.name] = datparser.SetShape{Index: n.width}
		default:
			declared.Params[n.name] = n.width
		}
	}
	for _, statement := range file.Statements {
		for _, given := range statement.Params {
			if id := given.Text(); id == blockPoints || id == blockValues {
				delete(declared.Sets, id)
				declared.Params[id] = 2
			}
		}
	}
	return declared
}

// An index is the set that a name's first subscript runs over.
type index uint8

const (
	scalar index = iota
	byBus
	byLine
	byUnit
	byRenewable
	byStore
	byZone
	indexCount
)

func (x index) width() int { return min(int(x), 1) }

// String returns the name of the set.
func (x index) String() string {
	return [...]string{"", "Buses", "TransmissionLines", "ThermalGenerators", "NondispatchableGenerators", "Storage", "ReserveZones"}[x]
}

// A rule is the range of a number. Its text completes "must be".
type rule string

const (
	anyNumber   rule = "a number"
	nonNegative rule = "0 or more"
	positive    rule = "above 0"
	nonZero     rule = "the hours on, or minus the hours off, and so not 0"
	whole       rule = "a whole number of hours, 0 or more"
	fraction    rule = "a fraction from 0 to 1"
	efficiency  rule = "a fraction above 0 and at most 1"
)

// largest bounds every number. HiGHS takes 1e15 in a row, and 1e20 anywhere, for infinity.
const largest = 1e15

func (r rule) allows(x float64) bool {
	switch r {
	case nonNegative:
		return x >= 0
	case positive:
		return x > 0
	case nonZero:
		return x != 0
	case whole:
		return x >= 0 && x == math.Trunc(x)
	case fraction:
		return x >= 0 && x <= 1
	case efficiency:
		return x > 0 && x <= 1
	}
	return true
}
