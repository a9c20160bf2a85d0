package open

import (
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
)

// facts lists what a system says of each item, whatever the order of its lists and however its series are stored.
func facts(s *rm.System) map[string][]float64 {
	all := map[string][]float64{}
	series := func(key string, values rm.Series) { all[key] = vector.Tabulate(s.Periods, values.At) }
	for _, b := range s.Buses {
		series("load "+b.Name, b.Load)
		series("shortage "+b.Name, b.Shortage.Penalty)
	}
	for _, l := range s.Lines {
		all["line "+l.Name+" "+s.Buses[l.From].Name+" "+s.Buses[l.To].Name] = []float64{l.Susceptance, l.Limit.At(0), l.EmergencyLimit.At(0)}
	}
	for _, r := range s.Renewables {
		series("least "+r.Name+" "+s.Buses[r.Bus].Name, r.Min)
		series("most "+r.Name, r.Max)
	}
	for _, q := range s.Requirements {
		series("requirement "+s.Products[q.Product].Name+" "+q.Zone, q.Amount)
		series("shortfall "+s.Products[q.Product].Name+" "+q.Zone, q.Shortfall.Penalty)
	}
	for _, u := range s.Units {
		curve := u.Curve(0)
		all["unit "+u.Name+" "+s.Buses[u.Bus].Name] = []float64{
			curve.Min(), curve.Max(), float64(u.MinUp), float64(u.MinDown), u.RampUp, u.RampDown, u.StartupRampIn(0), u.ShutdownRampIn(0),
			u.Initial.Output, float64(u.Initial.Periods), float64(u.Initial.Hold),
		}
		all["costs "+u.Name] = vector.Tabulate(21, func(k int) float64 {
			return curve.Base + rm.Interpolate(curve.Points, curve.Min()+float64(k)/20*(curve.Max()-curve.Min()))
		})
		for _, start := range slices.CompactFunc(slices.Clone(u.Startups), func(a, b rm.Startup) bool { return a.Cost == b.Cost }) {
			all["starts "+u.Name] = append(all["starts "+u.Name], float64(start.Delay), start.Cost)
		}
		for _, offer := range u.Offers {
			if product := s.Products[offer.Product]; product.Regulating {
				series("offer "+u.Name+" "+product.Name, offer.Online)
			}
		}
	}
	return all
}

func TestRTSGMLCIsReadAsEgretReadsIt(t *testing.T) {
	ours, err := Read(Request{Paths: []string{sharedcases.Path(t, "rts-gmlc", "data")}, Window: Window{Start: time.Date(2020, time.July, 10, 0, 0, 0, 0, time.UTC)}})
	if err != nil {
		t.Fatal(err)
	}
	theirs, err := Read(Request{Paths: []string{sharedcases.Path(t, "rts-gmlc", "egret-2020-07-10.json.gz")}})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(facts(theirs.System()), facts(ours.System()), cmpopts.EquateApprox(1e-9, 1e-9)); diff != "" {
		t.Errorf("%.5000s", diff)
	}
}
