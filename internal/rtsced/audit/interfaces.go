package audit

import "github.com/eca-solver/eca/internal/rtsced/data"

// interfaces is eq. 6 of the generic case and 11 of the real one. It returns their flows.
func (a *auditor) interfaces(after *data.Contingency, flow func(*data.InterfaceLine) float64) []float64 {
	sums := make([]float64, len(a.Interfaces))
	for i := range a.InterfaceLines {
		sums[a.InterfaceLines[i].Interface] += flow(&a.InterfaceLines[i])
	}
	for i, limit := range a.Interfaces {
		if limit.Enabled {
			a.atMost(subject{"interface", limit.Index, after}, "interface limit", sums[i], limit.Limit+a.result.Interfaces[i].Overload)
		}
	}
	return sums
}

// baseInterfaces also checks the flows that the result states, and charges for the overloads.
func (a *auditor) baseInterfaces(flow func(*data.InterfaceLine) float64) {
	for i := range a.InterfaceLines {
		line := &a.InterfaceLines[i]
		a.equal(subject{kind: "interface line", index: line.Index}, "stated line flow", a.result.InterfaceLines[i], flow(line))
	}
	for i, mw := range a.interfaces(nil, flow) {
		who, got := subject{kind: "interface", index: a.Interfaces[i].Index}, a.result.Interfaces[i]
		a.equal(who, "stated interface flow", got.Flow, mw)
		a.buy(&a.overflow, who, a.Settings.InterfacePenalty, got.Overload)
	}
}
