package report

import (
	"fmt"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

type namedAccount struct {
	name, kind string
	referencemodel.Account
}

func pricingFacts(result *referencemodel.Result) (facts []Fact) {
	if p := result.Pricing; p.Rule != "" && p.Rule != referencemodel.Restricted {
		facts = append(facts, Fact{"Pricing", string(p.Rule)})
	}
	if s := result.Settlement; s != nil {
		facts = append(facts, Fact{"Make-whole", money(s.MakeWhole)}, Fact{"Lost opportunity", money(s.LostOpportunity)})
	}
	return facts
}

// addSettlement shows who loses money, and then all accounts from the least profit up.
func (p *Page) addSettlement(system *referencemodel.System, s *referencemodel.Settlement) {
	if s == nil {
		return
	}
	totals := newTable("Totals", 1, "Sum", "Amount ($)")
	totals.add("Paid by fixed load", chart.Fixed(s.LoadPayment, 2))
	totals.add("Congestion rent", chart.Fixed(s.CongestionRent, 2))
	totals.add("Make-whole payments", chart.Fixed(s.MakeWhole, 2))
	totals.add("Lost opportunity", chart.Fixed(s.LostOpportunity, 2))
	totals.add("Network shortfall", chart.Fixed(s.NetworkShortfall, 2))

	accounts, losers := accountsOf(system, s), 0
	losses := chart.Bars{Title: "Who loses money"}
	t := newTable("Accounts", 2, "Name", "Kind", "Revenue ($)", "Cost ($)", "Profit ($)", "Make-whole ($)", "Lost opportunity ($)")
	for _, i := range vector.Ranked(len(accounts), func(i int) float64 { return -accounts[i].Profit() }) {
		a := accounts[i]
		if a.Account != (referencemodel.Account{}) {
			t.add(a.name, a.kind, chart.Fixed(a.Revenue, 2), chart.Fixed(a.Cost, 2), chart.Fixed(a.Profit(), 2),
				chart.Fixed(a.MakeWhole(), 2), chart.Fixed(a.LostOpportunity, 2))
		}
		if a.MakeWhole() < halfCent {
			continue
		}
		if losers++; losers <= chart.MaxBars {
			losses.Bars = append(losses.Bars, chart.Bar{Name: a.name, Label: money(a.MakeWhole()), Value: a.MakeWhole(), Colour: chart.Red})
		}
	}
	losses.Note = "Losses at these prices, before make-whole payments."
	if losers > chart.MaxBars {
		losses.Note += fmt.Sprintf(" The largest %d of %s.", chart.MaxBars, chart.Count(losers))
	}
	var figures []chart.Figure
	if losers > 0 {
		figures = append(figures, losses)
	} else {
		totals.Title += ": nobody loses money"
	}
	p.add("Settlement", figures, totals, t)
}

func accountsOf(system *referencemodel.System, s *referencemodel.Settlement) (all []namedAccount) {
	for i, a := range s.Units {
		all = append(all, namedAccount{system.Units[i].Name, "unit", a})
	}
	for i, a := range s.Renewables {
		all = append(all, namedAccount{system.Renewables[i].Name, "renewable", a})
	}
	for i, a := range s.Storage {
		all = append(all, namedAccount{system.Storage[i].Name, "store", a})
	}
	for i, a := range s.Loads {
		all = append(all, namedAccount{system.Loads[i].Name, "flexible load", a})
	}
	return all
}
