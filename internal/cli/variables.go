package cli

import (
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

const variablePrefix = "ECA_"

// misspeltVariables warns of each variable that is nearly one of those of a solve. Under AMES they are the only
// settings, and a misspelt one would leave the default in force unnoticed.
func misspeltVariables() (warnings []string) {
	known := append(variablesOf(reflect.TypeFor[solveCommand]()), "LOG", "HIGHS")
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if name, ours := strings.CutPrefix(name, variablePrefix); ours && !slices.Contains(known, strings.ToUpper(name)) {
			if meant := textfile.Closest(name, known); meant != "" {
				warnings = append(warnings, variablePrefix+name+" has no effect; did you mean "+variablePrefix+meant+"?")
			}
		}
	}
	slices.Sort(warnings)
	return warnings
}

// variablesOf lists the variables of a struct of flags, without their prefix.
func variablesOf(flags reflect.Type) (names []string) {
	for field := range flags.Fields() {
		if field.Type.Kind() == reflect.Struct {
			names = append(names, variablesOf(field.Type)...)
		} else if name, ok := strings.CutPrefix(field.Tag.Get("env"), variablePrefix); ok {
			names = append(names, name)
		}
	}
	return names
}
