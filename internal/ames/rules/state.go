package rules

import (
	"math/big"
	"strconv"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/referencemodel"
)

// A state is what a generator brings into a solve.
type state struct {
	output  float64 // MW
	minutes int     // on, or minus the minutes off
}

// statedState is the test case's initial state, made consistent with the generator's limits.
func statedState(g *testcase.Generator) state {
	if g.InitialHours < 0 {
		return state{minutes: g.InitialHours * minutesPerHour}
	}
	return state{output: min(max(g.InitialOutput, g.Min), g.Max), minutes: max(g.InitialHours, 1) * minutesPerHour}
}

// after returns the true state at the end of a dispatch.
func (s state) after(g *testcase.Generator, u *referencemodel.UnitDispatch, baseS float64, periodMinutes int) state {
	for t, on := range u.On {
		if on {
			s = state{min(max(u.Power[t]*baseS, g.Min), g.Max), max(s.minutes, 0) + periodMinutes}
		} else {
			s = state{0, min(s.minutes, 0) - periodMinutes}
		}
	}
	return s
}

// finalRun returns for how many final periods a generator is on, or minus the periods for which it is off.
func finalRun(on []bool) int {
	last, run := on[len(on)-1], 1
	for run < len(on) && on[len(on)-1-run] == last {
		run++
	}
	if last {
		return run
	}
	return -run
}

// order returns a generator's real-time commitment.
func order(g *testcase.Generator, committed bool) referencemodel.Commitment {
	if committed || g.Alert {
		return referencemodel.On
	}
	return referencemodel.Off
}

// viaJava returns a number as the legacy model gets it after AMES has printed it with so many decimals. Java rounds
// the shortest decimal form, and halves up.
func (m *Market) viaJava(x float64, decimals int) float64 {
	if !m.legacy {
		return x
	}
	exact, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'f', -1, 64))
	if !ok {
		return x
	}
	x, _ = strconv.ParseFloat(exact.FloatString(decimals), 64)
	return x
}

// caseDecimals is how many decimals AMES keeps of a test case's line data and hourly values.
const caseDecimals = 4

// perUnit returns a line's limit and reactance.
func (m *Market) perUnit(line testcase.Line) (limit, reactance float64) {
	c := m.Case
	return m.viaJava(line.Limit, caseDecimals) / c.BaseS, m.viaJava(line.Reactance, caseDecimals) * c.BaseS / (c.BaseV * c.BaseV)
}

// busName is what AMES calls a bus in the files of a solve.
func busName(b int) string { return "Bus" + strconv.Itoa(b+1) }
