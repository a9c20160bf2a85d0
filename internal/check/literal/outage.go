package literal

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// An overload is the slack of one line's emergency limit after one outage.
type overload struct {
	referencemodel.Overload
	amount milp.Expr
}

// addOutages repeats eqs. (12) to (14) for the network without each lost line, with angles of its own. Controllable
// lines keep their flows. An outage is left out if the lost line's flow has no other way between its ends.
func (b *builder) addOutages() {
	for i, outage := range b.system.Outages {
		for _, periods := range b.system.Topologies() {
			lines := b.system.LinesIn(periods[0])
			lost, root := &lines[outage.Line], b.islandsWithout(lines, outage.Line)
			if carries := lost.Controllable || lost.Susceptance != 0; carries && root[lost.From] != root[lost.To] {
				continue
			}
			for _, t := range periods {
				b.addOutage(i, t, lines, root)
			}
		}
	}
}

func (b *builder) addOutage(outage, t int, lines []referencemodel.Line, root []int) {
	k, lost := key{label(b.system.Outages[outage].Name, outage)}, b.system.Outages[outage].Line
	angle := make([]milp.Expr, len(b.buses))
	for i, n := range b.buses {
		if root[i] != i {
			angle[i] = b.free("OutageAngle", k.with(n.key[0]), t, 0)
		}
	}
	gain := make([]milp.Expr, len(b.buses)) // what the lines bring to each bus, less what they did before
	for i, l := range b.lines {
		flow := l.flow[t]
		if i == lost {
			flow = milp.Const(0)
		} else {
			if !lines[i].Controllable {
				flow = carried(&lines[i], minus(angle[l.From], angle[l.To]))
			}
			overflow := l.overflow[t]
			if l.EmergencyOverflow.Allowed() {
				overflow = b.slack("EmergencyOverflow", k.with(l.key[0]), t, l.EmergencyOverflow)
				b.overloads = append(b.overloads, overload{referencemodel.Overload{Period: t, Line: i, Outage: outage}, overflow})
			}
			b.flowLimit("EmergencyLimit", k.with(l.key[0]), t, flow, l.EmergencyLimit, overflow)
		}
		gain[l.From].Add(-1, minus(flow, l.flow[t]))
		gain[l.To].Add(1, minus(flow, l.flow[t]))
	}
	for i, n := range b.buses {
		if root[i] != i { // the root's row is the sum of the others in its island
			b.row("OutageBalance", k.with(n.key[0]), t).Plus(1, gain[i]).Equal(0)
		}
	}
}

const noLine = -1

// islandsWithout returns, for each bus, one bus that stands for its island when a line is lost.
func (b *builder) islandsWithout(lines []referencemodel.Line, lost int) []int {
	root := make([]int, len(b.system.Buses))
	for i := range root {
		root[i] = i
	}
	find := func(i int) int {
		for root[i] != i {
			root[i] = root[root[i]]
			i = root[i]
		}
		return i
	}
	for i, l := range lines {
		if i != lost && !l.Controllable && l.Susceptance != 0 {
			root[find(l.To)] = find(l.From)
		}
	}
	for i := range root {
		root[i] = find(i)
	}
	return root
}
