package datparser_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/datparser"
)

// declared names the test model by shape: p2 has keys of two parts, S2 has pairs, F is a family.
var declared = datparser.Declarations{
	Sets: map[string]datparser.SetShape{
		"S": {}, "T": {}, "S2": {Dimen: 2}, "S3": {Dimen: 3}, "F": {Index: 1}, "F2": {Index: 2, Dimen: 2}, "Towns": {},
	},
	Params: map[string]int{"p0": 0, "q0": 0, "p1": 1, "q1": 1, "p2": 2, "q2": 2, "p3": 3, "Rainfall": 2},
}

// An example is a file, and the whole outcome of reading it: the errors, or else the data and then the warnings.
type example struct{ text, want string }

func check(t *testing.T, declared datparser.Declarations, examples []example) {
	t.Helper()
	for _, e := range examples {
		if diff := cmp.Diff(e.want, outcome(e.text, declared)); diff != "" {
			t.Errorf("%q: -want +got:\n%s", e.text, diff)
		}
	}
}

func outcome(text string, declared datparser.Declarations) string {
	file, err := datparser.Parse("a.dat", []byte(text), datparser.Options{})
	if err != nil {
		return err.Error()
	}
	data, err := file.Shape(declared)
	if err != nil {
		return err.Error()
	}
	lines := []string{describe(data)}
	for _, warning := range data.Warnings {
		lines = append(lines, "warning: "+warning.Error())
	}
	return strings.Join(lines, "\n")
}

func describe(data *datparser.Data) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(data.Sets)) {
		for _, entry := range data.Sets[name].Entries {
			var members []string
			for _, member := range entry.Members {
				members = append(members, typed(member...))
			}
			parts = append(parts, subscripted(name, entry.Index)+"{"+strings.Join(members, " ")+"}")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(data.Params)) {
		for _, entry := range data.Params[name].Entries {
			parts = append(parts, subscripted(name, entry.Key)+"="+typed(entry.Value))
		}
		if fallback := data.Params[name].Default; fallback != nil {
			parts = append(parts, name+"[else]="+typed(*fallback))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(data.Namespaces)) {
		parts = append(parts, name+":("+describe(data.Namespaces[name])+")")
	}
	return strings.Join(parts, " ")
}

func subscripted(name string, key datparser.Tuple) string {
	if len(key) == 0 {
		return name
	}
	return name + "[" + typed(key...) + "]"
}

// typed shows the kinds of values: 1 is an Int, 1f a Float, <true> a Bool, and text that could be mistaken is quoted.
func typed(values ...datparser.Value) string {
	var parts []string
	for _, v := range values {
		text := v.String()
		switch {
		case v.Kind() == datparser.Float:
			text += "f"
		case v.Kind() == datparser.Bool:
			truth, _ := v.Bool()
			text = fmt.Sprintf("<%t>", truth)
		case v.Kind() == datparser.String && (text == "" || text[0] <= '9' || strings.ContainsAny(text, " \n\"',")):
			text = strconv.Quote(text)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, ",")
}

// inFolder makes the working directory a new folder that holds the given files.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
