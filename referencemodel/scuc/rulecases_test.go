package scuc_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

type knownAccount struct {
	Profit          float64
	MakeWhole       float64 `json:"make_whole"`
	LostOpportunity float64 `json:"lost_opportunity"`
}

type knownPrices struct {
	knownAccount
	Value            float64
	Unique           bool
	Price            map[string][]float64
	Ranges           map[string][][2]*float64 `json:"price_range"`
	ReservePrice     []float64                `json:"reserve_price"`
	Units            map[string]knownAccount
	CongestionRent   float64 `json:"congestion_rent"`
	NetworkShortfall float64 `json:"network_shortfall"`
}

type knownCase struct {
	Objective  float64
	Restricted knownPrices
	Hull       knownPrices `json:"convex_hull"`
	HullOnline knownPrices `json:"convex_hull_online"`
	Egret      struct {
		Relaxed struct{ Value float64 }
		Online  struct{ Value float64 } `json:"relaxed_online"`
	}
}

const cent = 0.01

func TestRulesGiveTheEnumeratedAnswers(t *testing.T) {
	text, err := os.ReadFile(sharedcases.Path(t, "pricing", "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var cases map[string]knownCase
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	for name, known := range cases {
		t.Run(name, func(t *testing.T) {
			c, err := open.Read(open.Request{Paths: []string{sharedcases.Path(t, "pricing", name)}})
			if err != nil {
				t.Fatal(err)
			}
			for _, form := range []scuc.Network{"angles", "ptdf"} {
				priced := func(rule rm.PricingRule) *rm.Result {
					r, err := scuc.Solve(t.Context(), c.System(), scuc.Options{Network: form, Pricing: rule, Settle: true, PriceRanges: true})
					if err != nil || math.Abs(r.Objective-known.Objective) > cent {
						t.Fatalf("%s: %v, %v", rule, r, err)
					}
					return r
				}
				known.Restricted.compare(t, c.System(), priced(rm.Restricted))
				known.Hull.compare(t, c.System(), priced(rm.ConvexHull))
				// A relaxation's value depends on its rows.
				for rule, ends := range map[rm.PricingRule][2]float64{
					rm.Relaxed: {known.Egret.Relaxed.Value, known.Hull.Value}, rm.RelaxedOnline: {known.Egret.Online.Value, known.HullOnline.Value},
				} {
					if value := priced(rule).Pricing.Value; value > ends[1]+cent || ends[0] != 0 && value < ends[0]-cent {
						t.Errorf("%s: the value %.2f is not from Egret's %.2f to the hull's %.2f", rule, value, ends[0], ends[1])
					}
				}
			}
		})
	}
}

func (k knownPrices) compare(t *testing.T, system *rm.System, r *rm.Result) {
	t.Helper()
	same := func(what string, got, want, slip float64) {
		t.Helper()
		if got != want && !(math.Abs(got-want) <= slip) {
			t.Errorf("%s: %s is %.4f, not %.4f", r.Pricing.Rule, what, got, want)
		}
	}
	same("the value", r.Pricing.Value, k.Value, cent)
	same("the gap", r.Pricing.Gap, 0, 0)
	listed := true
	for b, bus := range r.Scenarios[0].Buses {
		name := system.Buses[b].Name
		for period, price := range bus.Price {
			ends := [2]*float64{&k.Price[name][period], &k.Price[name][period]}
			listed = listed && math.Abs(price-*ends[0]) <= 1e-4
			if !k.Unique {
				ends = k.Ranges[name][period]
			}
			for side, got := range [...]float64{bus.PriceLow[period], bus.PriceHigh[period]} {
				want := math.Inf(2*side - 1)
				if ends[side] != nil {
					want = *ends[side]
				}
				same("an end of a price's range", got, want, 1e-4)
			}
		}
	}
	if !listed {
		return
	}
	s := r.Settlement
	same("the lost opportunity", s.LostOpportunity, k.LostOpportunity, cent)
	same("the congestion rent", s.CongestionRent, k.CongestionRent, cent)
	same("the network's shortfall", s.NetworkShortfall, k.NetworkShortfall, cent)
	for _, price := range k.ReservePrice {
		if price != 0 {
			return // How the units share the reserve is not unique.
		}
	}
	same("the make-whole payment", s.MakeWhole, k.MakeWhole, cent)
	for i, a := range s.Units {
		name := system.Units[i].Name
		same(name+"'s profit", a.Profit(), k.Units[name].Profit, cent)
		same(name+"'s lost opportunity", a.LostOpportunity, k.Units[name].LostOpportunity, cent)
	}
}
