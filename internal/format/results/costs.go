package results

import "github.com/eca-solver/eca/referencemodel"

// A costPart is one kind of cost.
type costPart struct {
	key, title string
	amount     float64
	benefit    bool // it is subtracted from the objective
}

func costParts(c referencemodel.Costs) []costPart {
	return []costPart{
		{key: "no_load", title: "no-load", amount: c.NoLoad},
		{key: "production", title: "production", amount: c.Production},
		{key: "startup", title: "start-up", amount: c.Startup},
		{key: "shutdown", title: "shut-down", amount: c.Shutdown},
		{key: "storage", title: "storage", amount: c.Storage},
		{key: "load_benefit", title: "load benefit", amount: c.LoadBenefit, benefit: true},
		{key: "shortage_penalty", title: "shortage penalty", amount: c.ShortagePenalty},
		{key: "surplus_penalty", title: "surplus penalty", amount: c.SurplusPenalty},
		{key: "reserve_penalty", title: "reserve penalty", amount: c.ReservePenalty},
		{key: "overflow_penalty", title: "overflow penalty", amount: c.OverflowPenalty},
	}
}
