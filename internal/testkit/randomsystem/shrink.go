package randomsystem

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// Shrink returns a simpler valid problem that still fails: one with fewer periods, shorter lists and more zero fields.
func Shrink(scenarios []referencemodel.Scenario, fails func([]referencemodel.Scenario) bool) []referencemodel.Scenario {
	for progress := true; progress; {
		progress = false
		for n := 0; ; {
			trial := clone(scenarios)
			edits := simplifications(&trial)
			if n >= len(edits) {
				break
			}
			if edits[n](); referencemodel.ValidateScenarios(trial) == nil && fails(trial) {
				scenarios, progress = trial, true
			} else {
				n++
			}
		}
	}
	return scenarios
}

// simplifications lists edits, each of which makes the problem strictly simpler, the boldest first.
func simplifications(scenarios *[]referencemodel.Scenario) (edits []func()) {
	inAll := func(edit func(*referencemodel.System)) {
		edits = append(edits, func() {
			for _, scenario := range *scenarios {
				edit(scenario.System)
			}
		})
	}
	inAll(dropLastPeriod)
	for g := range (*scenarios)[0].System.Units {
		inAll(func(s *referencemodel.System) { dropUnit(s, g) })
	}
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		if v.IsZero() || v.Kind() == reflect.String {
			return
		}
		edits = append(edits, v.SetZero)
		switch v.Kind() {
		case reflect.Pointer:
			walk(v.Elem())
		case reflect.Struct:
			for i := range v.NumField() {
				walk(v.Field(i))
			}
		case reflect.Slice:
			if v.Len() > 2 {
				edits = append(edits, func() { v.SetLen(1) })
			}
			for i := range v.Len() {
				edits = append(edits, func() { v.Set(reflect.AppendSlice(v.Slice(0, i), v.Slice(i+1, v.Len()))) })
				walk(v.Index(i))
			}
		}
	}
	walk(reflect.ValueOf(scenarios).Elem())
	return edits
}

func dropUnit(s *referencemodel.System, g int) {
	s.Units = slices.Delete(s.Units, g, g+1)
	for i := range s.Limits {
		l := &s.Limits[i]
		l.Terms = slices.DeleteFunc(l.Terms, func(term referencemodel.Term) bool { return term.Quantity.OfUnit() && term.Index == g })
		for j, term := range l.Terms {
			if term.Quantity.OfUnit() && term.Index > g {
				l.Terms[j].Index--
			}
		}
	}
	for i := range s.Reserves {
		r := &s.Reserves[i]
		r.Units = slices.DeleteFunc(r.Units, func(member int) bool { return member == g })
		for j := range r.Units {
			if r.Units[j] > g {
				r.Units[j]--
			}
		}
	}
}

func dropLastPeriod(s *referencemodel.System) {
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		switch v.Interface().(type) {
		case referencemodel.Series, []referencemodel.Curve, []referencemodel.Commitment, [][]referencemodel.Point, []bool:
			v.SetLen(min(v.Len(), s.Periods))
			return
		}
		for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
			walk(v.Field(i))
		}
		for i := 0; v.Kind() == reflect.Slice && i < v.Len(); i++ {
			walk(v.Index(i))
		}
	}
	s.Periods--
	walk(reflect.ValueOf(s).Elem())
}

// Describe prints a problem briefly, leaving out the fields that are zero.
func Describe(scenarios []referencemodel.Scenario) string {
	return describe(reflect.ValueOf(scenarios))
}

func describe(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Pointer:
		return describe(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, describe(v.Index(i)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case reflect.Struct:
		for i := range v.NumField() {
			if !v.Field(i).IsZero() {
				parts = append(parts, v.Type().Field(i).Name+":"+describe(v.Field(i)))
			}
		}
		return "{" + strings.Join(parts, " ") + "}"
	}
	return fmt.Sprint(v)
}
