package network

import "math"

// Reaching returns, for each of the worst overloads, all other outages that put its line over the threshold too.
// Outages that do not touch the line are left out, but for the first.
func (s *Screener) Reaching(worst []Overload, flows [][]float64, threshold func(period, line int) float64) (others []Overload) {
	const untouched = 1e-10
	scan := &lineScan{Screener: s, shift: s.grid.perBus(), work: s.grid.perBus(), factors: make([]float64, len(s.outages))}
	for _, o := range worst {
		scan.computeFactors(o.Line)
		bar, plain := threshold(o.Period, o.Line), math.Abs(o.Factor) <= untouched
		for k, outage := range s.outages {
			factor := scan.factors[k]
			flow := flows[o.Period][o.Line] + factor*flows[o.Period][outage.line]
			if math.Abs(flow) > bar && outage.position != o.Outage && outage.line != o.Line && (math.Abs(factor) > untouched || !plain) {
				others = append(others, Overload{o.Period, o.Line, outage.position, factor, flow, math.Abs(flow) - bar})
				plain = plain || math.Abs(factor) <= untouched
			}
		}
	}
	return others
}
