package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// switching returns what a unit can give in period t from starts and stops.
func (r *unitReach) switching(t int) span {
	given := span{r.CarriedPower.At(t), r.CarriedPower.At(t)}
	if r.at(t).can(false) {
		given.high += slices.Max(append([]float64{0}, r.StartupPower...)) + slices.Max(append([]float64{0}, r.ShutdownPower...))
	}
	return given
}

// flow returns a range that holds a line's flow.
func (s *study) flow(line, t int) span {
	l := &s.Lines[line]
	if l.OutIn(t) || !l.Controllable && l.Susceptance == 0 {
		return span{}
	}
	limit := l.Limit.Or(t, math.Inf(1)) + most(l.Overflow, t)
	if l.DC == nil {
		return span{-limit, limit}
	}
	return span{max(-limit, l.DC.Min.Or(t, -limit)), min(limit, l.DC.Max.Or(t, limit))}
}

// losses returns what an area's DC lines can lose: (S8).
func (s *study) losses(a *area, t int) (lost span) {
	for _, line := range a.dcLines {
		if l := &s.Lines[line]; !l.OutIn(t) {
			lost.add(l.DC.FixedLoss, span{1, 1})
			lost.add(l.DC.Loss, s.flow(line, t))
		}
	}
	return lost
}

func (s *study) requirement(i int) string {
	return "the requirement for " + textfile.Clip(s.RequirementName(i))
}

func (s *study) limit(i int) string {
	if s.Limits[i].Name == "" {
		return named("limit", "", i)
	}
	return named("limit", `"`+s.Limits[i].Name+`"`, i)
}

// cover returns the most that awards can give toward a requirement, what it needs with those of its stand-ins, and how
// much of that may fall short: (S6).
func (s *study) cover(r *referencemodel.Requirement, t int) (offered, needed, slack float64) {
	for i := range s.Requirements {
		if other := &s.Requirements[i]; other.Zone == r.Zone && s.Counts(r, other.Product) {
			needed, slack = needed+other.Amount.At(t), slack+most(other.Shortfall, t)
		}
	}
	for g := range s.Units {
		if r.Covers(s.Units[g].Zones) {
			offered += s.unitOffers(g, r, t)
		}
	}
	for i := range s.Storage {
		store, sum := &s.Storage[i], 0.0
		for _, o := range store.Offers {
			if r.Covers(store.Zones) && s.Counts(r, o.Product) {
				sum += o.Online.At(t)
			}
		}
		offered += min(sum, store.Charge.Max.At(t)+store.Discharge.Max.At(t))
	}
	return offered, needed, slack
}

// unitOffers returns the most that a unit can give toward a requirement, on or off.
func (s *study) unitOffers(g int, r *referencemodel.Requirement, t int) (best float64) {
	u, curve := &s.Units[g], s.Units[g].Curve(t)
	for _, on := range bothStates() {
		sum, together := 0.0, max(0, curve.Max())
		if on {
			together = curve.Max() - curve.Min()
		}
		for _, o := range u.Offers {
			p, limits, ramp := &s.Products[o.Product], o.Offline, math.Inf(1)
			if on {
				limits = o.Online
			}
			if on && p.Response > 0 {
				ramp = p.Response * [...]float64{u.RampUp, u.RampDown}[p.Direction]
			}
			if len(limits) == 0 || !s.Counts(r, o.Product) {
				continue
			}
			if sum += min(limits.At(t), ramp); o.Product == r.Product { // whose limit holds its stand-ins too
				together = min(together, limits.At(t), ramp)
			}
		}
		if s.reach[g].at(t).can(on) {
			best = max(best, min(sum, together))
		}
	}
	return best
}

// shortOfOffers says why requirement i must fall short in period t, and what would mend that.
func (s *study) shortOfOffers(i, t int) string {
	r := &s.Requirements[i]
	offered, needed, _ := s.cover(r, t)
	with := ""
	if needed > r.Amount.At(t) {
		with = ", with those of its stand-ins"
	}
	if offered == 0 {
		return fmt.Sprintf("%s is %s%s, but no unit or store can give it; add an offer, or drop the requirement", s.requirement(i), s.power(needed), with)
	}
	return fmt.Sprintf("%s is %s%s, but offers and ramps allow %s at most; add offers, or lower the requirement",
		s.requirement(i), s.power(needed), with, s.power(offered))
}

// limitRange returns a range that holds a limit's sum over a window.
func (s *study) limitRange(l *referencemodel.Limit, w referencemodel.Window) (sum span) {
	for t := w.First; t < w.End; t++ {
		for _, term := range l.Terms {
			sum.add(term.Weight.Or(t, 1), s.quantity(term, t))
		}
	}
	return sum
}

func (s *study) quantity(term referencemodel.Term, t int) (within span) {
	oneIf := func(holds bool) float64 {
		if holds {
			return 1
		}
		return 0
	}
	switch i := term.Index; term.Quantity {
	case referencemodel.UnitOutput, referencemodel.UnitEmissions:
		factor := 1.0
		if term.Quantity == referencemodel.UnitEmissions {
			factor = s.Units[i].EmissionRate
		}
		within.add(factor, s.reach[i].at(t).output())
		within.add(factor, s.reach[i].switching(t))
		return within
	case referencemodel.UnitOn:
		return span{oneIf(!s.reach[i].at(t).can(false)), oneIf(s.reach[i].at(t).can(true))}
	case referencemodel.UnitStart:
		return span{0, oneIf(s.reach[i].at(t).can(true) && s.reach[i].at(t-1).can(false))}
	case referencemodel.RenewableOutput:
		return s.renewable(i, t)
	case referencemodel.LoadDemand:
		return s.flexible(i, t)
	case referencemodel.StorageCharge:
		return span{0, s.Storage[i].Charge.Max.At(t)}
	case referencemodel.StorageDischarge:
		return span{0, s.Storage[i].Discharge.Max.At(t)}
	case referencemodel.StorageLevel:
		return span{s.Storage[i].MinLevel.At(t), s.Storage[i].MaxLevel.At(t)}
	default:
		return s.flow(i, t)
	}
}

// windowAt returns the window of a limit that begins in period t, and whether one does.
func (s *study) windowAt(l *referencemodel.Limit, t int) (referencemodel.Window, bool) {
	periods := max(1, l.Span)
	return referencemodel.Window{First: t, End: min(t+periods, s.Periods)}, t%periods == 0
}

func (s *study) upTo(w referencemodel.Window) string {
	if w.End-w.First == 1 {
		return ""
	}
	return " up to " + s.at(w.End-1)
}

// outOfReach says why limit i cannot be kept in the window that begins in period t, or returns "".
func (s *study) outOfReach(i, t int) string {
	l := &s.Limits[i]
	w, begins := s.windowAt(l, t)
	if !begins {
		return ""
	}
	const remedy = "; widen it, or give it a penalty"
	switch sum, slack := s.limitRange(l, w), most(l.Slack, t); {
	case exceeds(l.Min.Or(t, math.Inf(-1)), sum.high+slack):
		return fmt.Sprintf("%s asks for at least %s%s, but its terms come to %s at most%s", s.limit(i), number(l.Min.At(t)), s.upTo(w), number(sum.high), remedy)
	case exceeds(sum.low-slack, l.Max.Or(t, math.Inf(1))):
		return fmt.Sprintf("%s allows at most %s%s, but its terms come to at least %s%s", s.limit(i), number(l.Max.At(t)), s.upTo(w), number(sum.low), remedy)
	}
	return ""
}

func (s *schedule) productShortfall(u use) string {
	r := &s.Requirements[u.index]
	if offered, needed, _ := s.cover(r, u.period); exceeds(needed, offered) && !exceeds(u.amount, needed-offered) {
		return fmt.Sprintf("%s falls short: %s", s.power(u.amount), s.shortOfOffers(u.index, u.period))
	}
	return fmt.Sprintf("%s is %s short of %s%s", s.requirement(u.index), s.power(u.amount), s.power(r.Amount.At(u.period)), tradeOff)
}

// limitMisses returns by how much each window of a limit is missed, in its first period.
func (s *schedule) limitMisses(i int) []float64 {
	amounts, d := make([]float64, s.Periods), &s.dispatch.Limits[i]
	for k, w := range s.Limits[i].Windows(s.Periods) {
		amounts[w.First] = d.Shortfall[k] + d.Excess[k]
	}
	return amounts
}

func (s *schedule) brokenLimit(u use) string {
	l, d := &s.Limits[u.index], &s.dispatch.Limits[u.index]
	w, _ := s.windowAt(l, u.period)
	k, side, bound := u.period/max(1, l.Span), "above its maximum", l.Max
	if d.Shortfall[k] > d.Excess[k] {
		side, bound = "below its minimum", l.Min
	}
	return fmt.Sprintf("%s comes to %s%s, which is %s %s of %s", s.limit(u.index), number(d.Value[k]), s.upTo(w), number(u.amount), side, number(bound.At(u.period)))
}

// overloads returns, by line and period, the sum of the overloads after outages. Lines without any share one series.
func (s *schedule) overloads() [][]float64 {
	sums := make([][]float64, len(s.Lines))
	for _, o := range s.dispatch.Overloads {
		if sums[o.Line] == nil {
			sums[o.Line] = make([]float64, s.Periods)
		}
		sums[o.Line][o.Period] += o.Amount
	}
	none := make([]float64, s.Periods)
	for l := range sums {
		if sums[l] == nil {
			sums[l] = none
		}
	}
	return sums
}

func (s *schedule) overload(u use) string {
	var worst referencemodel.Overload
	for _, o := range s.dispatch.Overloads {
		if o.Line == u.index && o.Period == u.period && o.Amount > worst.Amount {
			worst = o
		}
	}
	return fmt.Sprintf("%s is %s over its emergency limit of %s after the loss of %s",
		s.line(u.index), s.power(worst.Amount), s.power(s.Lines[u.index].EmergencyLimit.At(u.period)), s.line(s.Outages[worst.Outage].Line))
}

// heldByLimit names the dearest limit of the user's own in a period, if it is dear enough to be blamed.
func (s *schedule) heldByLimit(u use) string {
	dearest, price := -1, blamed*u.penalty
	for i, d := range s.dispatch.Limits {
		if size := math.Abs(d.Price[u.period/max(1, s.Limits[i].Span)]); size > price {
			dearest, price = i, size
		}
	}
	if dearest < 0 {
		return ""
	}
	return "; " + s.limit(dearest) + " binds"
}

// blocked says what of the network and the user's limits stands between a bus and relief.
func (s *schedule) blocked(a *area, u use) string {
	return cmp.Or(s.congestion(a, u), s.heldByLimit(u))
}
