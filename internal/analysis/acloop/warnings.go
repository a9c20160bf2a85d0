package acloop

import (
	"fmt"
	"math/cmplx"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// Excesses below these are not worth a warning.
const (
	voltageTolerance = 1e-6 // per unit
	powerTolerance   = 1e-6 // of the base power
)

// A tally counts the breaches of one kind of limit, and keeps the worst.
type tally struct {
	count  int
	excess float64
	worst  string
}

func (y *tally) add(excess float64, t int, format string, args ...any) {
	if y.count++; excess > y.excess {
		y.excess, y.worst = excess, fmt.Sprintf(format, args...)+" in period "+strconv.Itoa(t+1)
	}
}

func (y *tally) appendTo(warnings []string, what, remark string) []string {
	switch y.count {
	case 0:
		return warnings
	case 1:
		return append(warnings, fmt.Sprintf("AC check: %s: %s%s", what, y.worst, remark))
	}
	return append(warnings, fmt.Sprintf("AC check: %s (%d in all), at worst %s%s", what, y.count, y.worst, remark))
}

func outside(value float64, limits referencemodel.Range) float64 {
	return max(limits.Min-value, value-limits.Max)
}

type audit struct {
	system                             *referencemodel.System
	units                              []referencemodel.UnitDispatch
	lines, voltages, reactive, balance tally
}

// warnings lists what the AC power flows find wrong with a schedule.
func warnings(system *referencemodel.System, result *referencemodel.Result, stopped string) []string {
	a := &audit{system: system, units: result.Scenarios[0].Units}
	var list, failed []string
	for t := range result.AC.Periods {
		if flow := &result.AC.Periods[t]; flow.Converged {
			a.network(flow, t)
			a.generation(flow, t)
		} else {
			failed = append(failed, strconv.Itoa(t+1))
		}
	}
	if len(failed) > 0 {
		list = append(list, "AC check: the power flow did not converge in period "+strings.Join(failed, ", ")+
			"; the network may be unable to carry that schedule")
	}
	list = a.lines.appendTo(list, "lines stay overloaded", "; "+stopped)
	list = a.voltages.appendTo(list, "voltages are outside their limits", "")
	list = a.reactive.appendTo(list, "holding voltages takes reactive power beyond the units' limits", "")
	return a.balance.appendTo(list, "the losses take a slack bus beyond its units' limits", "")
}

func (a *audit) network(flow *referencemodel.ACFlow, t int) {
	for _, line := range flow.Overloaded {
		loading := cmplx.Abs(heavierEnd(flow, line)) / limit(a.system, line, t)
		a.lines.add(loading, t, "line %s at %.2f%% of its rating", a.system.Lines[line].Name, 100*loading)
	}
	for bus, voltage := range flow.Voltages {
		if excess := outside(voltage, a.system.AC.Buses[bus].VoltageLimits); voltage > 0 && excess > voltageTolerance {
			a.voltages.add(excess, t, "%s at %.4f p.u.", a.system.Buses[bus].Name, voltage)
		}
	}
}

func (a *audit) generation(flow *referencemodel.ACFlow, t int) {
	limits := make([]struct{ real, reactive referencemodel.Range }, len(a.system.Buses))
	for i := range a.system.Units {
		if unit := &a.system.Units[i]; a.units[i].On[t] {
			at, reactive := &limits[unit.Bus], a.system.AC.Units[i].ReactiveLimits
			at.real.Min, at.real.Max = at.real.Min+unit.Curve(t).Min(), at.real.Max+unit.Curve(t).Max()
			at.reactive.Min, at.reactive.Max = at.reactive.Min+reactive.Min, at.reactive.Max+reactive.Max
		}
	}
	tolerance := powerTolerance * a.system.AC.BasePower
	for bus, power := range flow.Generation {
		name := a.system.Buses[bus].Name
		if excess := outside(real(power), limits[bus].real); excess > tolerance {
			a.balance.add(excess, t, "%s by %.4g MW", name, excess)
		}
		if excess := outside(imag(power), limits[bus].reactive); excess > tolerance {
			a.reactive.add(excess, t, "%s by %.4g MVAr", name, excess)
		}
	}
}
