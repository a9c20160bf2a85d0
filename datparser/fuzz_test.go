package datparser_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/eca-solver/eca/datparser"
)

// FuzzParse checks that any input gives either placed errors, or data in which every entry is found by its key.
func FuzzParse(f *testing.F) {
	for _, e := range slices.Concat(tokenExamples, setExamples, paramExamples, tableExamples, syntaxErrors, shapeErrors, quirks) {
		f.Add([]byte(e.text))
	}
	f.Add([]byte("load t.tab format=array : S=[A,B] p2=D q2;"))
	f.Fuzz(func(t *testing.T, content []byte) {
		file, err := datparser.Parse("a.dat", content, datparser.Options{SingleFile: true})
		if err != nil {
			checkPlaced(t, err)
			return
		}
		for _, declarations := range []datparser.Declarations{declared, {Infer: true, DecimalComma: true}} {
			if data, err := file.Shape(declarations); err != nil {
				checkPlaced(t, err)
			} else {
				checkEntries(t, data)
			}
		}
	})
}

func checkPlaced(t *testing.T, err error) {
	var d datparser.Diagnostic
	if !errors.As(err, &d) || d.Pos.File != "a.dat" {
		t.Errorf("error without a place: %v", err)
	}
}

func checkEntries(t *testing.T, data *datparser.Data) {
	isSymbol := func(v datparser.Value) bool { return v.Kind() == datparser.Symbol }
	for name, param := range data.Params {
		for _, entry := range param.Entries {
			if v, _ := param.Get(entry.Key...); v != entry.Value || isSymbol(v) || slices.ContainsFunc(entry.Key, isSymbol) {
				t.Errorf("%s[%s] is %s, and Get gives %s", name, entry.Key, entry.Value, v)
			}
		}
	}
	for name, set := range data.Sets {
		for _, entry := range set.Entries {
			seen := map[string]bool{}
			for _, member := range entry.Members {
				if seen[member.Key()] || len(member) != len(entry.Members[0]) || slices.ContainsFunc(member, isSymbol) {
					t.Errorf("%s has the bad member %s", name, member)
				}
				seen[member.Key()] = true
			}
		}
	}
}
