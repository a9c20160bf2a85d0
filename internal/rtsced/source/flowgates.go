package source

import (
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A flowgate is a limit as the file of flowgates describes it, by the names of equipment.
type flowgate struct {
	pos             textfile.Pos
	number          int
	name            string
	monitored, lost []string
	baseCase        bool
	limit           float64
	hasLimit        bool
}

// The parts of the file of flowgates.
type flowgatePart int

const (
	between flowgatePart = iota
	inMonitored
	inContingency
	inLimits
)

// readFlowgates reads each flowgate's names, and its limit in the period.
func (v *converter) readFlowgates(file *textfile.File, period int) []*flowgate {
	const headingLines = 3
	var gates []*flowgate
	part := between
	for line := range file.Lines() {
		line = line.Trim()
		switch {
		case line.Text == "" || strings.HasPrefix(line.Text, "//"):
		case line.Pos.Line <= headingLines && part == between && (!strings.HasPrefix(line.Text, "flowgate ") || len(quoted(line.Text)) == 0):
		case part == between && strings.HasPrefix(line.Text, "flowgate"):
			gates, part = append(gates, v.startFlowgate(line)), inMonitored
		case part == between && strings.HasPrefix(line.Text, "[Limit Data]"):
			part = inLimits
		case part == inLimits && strings.HasPrefix(line.Text, "["), part == inContingency && strings.HasPrefix(line.Text, "end"):
			part = between
		case part == inLimits:
			v.readLimit(line, gates, period)
		case part == inMonitored && line.Text == "contingency":
			part = inContingency
		case part != between:
			v.addName(line, gates[len(gates)-1], part)
		}
	}
	if part == inMonitored || part == inContingency {
		v.report.Errorf(gates[len(gates)-1].pos, "the file ends inside this flowgate, which needs the lines contingency and end")
	}
	return gates
}

// quoted returns the pieces of a line that are in double quotes.
func quoted(line string) (pieces []string) {
	parts := strings.Split(line, `"`)
	for i := 1; i < len(parts)-1; i += 2 {
		pieces = append(pieces, parts[i])
	}
	return pieces
}

func (v *converter) startFlowgate(line textfile.Field) *flowgate {
	gate := &flowgate{pos: line.Pos, baseCase: true}
	number, err := line.Slice(len("flowgate"), len(line.Text)).Before(`"`).Trim().Int()
	if names := quoted(line.Text); err == nil && len(names) > 0 {
		gate.number, gate.name = number, strings.TrimSpace(names[0])
	} else {
		v.report.Errorf(line.Pos, `expected flowgate NUMBER "NAME", found %s`, textfile.Quote(line.Text))
	}
	return gate
}

// addName adds monitored or lost equipment. An outage with no type after its name marks a limit of the base case.
func (v *converter) addName(line textfile.Field, gate *flowgate, part flowgatePart) {
	switch names := quoted(line.Text); {
	case len(names) == 0 || strings.HasPrefix(line.Text, "flowgate"):
		v.report.Errorf(line.Pos, "expected a name in double quotes, or the line contingency or end, but found %s", textfile.Quote(line.Text))
	case part == inMonitored:
		gate.monitored = append(gate.monitored, names[0])
	default:
		gate.lost, gate.baseCase = append(gate.lost, names[0]), len(names) == 1
	}
}

// readLimit reads a flowgate's number and its limit in each five minutes of the day.
func (v *converter) readLimit(line textfile.Field, gates []*flowgate, period int) {
	const periods = 288
	fields := line.Fields()
	number, err := fields[0].Int()
	at := slices.IndexFunc(gates, func(g *flowgate) bool { return g.number == number && !g.hasLimit })
	switch {
	case err != nil:
		v.report.Add(err)
	case at < 0:
		v.report.Errorf(line.Pos, "there is no flowgate %d that still lacks its limits", number)
	case len(fields) != 1+periods:
		v.report.Errorf(line.Pos, "flowgate %d has %d limits; expected %d", number, len(fields)-1, periods)
	case period >= periods:
		v.report.Errorf(line.Pos, "there are %d limits, too few for period %d; check runSCEDTimeFrame", periods, period+1)
	default:
		gates[at].limit, err = fields[1+period].Number()
		gates[at].hasLimit = true
		v.report.Add(err)
	}
}
