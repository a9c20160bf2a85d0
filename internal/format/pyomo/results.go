package pyomo

import (
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/referencemodel"
)

// Results is Pyomo's results object, ready to write.
type Results struct{ sections []field }

// A field is a key with a scalar, a mapping or a list of mappings. Scalars are held as both formats print them.
type field struct {
	key        string
	yaml, json string
	fields     []field
	list       [][]field
	spaced     bool // Pyomo leaves a space after this mapping's key
}

func text(key, value string) field { return field{key: key, yaml: value, json: strconv.Quote(value)} }

func integer(key string, n int) field {
	return field{key: key, yaml: strconv.Itoa(n), json: strconv.Itoa(n)}
}

func float(key string, x float64) field {
	if math.IsInf(x, 0) {
		return none(key)
	}
	return decimal(key, textfile.FormatNumber(x))
}

func decimal(key, digits string) field {
	if _, err := strconv.Atoi(digits); err == nil {
		digits += ".0"
	}
	return field{key: key, yaml: digits, json: digits}
}

func none(key string) field { return field{key: key, yaml: "None", json: "null"} }

// NewResults describes a deterministic result. With prices, it lists the duals of the power balance, commitment fixed.
func NewResults(system *referencemodel.System, stages []refdat.Stage, result *referencemodel.Result, prices bool) Results {
	if result.Status == referencemodel.Infeasible {
		return Results{[]field{
			problem(none("Lower bound"), field{key: "Upper bound", yaml: "inf", json: "null"}, &entries{}),
			solver("warning", "infeasible", "Model was proven to be infeasible."),
		}}
	}
	dispatch, bound := &result.Scenarios[0], Bound(result)
	values := variables(system, stages, dispatch)
	ending := solver("ok", "optimal", "Model was solved to optimality (subject to tolerances), and an optimal solution is available.")
	if result.Status != referencemodel.Optimal {
		ending = solver("aborted", "maxTimeLimit", "The search was stopped early, and a feasible solution is available.")
	}
	var dualValues []entry
	if prices {
		dualValues = duals(system, dispatch)
	}
	return Results{[]field{
		problem(float("Lower bound", bound), float("Upper bound", result.Objective), values),
		ending,
		{key: "Solution", list: [][]field{
			{integer("number of solutions", 1), integer("number of solutions displayed", 1)},
			{
				float("Gap", result.Objective-bound), text("Status", SolutionStatus(result)), none("Message"),
				{key: "Objective", fields: []field{{key: "TotalCostObjective", fields: []field{float("Value", result.Objective)}}}},
				table("Variable", "Value", values.list),
				table("Constraint", "Dual", dualValues),
			},
		}},
	}}
}

// SolutionStatus returns Pyomo's word for how good a schedule is.
func SolutionStatus(result *referencemodel.Result) string {
	if result.Status == referencemodel.Optimal {
		return "optimal"
	}
	return "stoppedByLimit"
}

// problem gives 0 constraints and nonzeros, as Pyomo does for a solver that does not tell: we solve another formulation.
func problem(lower, upper field, values *entries) field {
	return field{key: "Problem", list: [][]field{{
		text("Name", "unknown"), lower, upper,
		integer("Number of objectives", 1), integer("Number of constraints", 0), integer("Number of variables", values.count),
		integer("Number of binary variables", values.binaries), integer("Number of integer variables", values.binaries),
		integer("Number of nonzeros", 0), text("Sense", "minimize"),
	}}}
}

// solver gives each time as -1, Pyomo's mark of an unknown one, so that the same input gives the same bytes.
func solver(status, condition, message string) field {
	return field{key: "Solver", list: [][]field{{
		text("Status", status), float("User time", -1), float("System time", -1), float("Wallclock time", -1),
		text("Termination condition", condition), text("Termination message", message),
		{key: "Statistics", spaced: true, fields: []field{{key: "Branch and bound", spaced: true, fields: []field{
			none("Number of bounded subproblems"), none("Number of created subproblems"),
		}}}},
		integer("Error rc", 0), float("Time", -1),
	}}}
}

func table(key, valueKey string, values []entry) field {
	if len(values) == 0 {
		return text(key, "No values")
	}
	t := field{key: key}
	for _, e := range values {
		value := decimal(valueKey, e.value)
		value.yaml = e.value
		t.fields = append(t.fields, field{key: e.name, fields: []field{value}})
	}
	return t
}

// Bound returns the result's bound, or its cost if the two differ only by the solver's tolerances.
func Bound(result *referencemodel.Result) float64 {
	if result.Gap < 1e-7 {
		return result.Objective
	}
	return result.Bound
}
