package selfschedule

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
)

// A tariff is what a unit loses, besides the group's own costs, by being on, starting and stopping in
// each period, and what it loses whatever it does.
type tariff struct {
	on, start, stop []float64
	always          float64
}

// priceServices sets the rooms and the tariff.
func (p *Planner) priceServices(prices [][]fleet.Offer) {
	clear(p.extra.on)
	clear(p.extra.start)
	clear(p.extra.stop)
	p.extra.always = 0
	for s := range p.group.Envelopes {
		e := &p.group.Envelopes[s]
		if e.Services == nil {
			continue
		}
		for len(p.rooms) <= s {
			p.rooms = append(p.rooms, roomSet{})
		}
		p.rooms[s].set(e, prices[s])
		for t, price := range prices[s] {
			whileOff := p.rooms[s].rooms[t].offline.worth()
			p.extra.always -= whileOff + e.Services.CarriedPower.At(t)*price.Extras.Switching
			p.extra.on[t] += whileOff - price.Extras.On
			p.extra.start[t] -= price.Extras.Start
			for k, power := range e.Services.StartupPower[:min(len(e.Services.StartupPower), p.periods-1-t)] {
				p.extra.start[t+1+k] -= power * price.Extras.Switching
			}
			for k, power := range e.Services.ShutdownPower[:min(len(e.Services.ShutdownPower), t+1)] {
				p.extra.stop[t-k] -= power * price.Extras.Switching
			}
		}
	}
}

// aim points the sweep at one scenario.
func (p *Planner) aim(scenario int, prices []fleet.Offer) *sweep {
	s, e := &p.sweep, &p.group.Envelopes[scenario]
	s.limits, s.prices, s.rooms = e.Periods, prices, nil
	if e.Services != nil {
		s.prices, s.rooms = p.rooms[scenario].prices, p.rooms[scenario].rooms
	}
	return s
}

// offerStates fills in the extras that follow from the commitment alone.
func (p *Planner) offerStates(scenario int, on []bool, offers []fleet.Offer) {
	services, wasOn := p.group.Envelopes[scenario].Services, p.group.InitiallyOn
	for t, isOn := range on {
		extras := offers[t].Extras
		extras.Switching += services.CarriedPower.At(t)
		if isOn {
			extras.On = 1
		} else {
			p.rooms[scenario].rooms[t].offline.fill(math.Inf(1), extras.Awards)
		}
		switch {
		case isOn && !wasOn:
			extras.Start = 1
			for k, power := range services.StartupPower[:min(len(services.StartupPower), t)] {
				offers[t-1-k].Extras.Switching += power
			}
		case wasOn && !isOn:
			for k, power := range services.ShutdownPower[:min(len(services.ShutdownPower), len(on)-t)] {
				offers[t+k].Extras.Switching += power
			}
		}
		wasOn = isOn
	}
}
