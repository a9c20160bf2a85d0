package legacy

import (
	"cmp"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/flags"
)

// solverFlags are how Pyomo's programs choose and steer a solver.
type solverFlags struct {
	Name    string   `name:"solver" placeholder:"NAME" help:"Any name is accepted. The solver is always HiGHS."`
	Options []string `name:"solver-options" sep:"none" placeholder:"TEXT" help:"A gap, time limit or number of threads, under its name in CBC, CPLEX, GLPK, Gurobi or HiGHS."`

	Executable string `hidden:"" name:"solver-executable"`
	IO         string `hidden:"" name:"solver-io"`
	Manager    string `hidden:"" name:"solver-manager"`
}

// apply fills the search flags that the user left empty: AMES fixes its own options, so a variable must win over them.
// It returns a warning for the options that mean nothing here.
func (f solverFlags) apply(search *flags.Search) (warnings []string) {
	var ignored []string
	// AMES's quotes reach us, as no shell is there to remove them.
	for option := range strings.FieldsSeq(strings.NewReplacer(`"`, " ", "'", " ").Replace(strings.Join(f.Options, " "))) {
		name, value, _ := strings.Cut(option, "=")
		switch strings.ToLower(strings.ReplaceAll(name, "_", "")) {
		case "mipgap", "ratio", "ratiogap", "miprelgap", "miptolerancesmipgap":
			search.Gap = cmp.Or(search.Gap, value)
		case "timelimit", "sec", "seconds", "tmlim":
			search.TimeLimit = cmp.Or(search.TimeLimit, value)
		case "threads":
			search.Threads = cmp.Or(search.Threads, strings.TrimLeft(value, "0")) // 0 leaves it to the solver
		default:
			ignored = append(ignored, option)
		}
	}
	if len(ignored) > 0 {
		warnings = append(warnings, "these solver options have no effect: "+textfile.Clip(strings.Join(ignored, " ")))
	}
	return warnings
}
