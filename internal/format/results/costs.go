package results

import (
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// A costPart is one kind of cost.
type costPart struct {
	key, title string
	amount     float64
	benefit    bool // it is subtracted from the objective
}

// costParts has the last three only for a system with products, DC lines or limits.
func costParts(s *referencemodel.System, c referencemodel.Costs) []costPart {
	parts := []costPart{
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
	hasDC := slices.ContainsFunc(s.Lines, func(l referencemodel.Line) bool { return l.DC != nil })
	if !hasDC && len(s.Products)+len(s.Limits) == 0 && c.Services == 0 && c.Transfer == 0 && c.LimitPenalty == 0 {
		return parts
	}
	return append(parts,
		costPart{key: "services", title: "services", amount: c.Services},
		costPart{key: "transfer", title: "DC transfer", amount: c.Transfer},
		costPart{key: "limit_penalty", title: "limit penalty", amount: c.LimitPenalty})
}
