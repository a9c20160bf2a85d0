package fleet

import (
	"reflect"
	"testing"
)

func TestGroupsThatDifferInAnyLimitAreNoTwins(t *testing.T) {
	group := func() *Group { return &Group{Envelopes: []Envelope{{Periods: make([]Limits, 1)}}} }
	if !same(group(), group()) {
		t.Error("equal groups differ")
	}
	for i := range reflect.TypeFor[Limits]().NumField() {
		other := group()
		if field := reflect.ValueOf(&other.Envelopes[0].Periods[0]).Elem().Field(i); field.CanFloat() {
			field.SetFloat(1)
		} else {
			field.Set(reflect.MakeSlice(field.Type(), 1, 1))
		}
		if same(group(), other) {
			t.Errorf("%s is not compared", reflect.TypeFor[Limits]().Field(i).Name)
		}
	}
}
