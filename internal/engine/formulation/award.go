package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// awards are what a group gives of each product, summed over its members.
type awards struct {
	online, offline [][]milp.Expr // by bid and period
	regulating      []milp.Expr   // by period
}

// addServices writes what [fleet.Services] describes.
func (o operation) addServices() {
	services, periods := o.envelope.Services, len(o.on)
	for range services.Bids {
		o.online, o.offline = append(o.online, make([]milp.Expr, periods)), append(o.offline, make([]milp.Expr, periods))
	}
	o.regulating = make([]milp.Expr, periods)
	for t := range periods {
		if !o.on[t].Zero() {
			o.awardOnline(t)
		}
		if off := milp.Const(float64(o.group.Size())).Plus(-1, o.on[t]); !off.Zero() {
			o.awardOffline(t, off)
		}
		o.shareRampUp(t)
		o.shareRampDown(t)
	}
	if services.Switches() {
		o.addSwitchingPower()
	}
}

// awardOnline writes (S1) and (S5) for the members that are on.
func (o operation) awardOnline(t int) {
	services, l := o.envelope.Services, &o.envelope.Periods[t]
	room := [...]milp.Expr{
		rm.Up:   milp.Expr{}.Plus(services.Max[t], o.on[t]).Plus(-1, o.available(t)),
		rm.Down: o.lowest(t).Plus(-l.Min, o.on[t]),
	}
	var needed [2]bool
	if services.Regulation != nil {
		low, high := o.envelope.RegulationRange(t)
		o.regulate(t)
		room[rm.Up].Add(high-services.Max[t], o.regulating[t])
		room[rm.Down].Add(l.Min-low, o.regulating[t])
		needed = [...]bool{rm.Up: high < services.Max[t], rm.Down: low > l.Min}
	}
	for k, bid := range services.Bids {
		if bid.Online.Most == nil || bid.Online.Most[t] == 0 || len(bid.Requirements) == 0 || bid.Regulating && o.regulating[t].Zero() {
			continue
		}
		o.online[k][t] = milp.Var(o.Continuous(0, bid.Online.Most[t]*float64(o.group.Size()), bid.Costs[t]))
		room[bid.Direction].Add(-1, o.online[k][t])
		needed[bid.Direction] = true
	}
	for k, bid := range services.Bids {
		if bid.Regulating && o.envelope.ChoosesToRegulate(t) && !o.online[k][t].Zero() {
			o.Row().Plus(1, o.online[k][t]).Plus(-bid.Online.Most[t], o.regulating[t]).Limit(0)
			if len(bid.Online.With) == 1 {
				continue
			}
		}
		if bid.Online.Most != nil && bid.Online.Most[t] < services.Max[t]-l.Min {
			o.capAwards(o.online, &bid.Online, t, o.on[t])
		}
	}
	for direction, left := range room {
		if needed[direction] {
			o.Row().Plus(-1, left).Limit(0)
		}
	}
}

// regulate needs a variable only if the state has a price. Otherwise a unit that may regulate does.
func (o operation) regulate(t int) {
	regulation := o.envelope.Services.Regulation
	switch {
	case o.envelope.ChoosesToRegulate(t):
		o.regulating[t] = o.mode(t, o.group.Members[0], regulating)
		o.Row().Plus(1, o.regulating[t]).Plus(-1, o.on[t]).Limit(0)
	case regulation.Ordered(t) != rm.Off:
		o.regulating[t] = o.on[t]
	}
	o.Charge(o.weight(t)*regulation.Cost.At(t), o.regulating[t])
}

func (o operation) awardOffline(t int, off milp.Expr) {
	services := o.envelope.Services
	var sum milp.Expr
	for k, bid := range services.Bids {
		if bid.Offline.Most != nil && bid.Offline.Most[t] > 0 && len(bid.Requirements) > 0 {
			o.offline[k][t] = milp.Var(o.Continuous(0, bid.Offline.Most[t]*float64(o.group.Size()), bid.Costs[t]))
			sum.Add(1, o.offline[k][t])
		}
	}
	for _, bid := range services.Bids {
		o.capAwards(o.offline, &bid.Offline, t, off)
	}
	if len(sum.Terms) > 1 {
		o.Row().Plus(1, sum).Plus(-max(0, services.Max[t]), off).Limit(0)
	}
}

// capAwards is (S5), for the given count of members.
func (o operation) capAwards(awards [][]milp.Expr, caps *fleet.Caps, t int, members milp.Expr) {
	if !slices.ContainsFunc(caps.With, func(bid int) bool { return !awards[bid][t].Zero() }) {
		return
	}
	row := o.Row().Plus(-caps.Most[t], members)
	for _, bid := range caps.With {
		row.Plus(1, awards[bid][t])
	}
	row.Limit(0)
}

// keptRamp is S of (S4).
func (o operation) keptRamp(t int, direction rm.Direction) (kept milp.Expr) {
	for k, bid := range o.envelope.Services.Bids {
		switch {
		case bid.Direction != direction || bid.Ramping == rm.RampsApart:
		case bid.Ramping == rm.SharesMeanRamp && t > 0:
			kept.Add(0.5/bid.Response, o.online[k][t].Plus(1, o.online[k][t-1]))
		default:
			kept.Add(1/bid.Response, o.online[k][t])
		}
	}
	return kept
}

// step returns the count of members that stay on into period t, and the output before it. Before the first period that
// is 0 for a unit that stops.
func (o operation) step(t int) (stays, before milp.Expr) {
	stays = o.on[t].Plus(-1, o.start[t])
	if t == 0 {
		return stays, milp.Expr{}.Plus(o.unit().Initial.Output, stays)
	}
	return stays, o.power[t-1]
}

func (o operation) unit() *rm.Unit { return &o.system.Units[o.group.Members[0]] }

// shareRampUp is the upward column of (S4).
//
//	hi − p' + S <= RU·(on − start) + SU·start − Min'·stop
func (o operation) shareRampUp(t int) {
	if !o.envelope.Services.SharesRamp(rm.Up) {
		return
	}
	stays, before := o.step(t)
	row := o.Row().Plus(1, o.available(t)).Plus(-1, before).Plus(1, o.keptRamp(t, rm.Up)).
		Plus(-o.unit().RampUp, stays).Plus(-o.unit().StartupRampIn(t), o.start[t])
	if t > 0 {
		row.Plus(o.envelope.Periods[t-1].Min, o.stop[t])
	}
	row.Limit(0)
}

// shareRampDown is its downward column.
//
//	p' − lo + S <= RD·(on − start) − Min·start + SD·stop
func (o operation) shareRampDown(t int) {
	if !o.envelope.Services.SharesRamp(rm.Down) {
		return
	}
	stays, before := o.step(t)
	row := o.Row().Plus(1, before).Plus(-1, o.lowest(t)).Plus(1, o.keptRamp(t, rm.Down)).
		Plus(-o.unit().RampDown, stays).Plus(o.envelope.Periods[t].Min, o.start[t])
	if t > 0 {
		row.Plus(-o.unit().ShutdownRampIn(t), o.stop[t])
	}
	row.Limit(0)
}

// addSwitchingPower spreads each start's and stop's curve over the periods around it.
func (o operation) addSwitchingPower() {
	services, periods := o.envelope.Services, len(o.on)
	o.switching = make([]milp.Expr, periods)
	for t := range periods {
		o.switching[t].Constant += services.CarriedPower.At(t)
		for k, power := range services.StartupPower[:min(t, len(services.StartupPower))] {
			o.switching[t-1-k].Add(power, o.start[t])
		}
		for k, power := range services.ShutdownPower[:min(periods-t, len(services.ShutdownPower))] {
			o.switching[t+k].Add(power, o.stop[t])
		}
	}
}

// given returns the group's output with its switching power.
func (s *supply) given(t int) milp.Expr {
	if s.switching == nil {
		return s.power[t]
	}
	return s.power[t].Plus(1, s.switching[t])
}

// awardStore writes (S2), (S3) and (S5) for the store's latest period.
func (s *stage) awardStore(data *rm.Storage, st *store, t int) {
	if t == 0 {
		st.awards = make([][]milp.Expr, len(data.Offers))
	}
	var power, energy [2]milp.Expr
	for k, offer := range data.Offers {
		product := &s.system.Products[offer.Product]
		award := s.between(0, min(offer.Online.At(t), data.Charge.Max.At(t)+data.Discharge.Max.At(t)))
		s.Charge(s.weight(t)*offer.Cost.At(t), award)
		st.awards[k] = append(st.awards[k], award)
		power[product.Direction].Add(1, award)
		energy[product.Direction].Add(product.Sustain*data.Hours, award)
	}
	for k, offer := range data.Offers {
		if most := offer.Online.Or(t, milp.Inf); milp.Bounded(most) {
			row := s.Row().Plus(1, st.awards[k][t])
			for other := range data.Offers {
				if slices.Contains(s.system.Products[offer.Product].StandIns, data.Offers[other].Product) {
					row.Plus(1, st.awards[other][t])
				}
			}
			row.Limit(most)
		}
	}
	s.Row().Plus(1, power[rm.Up]).Plus(1, st.discharge[t]).Plus(-1, st.charge[t]).Limit(data.Discharge.Max.At(t))
	s.Row().Plus(1, power[rm.Down]).Plus(1, st.charge[t]).Plus(-1, st.discharge[t]).Limit(data.Charge.Max.At(t))
	s.Row().Plus(1/data.Discharge.Efficiency.Or(t, 1), energy[rm.Up]).Plus(-1, st.level[t]).Limit(-data.MinLevel.At(t))
	if most := data.MaxLevel.At(t); milp.Bounded(most) {
		s.Row().Plus(data.Charge.Efficiency.Or(t, 1), energy[rm.Down]).Plus(1, st.level[t]).Limit(most)
	}
}
