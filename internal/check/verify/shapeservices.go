package verify

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

func (s *shape) services(system *referencemodel.System, d *referencemodel.Dispatch) {
	for i := range d.Units {
		u, at := &system.Units[i], place{kind: "unit", name: system.Units[i].Name, index: i}
		s.awards(at, u.Offers, d.Units[i].Awards)
		if u.HasSwitchingPower() || len(d.Units[i].SwitchingPower) > 0 {
			s.required(at, "switching power", d.Units[i].SwitchingPower)
		}
		if u.Regulation != nil {
			s.count("states of regulation for "+named(at.kind, at.name, i), len(d.Units[i].Regulating), s.periods)
		}
		if u.Regulation != nil || len(u.Offers) > 0 {
			s.reported(at, "service cost", d.Units[i].ServiceCost)
		}
	}
	for i := range d.Storage {
		s.awards(place{kind: "storage", name: system.Storage[i].Name, index: i}, system.Storage[i].Offers, d.Storage[i].Awards)
	}
	for i, r := range d.Requirements {
		at := place{kind: "the requirement for", name: system.RequirementName(i)}
		s.optional(at, "supply", r.Supplied)
		s.optional(at, "shortfall", r.Shortfall)
		s.reported(at, "price", r.Price)
		s.reported(at, "shadow price", r.ShadowPrice)
	}
	for i, l := range d.Limits {
		at := place{kind: "limit", name: system.Limits[i].Name, index: i}
		windows := shape{periods: len(system.Limits[i].Windows(s.periods)), complete: s.complete, err: s.err}
		windows.optional(at, "value", l.Value)
		windows.optional(at, "shortfall", l.Shortfall)
		windows.optional(at, "excess", l.Excess)
		windows.reported(at, "price", l.Price)
		s.err = windows.err
	}
	for _, o := range d.Overloads {
		if s.err == nil && (min(o.Period, o.Line, o.Outage) < 0 || o.Period >= s.periods || o.Line >= len(system.Lines) ||
			o.Outage >= len(system.Outages) || !(math.Abs(o.Amount) < infinity)) {
			s.err = fmt.Errorf("the overload %+v is not one of the system's", o)
		}
	}
}

func (s *shape) awards(at place, offers []referencemodel.Offer, awards []referencemodel.Award) {
	if len(offers)+len(awards) > 0 {
		s.count("awards for "+named(at.kind, at.name, at.index), len(awards), len(offers))
	}
	for _, award := range awards {
		s.required(at, "award", award.Amount)
		s.reported(at, "price of an award", award.Price)
	}
}
