package referencemodel

// A PricingRule says which linear program's duals are the prices. No rule changes the schedule.
type PricingRule string

// The pricing rules.
const (
	Restricted    PricingRule = "restricted"     // the commitment is fixed
	Relaxed       PricingRule = "relaxed"        // every unit may be partly on
	RelaxedOnline PricingRule = "relaxed-online" // a unit may be partly on where the schedule has it on
	ConvexHull    PricingRule = "convex-hull"    // each unit and store may mix its own feasible schedules
)

// PricingRules lists the rules, with the default first.
func PricingRules() []PricingRule {
	return []PricingRule{Restricted, Relaxed, RelaxedOnline, ConvexHull}
}

// Pricing tells how the prices of a result were found.
type Pricing struct {
	Rule PricingRule
	// Value is the rule's dual value at the prices, in $. That of the best prices is higher by at most Gap, as a share.
	Value, Gap float64
	// NotUnique counts the prices, by scenario, bus and period, that are one of many valid values. It is -1 if that is
	// not known; the prices are then valid, but ties were not settled by the rule.
	NotUnique int
}

// A Settlement is what the schedule earns and costs at its prices, in $ over the whole horizon. With several scenarios
// it holds expected values.
type Settlement struct {
	// The accounts follow the lists of the [System].
	Units, Renewables, Storage, Loads []Account

	MakeWhole float64 // of all accounts
	// LostOpportunity is that of all accounts, and Unassigned.
	LostOpportunity float64
	// Unassigned is the lost opportunity that has no account: of slacks, and of reserve beyond its requirement.
	Unassigned float64

	LoadPayment    float64 // by the fixed load that is served, at its price
	CongestionRent float64 // of the scheduled flows
	// NetworkShortfall is how much more the best flows would earn at the prices, less penalties for overflows.
	NetworkShortfall float64
}

// An Account is one participant's part of a settlement. A flexible load has a negative revenue and a negative cost.
type Account struct {
	Revenue, Cost float64
	// LostOpportunity is how much more profit the participant's own best schedule would make at the prices.
	LostOpportunity float64
}

// Profit returns revenue less cost.
func (a Account) Profit() float64 { return a.Revenue - a.Cost }

// MakeWhole returns the loss, if there is one.
func (a Account) MakeWhole() float64 { return max(0, -a.Profit()) }

// LegacyPrice returns the price that the replaced programs report, which is the dual of the balance.
func (b BusDispatch) LegacyPrice() []float64 {
	if b.BalanceDual == nil {
		return b.Price
	}
	return b.BalanceDual
}

// LoadShare returns how much the requirement rises with one more unit of load at a bus.
func (r *Reserve) LoadShare(bus int) float64 {
	if bus < len(r.LoadShares) {
		return r.LoadShares[bus]
	}
	return 0
}
