// Package changes says what differs between two finished results: of eca solve, of eca simulate, or of AMES itself.
package changes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Quantity is something that results have values of.
type Quantity string

// The quantities.
const (
	Cost       Quantity = "cost"
	Commitment Quantity = "commitment"
	Dispatch   Quantity = "dispatch"
	Flow       Quantity = "flow"
	Price      Quantity = "price"
)

// Quantities lists them in the order of a report.
func Quantities() []Quantity { return []Quantity{Cost, Commitment, Dispatch, Flow, Price} }

// A Topic is a quantity in one market or scenario.
type Topic struct {
	Quantity Quantity `json:"quantity"`
	Part     string   `json:"part,omitempty"`
}

// A Place is an item at a time. Costs of the whole result have no time.
type Place struct {
	Name string `json:"name"`
	When string `json:"when,omitempty"`
}

// A Change is one value that differs.
type Change struct {
	Place
	A float64 `json:"a"`
	B float64 `json:"b"`
}

// Size is how far the values lie apart.
func (c Change) Size() float64 { return math.Abs(c.B - c.A) }

// A Section compares one topic.
type Section struct {
	Topic
	Unit     string   `json:"unit,omitempty"`
	Compared int      `json:"compared"`
	Changes  []Change `json:"changes"`
	// OnlyA and OnlyB are the places that the other result lacks.
	OnlyA []Place `json:"only_in_a"`
	OnlyB []Place `json:"only_in_b"`
	// Times are all that A has, in order.
	Times []string `json:"-"`
}

// A Report is what changed from A to B.
type Report struct {
	A, B     *Result
	Sections []Section
}

// Between compares two results of one family.
func Between(a, b *Result) (*Report, error) {
	switch {
	case a.Kind != b.Kind:
		return nil, fmt.Errorf("%s is %s, but %s is %s; compare two of one kind", a.Path, a.Kind, b.Path, b.Kind)
	case a.PowerUnit != b.PowerUnit && a.PowerUnit != "" && b.PowerUnit != "":
		return nil, fmt.Errorf("%s has power in %s, but %s in %s; solve both cases in one format", a.Path, a.PowerUnit, b.Path, b.PowerUnit)
	case a.periodHours != b.periodHours:
		return nil, fmt.Errorf("%s has periods of %g h, but %s of %g h, so they do not match", a.Path, a.periodHours, b.Path, b.periodHours)
	}
	r := &Report{A: a, B: b}
	topics := slices.Clone(a.topics)
	for _, topic := range b.topics {
		if a.values[topic] == nil {
			topics = append(topics, topic)
		}
	}
	slices.SortStableFunc(topics, func(x, y Topic) int {
		return cmp.Compare(slices.Index(Quantities(), x.Quantity), slices.Index(Quantities(), y.Quantity))
	})
	for _, topic := range topics {
		r.Sections = append(r.Sections, r.section(topic))
	}
	return r, nil
}

func (r *Report) section(topic Topic) Section {
	s := Section{Topic: topic, Unit: cmp.Or(r.A.unit(topic.Quantity), r.B.unit(topic.Quantity)), Changes: []Change{}, OnlyA: []Place{}, OnlyB: []Place{}}
	a, b := cmp.Or(r.A.values[topic], &values{}), cmp.Or(r.B.values[topic], &values{})
	seen := map[string]bool{}
	for _, place := range a.places {
		if !seen[place.When] {
			seen[place.When], s.Times = true, append(s.Times, place.When)
		}
		other, both := b.at[place]
		if !both {
			s.OnlyA = append(s.OnlyA, place)
		} else if s.Compared++; differ(topic.Quantity, a.at[place], other) {
			s.Changes = append(s.Changes, Change{place, textfile.Tidy(a.at[place]), textfile.Tidy(other)})
		}
	}
	for _, place := range b.places {
		if _, both := a.at[place]; !both {
			s.OnlyB = append(s.OnlyB, place)
		}
	}
	return s
}

// differ overlooks a solver's noise, and in costs what is below half a cent.
func differ(quantity Quantity, a, b float64) bool {
	size := max(math.Abs(a), math.Abs(b))
	if quantity == Cost {
		return math.Abs(a-b) > 0.005+1e-10*size
	}
	return math.Abs(a-b) > 1e-6+1e-7*size
}

// Same reports whether nothing changed.
func (r *Report) Same() bool {
	return r.A.Status == r.B.Status && !slices.ContainsFunc(r.Sections, func(s Section) bool { return len(s.Changes)+len(s.OnlyA)+len(s.OnlyB) > 0 })
}
