package randomsystem

import (
	"reflect"

	"github.com/eca-solver/eca/referencemodel"
)

// Clone returns a copy that shares nothing with s.
func Clone(s *referencemodel.System) *referencemodel.System { return clone(s) }

func clone[T any](value T) T {
	detach(reflect.ValueOf(&value).Elem())
	return value
}

// detach replaces each slice and pointer below v with a copy.
func detach(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			fresh := reflect.New(v.Type().Elem())
			fresh.Elem().Set(v.Elem())
			v.Set(fresh)
			detach(v.Elem())
		}
	case reflect.Slice:
		v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		for i := range v.Len() {
			detach(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			detach(v.Field(i))
		}
	}
}

// Values returns every field and list entry of a system, at any depth, for tests that change one at random.
func Values(s *referencemodel.System) (values []reflect.Value) {
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		values = append(values, v)
		v = reflect.Indirect(v)
		for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
			walk(v.Field(i))
		}
		for i := 0; v.Kind() == reflect.Slice && i < v.Len(); i++ {
			walk(v.Index(i))
		}
	}
	walk(reflect.ValueOf(s).Elem())
	return values
}
