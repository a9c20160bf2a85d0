package console

import (
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/flags"
)

// misspeltVariables warns of each variable that is nearly one of those of a solve. Under AMES they are the only
// settings, and a misspelt one would leave the default in force unnoticed.
func misspeltVariables() (warnings []string) {
	known := append(variablesOf(reflect.TypeFor[flags.Solve]()), "UC", "LOG", "AMES_RUN", "HIGHS")
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if name, ours := strings.CutPrefix(name, flags.VariablePrefix); ours && !slices.Contains(known, strings.ToUpper(name)) {
			if meant := textfile.Closest(name, known); meant != "" {
				warnings = append(warnings, flags.VariablePrefix+name+" has no effect; did you mean "+flags.VariablePrefix+meant+"?")
			}
		}
	}
	slices.Sort(warnings)
	return warnings
}

// variablesOf lists the variables of a struct of flags, without their prefix.
func variablesOf(group reflect.Type) (names []string) {
	for field := range group.Fields() {
		if field.Type.Kind() == reflect.Struct {
			names = append(names, variablesOf(field.Type)...)
		} else if name, ok := strings.CutPrefix(field.Tag.Get("env"), flags.VariablePrefix); ok {
			names = append(names, name)
		}
	}
	return names
}
