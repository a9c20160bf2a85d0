package rules

import (
	"context"
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func sharedText(t *testing.T, elements ...string) string {
	t.Helper()
	text, err := os.ReadFile(sharedcases.Path(t, elements...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func decoded(t *testing.T, text string) *textfile.File {
	t.Helper()
	file, err := textfile.Decode("input.dat", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func v4Data(t *testing.T, text string) *refdat.Data {
	t.Helper()
	input, err := refdat.Load(refdat.Options{ReadOptions: legacy().Read}, decoded(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return input.Scenarios[0].Data
}

func v4System(t *testing.T, text string) *referencemodel.System {
	t.Helper()
	c, err := v4Data(t, text).Case(refdat.Options{ReadOptions: legacy().Read})
	if err != nil {
		t.Fatal(err)
	}
	return c.System()
}

func sameAsAMES[T any](t *testing.T, what string, got, want T, options ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, append(options, cmpopts.EquateEmpty())...); diff != "" {
		t.Errorf("%s (-AMES +ours):\n%s", what, diff[:min(len(diff), 3000)])
	}
}

// Day 2 has tied commitments, so it is given the one that AMES got. Day 3's input must then be AMES's to the last bit.
func TestISONEInputsAreThoseOfAMES(t *testing.T) {
	c, options := readCase(t, sharedcases.Path(t, "isone-8zone", "ames", "det-rr4000.dat")), legacy()
	orders := strings.Fields(sharedText(t, "isone-8zone", "sced-day2", "rt-unitcommitments.dat"))
	inputs := saving(&options)
	options.Commit = func(ctx context.Context, s []referencemodel.Scenario, o scuc.Options) (*referencemodel.Result, error) {
		if inputs["day-3/day-ahead.dat"] != "" {
			return nil, os.ErrClosed
		}
		for g := range s[0].System.Units {
			u := &s[0].System.Units[g]
			for h := range v4Horizon {
				u.Commitment = append(u.Commitment, order(&c.Generators[g], orders[g*(hours+1)+1+min(h, hours-1)] == "1"))
			}
		}
		return scuc.SolveScenarios(ctx, s, o)
	}
	m := start(t, c, options)
	day, err := m.Next(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	_, _ = m.Next(t.Context())
	for name, golden := range map[string]string{
		"day-2/day-ahead.dat": "scuc-day2/ReferenceModel.dat", "day-2/real-time.dat": "sced-day2/RTRefernceModel.dat",
		"day-3/day-ahead.dat": "scuc-day3/ReferenceModel.dat",
	} {
		sameAsAMES(t, name, v4System(t, inputs[name]), v4System(t, sharedText(t, "isone-8zone", golden)))
	}
	var want struct{ Objective float64 }
	if err := json.Unmarshal([]byte(sharedText(t, "isone-8zone", "sced-day2", "expected.json")), &want); err != nil {
		t.Fatal(err)
	}
	near(t, "day 2's cost", day.RealTime.Costs.Total(), want.Objective)
}

func TestISONEAtGapZeroReachesTheBenchmarkDay(t *testing.T) {
	options := legacy()
	options.Solve.Gap = new(0.0)
	days, inputs := simulate(t, readCase(t, sharedcases.Path(t, "isone-8zone", "ames", "det-rr4000.dat")), options)
	sameAsAMES(t, "day 3", v4System(t, inputs["day-3/day-ahead.dat"]), v4System(t, sharedText(t, "isone-8zone", "scuc-day3", "ReferenceModel.dat")))
	near(t, "day 3's day-ahead cost", days[1].DayAhead.Costs.Total(), 5493274.63984)
}

func TestV5FirstInputsAreThoseOfAMES(t *testing.T) {
	for _, name := range strings.Fields("bus12 congestion hot-cold hot-long infeasible initial-off-1 initial-off-3 ndg-storage " +
		"no-restart psl psl-sparse ramps shortage surplus updown zonal zonal-zero-up") {
		m := start(t, readCase(t, sharedcases.Path(t, "ames-v5", "_simulations", "invented", name+".dat")), legacy())
		p, _ := m.version.dayAhead(2)
		want, err := v5.Parse(decoded(t, sharedText(t, "ames-v5", name+"-scuc", "ReferenceModel.dat")))
		if err != nil {
			t.Fatal(err)
		}
		sameAsAMES(t, name, p.System(), want.Case(legacy().Read, nil).System())
	}
}

func TestV5TwoBusRunGivesAMESsOutput(t *testing.T) {
	days, _ := simulate(t, readCase(t, sharedcases.Path(t, "ames-v5", "_simulations", "2BusTestCase.dat")), legacy())
	output := sharedText(t, "ames-v5", "_simulations", "2BusTestCase.legacy.out")
	for section, series := range map[string]func(*market.Day) [][]float64{
		"GeneratorDAMDispatchData": func(d *market.Day) [][]float64 { return d.DayAhead.Power },
		"NodeLMPData":              func(d *market.Day) [][]float64 { return d.DayAhead.Price },
	} {
		_, text, _ := strings.Cut(output, "#"+section+"Start")
		rows := strings.Split(text, "\n")[2:]
		for i := range len(days) * hours {
			for column, cell := range strings.Fields(rows[i])[2:] {
				want, _ := strconv.ParseFloat(cell, 64)
				near(t, section+" "+rows[i], series(days[i/hours])[column][i%hours], want)
			}
		}
	}
}
