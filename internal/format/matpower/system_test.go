package matpower

import (
	"math"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

func TestNetworkFollowsMatpowersDCModel(t *testing.T) {
	system := mustBuild(t, sample, Options{}).System()
	expect(t, "buses", system.Buses, []rm.Bus{
		{Name: "Bus30", Load: rm.Series{100}},
		{Name: "Bus7", Load: rm.Series{30}, Reference: true, ReferenceAngle: math.Pi / 10},
		{Name: "Bus9"},
	})
	expect(t, "lines", system.Lines, []rm.Line{
		{Name: "1", From: 1, Susceptance: 1000, Limit: rm.Series{150}, EmergencyLimit: rm.Series{170}},
		{Name: "2", From: 1, Susceptance: 400, Shift: math.Pi / 20, AngleSpread: &rm.Range{Max: math.Pi / 10}},
		{Name: "3", From: 1},
		{Name: "4", From: 1, To: 2},
	})
}

func TestCosts(t *testing.T) {
	system := mustBuild(t, sample, Options{Pieces: 2}).System()
	expect(t, "exact", system.ExactCosts, true)
	expect(t, "parabola", system.Units[0].Curves, []rm.Curve{{
		Base: 500, Points: []rm.Point{{Power: 20}, {Power: 110, Value: 6750}, {Power: 200, Value: 21600}},
		Exact: &rm.Quadratic{Constant: -400, Linear: 10, Square: 0.5},
	}})
	expect(t, "load, with its first segment extended", system.Units[2].Curves, []rm.Curve{{
		Points: []rm.Point{{Power: -40, Value: -1800}, {Power: -10, Value: -600}, {}},
	}})
	for i, want := range []rm.Commitment{rm.On, rm.Off, rm.On, rm.Off} {
		expect(t, system.Units[i].Name, system.Units[i].Committed(0), want)
	}
}

func TestPointsThatAreNotConvexGiveTheirHighestSegment(t *testing.T) {
	c := mustBuild(t, edit(t, "-10 -600", "-10 -200"), Options{})
	expect(t, "curve", c.System().Units[2].Curves, []rm.Curve{{
		Base: 400, Points: []rm.Point{{Power: -40, Value: -1200}, {Power: -10, Value: -600}, {}},
	}})
	if len(c.Warnings) != 2 || !strings.Contains(c.Warnings[0], "not convex") || !strings.Contains(c.Warnings[1], "is extended") {
		t.Errorf("warnings: %q", c.Warnings)
	}
}

func readProfile(t *testing.T, text string) (*Profile, error) {
	t.Helper()
	file, err := textfile.Decode("p.csv", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return mustParse(t, sample).ReadProfile(file, 0)
}

func TestProfileMakesACommitment(t *testing.T) {
	for _, text := range []string{
		"hour,Load (MW)\n1,120\n2,60\n", "factor,Remarks\n1,peak\n0.5,\n", "time;Bus30;7\n23:00;90,0;30\n0:00;45;15\n",
	} {
		profile, err := readProfile(t, text)
		if err != nil {
			t.Fatal(err)
		}
		system := mustBuild(t, sample, Options{Profile: profile}).System()
		expect(t, text, []rm.Series{system.Buses[0].Load, system.Buses[1].Load}, []rm.Series{{100, 55}, {30, 15}})
		unit := system.Units[0]
		expect(t, "commitment", unit.Committed(1), rm.Free)
		expect(t, "switching costs", []float64{unit.StartupCost(1), unit.ShutdownCost}, []float64{500, 70})
	}
}

func TestRampsStartFromOutputsScaledToTheFirstHour(t *testing.T) {
	profile, err := readProfile(t, "load\n55\n120\n") // with the shunt's 10 MW, half of the case's load
	if err != nil {
		t.Fatal(err)
	}
	tables := mustParse(t, sample)
	tables.Generators[0].Ramp30 = 8
	c, err := tables.Case(Options{Profile: profile})
	if err != nil {
		t.Fatal(err)
	}
	u := c.System().Units[0]
	expect(t, "output and ramps", []float64{u.Initial.Output, u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp}, []float64{25, 16, 16, 20, 20})
}

func TestBadProfiles(t *testing.T) {
	for text, want := range map[string]string{
		"hour,load\n":               "p.csv: there are no rows",
		"hour,load\n1,5\n3,5\n":     `p.csv:3:1: "3" is not one hour after "1"`,
		"time,load\n0:00,5\n0:15,5": `p.csv:3:1: "0:15" is not one hour after`,
		"hour,load\n1,many\n":       "p.csv:2:3: ",
		"hour,Bus8\n1,5\n":          "p.csv:1:6: bus 8 is not in a.m",
		"hour,wind\n1,5\n":          `p.csv:1:6: column "wind" is not understood`,
		"load,Bus7\n1,5\n":          `p.csv:1:6: column "Bus7" sets a load that an earlier`,
		"date,hour\nMonday,1\n":     "p.csv:1:1: no column holds load",
	} {
		_, err := readProfile(t, text)
		expectError(t, err, want)
	}
}

func TestOddGridsAreRead(t *testing.T) {
	c := mustBuild(t, edit(t, "0.01 0.1", "0.01 0", "7 30 0 0.2", "7 7 0 0.2", "30 1 90", "30 3 90", "100 1 0 -40", "100 0 0 -40"), Options{})
	expect(t, "a tie and a loop", c.System().Lines[:2], []rm.Line{
		{Name: "1", From: 1, Controllable: true, AngleSpread: &rm.Range{}, Limit: rm.Series{150}, EmergencyLimit: rm.Series{170}},
		{Name: "2", From: 1, To: 1},
	})
	expect(t, "references", []bool{c.System().Buses[0].Reference, c.System().Buses[1].Reference}, []bool{false, true})
	if all := strings.Join(c.Warnings, "\n"); !strings.Contains(all, "bus 30 is a second reference") || !strings.Contains(all, "both ends at bus 7") {
		t.Errorf("warnings: %s", all)
	}
	tables, _, _ := Export(c.System())
	expect(t, "the tie, written", []bool{tables.Branches[0].InService, tables.Branches[0].X == 0}, []bool{true, true})
}

func TestPowerModelsSusceptance(t *testing.T) {
	lines := mustBuild(t, sample, Options{PowerModels: true}).System().Lines
	expect(t, "susceptances and shift", []float64{lines[0].Susceptance, lines[1].Susceptance, lines[1].Shift}, []float64{10 / 0.0101, 500, 0})
}

// Julia lists the keys "1" to "6" of a dictionary as 4, 1, 5, 2, 6, 3.
func TestPowerModelsTurnsBranchesInJuliasOrder(t *testing.T) {
	tables := &Tables{Branches: []Branch{{From: 1, To: 2}, {From: 3, To: 4}, {From: 5, To: 6}, {From: 2, To: 1}, {From: 4, To: 3}, {From: 6, To: 5}}}
	expect(t, "turned", tables.turnedByPowerModels(), []bool{true, true, true, false, false, false})
	lines := mustBuild(t, edit(t, "7 30 0 0.2", "30 7 0 0.2"), Options{PowerModels: true}).System().Lines
	expect(t, "susceptance", lines[1].Susceptance, 500/1.25/1.25)
}

func TestGeneratorsWithoutLimitsAreRefusedOnlyIfTheirTradePays(t *testing.T) {
	unlimited := func(sourceCost string) string {
		return edit(t, "200 20", "Inf -Inf", "3 0.5 10 100", sourceCost, "100 0 80 0", "100 1 Inf -Inf")
	}
	c := mustBuild(t, unlimited("3 0 30 100"), Options{})
	if all := strings.Join(c.Warnings, "\n"); !strings.Contains(all, "taken as ±171 MW") {
		t.Errorf("warnings: %s", all)
	}
	for _, cost := range []string{"3 0 29 100", "3 0.5 30 100"} {
		_, err := mustParse(t, unlimited(cost)).Case(Options{})
		if err == nil || !strings.Contains(err.Error(), "nothing bounds their trade") {
			t.Errorf("cost %s: %v", cost, err)
		}
	}
}

func TestRepeatedCostPointsAndABusOfType0(t *testing.T) {
	tables := mustParse(t, edit(t, "-10 -600", "0 0", "30 1 90", "30 0 90", "200 20", "20 20", "2 500 70 3 0.5 10 100 0", "1 0 0 2 20 7 20 7"))
	expect(t, "points", tables.Generators[2].Cost.Points, []CostPoint{{MW: -30, PerHour: -1400}, {}})
	expect(t, "a fixed output's cost", tables.Generators[0].Cost.Coefficients, []float64{7})
	expect(t, "type", tables.Buses[0].Type, PQ)
	expect(t, "warnings", len(tables.Warnings), 1)
}
