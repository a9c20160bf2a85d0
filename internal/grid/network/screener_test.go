package network

import (
	"math"
	"math/rand/v2"
	"testing"
)

func everyLine(g *Grid) []int {
	lines := make([]int, len(g.branches))
	for i := range lines {
		lines[i] = i
	}
	return lines
}

func randomFlows(g *Grid, random *rand.Rand, periods int) [][]float64 {
	flows := make([][]float64, periods)
	for t := range flows {
		injection := g.perBus()
		for bus := range injection {
			injection[bus] = 10 * random.NormFloat64()
		}
		flows[t] = g.Flows(g.Angles(injection))
	}
	return flows
}

// worstFlows tries every outage on every line.
func worstFlows(g *Grid, flows []float64) []float64 {
	worst := make([]float64, len(flows))
	for outage := range flows {
		for line, factor := range g.OutageFactors(outage) {
			worst[line] = max(worst[line], math.Abs(flows[line]+factor*flows[outage]))
		}
	}
	return worst
}

func TestScreenerEqualsTryingEveryOutage(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		g, _ := randomGrid(t, random)
		screener := g.NewScreener(everyLine(g))
		for range 2 { // the second call uses the kept factors
			flows := randomFlows(g, random, 3)
			// Thresholds just above the base flow make the smallest factors count.
			threshold := func(t, line int) float64 {
				return []float64{math.Inf(1), 5, math.Abs(flows[t][line]) + 1e-4}[line%3]
			}
			var want, got [][3]float64
			for t := range flows {
				for line, worst := range worstFlows(g, flows[t]) {
					if worst > threshold(t, line) {
						want = append(want, [3]float64{float64(t), float64(line), worst - threshold(t, line)})
					}
				}
			}
			for _, o := range screener.Screen(flows, threshold) {
				got = append(got, [3]float64{float64(o.Period), float64(o.Line), o.Excess})
				expectClose(t, "factor", g.OutageFactors(o.Outage)[o.Line], o.Factor)
				expectClose(t, "flow", flows[o.Period][o.Line]+o.Factor*flows[o.Period][o.Outage], o.Flow)
			}
			expectClose(t, "overloads", want, got)
		}
	}
}
