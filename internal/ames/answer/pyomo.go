package answer

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// pyomoFile is the part of Pyomo's results that we read. The YAML library takes the JSON tags too.
type pyomoFile struct {
	Solver []struct {
		Condition string `json:"Termination condition"`
	} `json:"Solver"`
	Solution []pyomoSolution `json:"Solution"`
}

type pyomoSolution struct {
	Objective map[string]pyomoValue `json:"Objective"`
	Variable  map[string]pyomoValue `json:"Variable"`
}

type pyomoValue struct {
	Value *float64 `json:"Value"`
}

// decodePyomo decodes either format. Python writes an infinite bound in a way that JSON does not allow.
func (r *reader) decodePyomo() (decoded pyomoFile) {
	text, place := r.file.Text, textfile.Pos{File: r.file.Name}
	if r.report.Add(r.file.CheckNesting()); r.report.Failed() {
		return decoded
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		err := json.Unmarshal([]byte(strings.NewReplacer("-Infinity", "null     ", "Infinity", "null    ").Replace(text)), &decoded)
		if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
			r.report.Errorf(r.file.Pos(int(fault.Offset)-1), "%v", fault)
		} else if fault, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			r.report.Errorf(r.file.Pos(int(fault.Offset)-1), "%s cannot be a %s in Pyomo's results", fault.Field, textfile.Clip(fault.Value))
		}
		return decoded
	}
	if err := yaml.Unmarshal([]byte(text), &decoded); err != nil {
		message := err.Error()
		if fault, ok := errors.AsType[yaml.Error](err); ok && fault.GetToken() != nil {
			place.Line, place.Column, message = fault.GetToken().Position.Line, fault.GetToken().Position.Column, fault.GetMessage()
		}
		r.report.Errorf(place, "this is not Pyomo's YAML: %s", textfile.Clip(message))
	} else if strings.Contains(text, "Variable:") && !strings.Contains(text, "Constraint:") {
		r.report.Errorf(place, "the variables are not followed by Constraint; the file may be cut short")
	}
	return decoded
}

func (r *reader) readPyomo() {
	decoded := r.decodePyomo()
	if r.report.Failed() {
		return
	}
	if r.Infeasible = len(decoded.Solver) > 0 && strings.HasPrefix(decoded.Solver[0].Condition, "infeasible"); r.Infeasible {
		return
	}
	i := slices.IndexFunc(decoded.Solution, func(s pyomoSolution) bool { return len(s.Variable) > 0 })
	if i < 0 {
		r.report.Errorf(textfile.Pos{File: r.file.Name}, "the file has no solution, and does not call the case infeasible")
		return
	}
	if cost := decoded.Solution[i].Objective["TotalCostObjective"].Value; cost != nil && math.Abs(*cost) <= math.MaxFloat64 {
		r.Objective = cost
	}
	r.readVariables(decoded.Solution[i].Variable)
}

// readVariables starts from zeros, as Pyomo leaves those out.
func (r *reader) readVariables(variables map[string]pyomoValue) {
	s := r.system
	stores := newNames("store", s.Storage, func(s referencemodel.Storage) string { return s.Name })
	renewables := newNames("generator", s.Renewables, func(r referencemodel.Renewable) string { return r.Name })
	on, charge, discharge, level := r.table(len(s.Units), 0), r.table(len(s.Storage), 0), r.table(len(s.Storage), 0), r.table(len(s.Storage), 0)
	r.Power, r.Renewables = r.table(len(s.Units), 0), r.table(len(s.Renewables), 0)
	targets := map[string]struct {
		names
		table [][]float64
	}{
		"UnitOn": {r.units, on}, "PowerGenerated": {r.units, r.Power}, "NondispatchablePowerUsed": {renewables, r.Renewables},
		"PowerInputStorage": {stores, charge}, "PowerOutputStorage": {stores, discharge}, "SocStorage": {stores, level},
	}
	leftOut := map[string]bool{}
	for _, key := range slices.Sorted(maps.Keys(variables)) {
		variable, subscripts, _ := strings.Cut(strings.TrimSuffix(key, "]"), "[")
		target, wanted := targets[variable]
		if !wanted {
			continue
		}
		comma := strings.LastIndexByte(subscripts, ',')
		member, value := strings.Trim(subscripts[:max(0, comma)], `'"`), variables[key].Value
		if len(target.list) == 0 {
			if !leftOut[member] {
				r.report.Warnf(r.place(key), "the file has the %s %s, which this model leaves out", target.kind, textfile.Quote(member))
			}
			leftOut[member] = true
			continue
		}
		i, known := target.index[member]
		t, err := textfile.Field{Text: subscripts[comma+1:]}.Int()
		switch {
		case !known:
			r.find(target.names, textfile.Field{Text: member, Pos: r.place(key)})
		case err != nil || t < 1 || t > s.Periods:
			r.period(textfile.Field{Text: subscripts[comma+1:], Pos: r.place(key)})
		case value == nil || !(math.Abs(*value) <= largest):
			r.report.Errorf(r.place(key), "%s needs a Value that is a number of at most 1e15", textfile.Clip(key))
		case variable == "UnitOn" && math.Abs(*value) > integrality && math.Abs(*value-1) > integrality:
			r.report.Errorf(r.place(key), "%s is %g, but must be 0 or 1", textfile.Clip(key), *value)
		default:
			target.table[i][t-1] = *value
		}
		if r.report.Failed() {
			return
		}
	}
	r.On = make([][]bool, len(on))
	for g := range on {
		for _, state := range on[g] {
			r.On[g] = append(r.On[g], state > 0.5)
		}
	}
	for i, store := range s.Storage {
		for t := range level[i] {
			level[i][t] *= store.Capacity
		}
		r.Storage = append(r.Storage, referencemodel.StorageDispatch{Charge: charge[i], Discharge: discharge[i], Level: level[i]})
	}
}

// integrality is how far from whole the usual solvers leave a binary variable.
const integrality = 1e-4

func (r *reader) place(key string) textfile.Pos { return r.file.Pos(strings.Index(r.file.Text, key)) }
