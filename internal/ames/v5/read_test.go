package v5

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

const (
	secondUnit = "GenCo2 0.0 -5 0 0 0.2 2.0 1 1 2.0 2.0 2.0 2.0 0 500 500 0"
	costHeader = "param: a b c NS :="
	zones      = `param HasZonalReserves := true ;
set Zones := West East ;
param: Buses ZonalDownReservePercent ZonalUpReservePercent :=
East Bus2,Bus3, 0.25 0.5
West Bus1, 0 0
;
`
	bids = `param PriceSenLoadFlag := 1 ;
set PricesSensitiveLoadNames :=LSE1, LSE2;
param: Name ID atBus hourIndex d e f SLMax NS :=
LSE1 1 Bus2 1 5 40 1 6 3
LSE1 1 Bus2 2 5 40 1 6 1
LSE1 1 Bus2 3 5 40 1 0 3
;
`
)

// edited returns our three-bus day with each old text replaced by the new one after it.
func edited(t testing.TB, oldAndNew ...string) *textfile.File {
	t.Helper()
	content, err := os.ReadFile("../../../testcases/ames-v5/day.dat")
	if err != nil {
		t.Fatal(err)
	}
	text := string(content)
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			t.Fatalf("the sample has no %q", oldAndNew[i])
		}
		text = strings.ReplaceAll(text, oldAndNew[i], oldAndNew[i+1])
	}
	return &textfile.File{Name: "day.dat", Text: text}
}

func read(t *testing.T, model referencemodel.Model, oldAndNew ...string) *referencemodel.Case {
	t.Helper()
	c, err := Read(edited(t, oldAndNew...), "", referencemodel.ReadOptions{Model: model})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got)\n%s", what, diff)
	}
}

func TestFaultsAreNamedAndPlaced(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"0.2 2.0 1", "2.5 2.0 1", "day.dat:27:23: MaximumPowerOutput[GenCo2] is 2, below MinimumPowerOutput 2.5"},
		{"0.2 2.0 1", "0.2 1", "day.dat:27:1: the row of GenCo2 in the unit table has 16 values; expected 17: the unit and one for each column"},
		{"0.2 2.0 1", "0.2 2.0 1.5", "day.dat:27:27: ScaledMinimumUpTime[GenCo2] is 1.5; expected a whole number"},
		{"-5 0 0", "-5 2 0", "day.dat:27:15: InitialTimeON[GenCo2] is 2, but the unit is off: ScaledUnitOnT0State is -5"},
		{"Bus3 2 2.4", "Bus3 2 NaN", `day.dat:35:8: NetFixedLoadForecast[Bus3,2] is "NaN"; expected a number`},
		{"Bus3 2 2.4", "Bus3 2 2,400", `day.dat:35:8: NetFixedLoadForecast[Bus3,2] is "2,400", where the comma may mark decimals or thousands`},
		{"Bus3 2 2.4\n", "", "day.dat:33:1: NetFixedLoadForecast runs to period 3, but has no row for period 2"},
		{"2 Bus1 Bus3", "2 Bus1 Bus4", `day.dat:11:8: BusTo[2] names the bus "Bus4", which is not in set Buses`},
		{"[Bus2] := GenCo2", "[Bus2] :=", "day.dat:15:33: GenCo2 is in no set ThermalGeneratorsAtBus"},
		{"GenCo2 100 3000 0 1\n", "", "day.dat:39:1: the cost table has no row for GenCo2"},
		{"3000 0 1", "3000 0 0", "day.dat:41:19: NS[GenCo2] is 0; it must be at least 1"},
		{"param BalPenPos", "param BalPenPoss", `day.dat:20:7: AMES V5 data has no name "BalPenPoss"; did you mean`},
		{"ThermalLimit Reactance", "Reactance ThermalLimit", `day.dat:9:22: expected ThermalLimit in the header of the line table, found "Reactance"`},
		{"param UpReservePercent := 0.1 ;", "", "day.dat: param UpReservePercent is missing"},
		{costHeader, strings.Replace(zones, "West Bus1,", "West Bus2,", 1) + costHeader, "day.dat:43:6: Bus2 is already in East"},
	} {
		if _, err := Read(edited(t, c.old, c.replacement), "", referencemodel.ReadOptions{}); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("with %q:\n got %v\nwant %s", c.replacement, err, c.want)
		}
	}
}

// A file cut short anywhere before its last semicolon is refused, as AMES writes the costs last.
func TestTruncatedFileIsRefused(t *testing.T) {
	text := edited(t).Text
	for n := range strings.LastIndex(text, ";") {
		if _, err := Parse(&textfile.File{Name: "day.dat", Text: text[:n]}); err == nil {
			t.Fatalf("read a file that ends at %q", text[max(0, n-40):n])
		}
	}
}

func TestSpellingsOfTheSameData(t *testing.T) {
	want := read(t, "").System()
	for name, edit := range map[string][]string{
		"decimal commas": {secondUnit, "GenCo2 0,000000 -5 0 0 0,200000 2,000 1 1 2,0 2,0 2,0 2,0 0 500,0 500,0 0"},
		"exponents":      {"1.4 0.1", "14.0E-1 1.0E-1"},
		"TESP":           {"Length := 1 ;", "Length := 1;\nset StageSet := FirstStage SecondStage ;\nparam HasZonalReserves := False ;"},
		"defaults":       {"param BalPenPos := 1000000 ;", "", "param TimePeriodLength := 1 ;", ""},
	} {
		c := read(t, "", edit...)
		equal(t, name, c.System(), want)
		equal(t, name+": warnings", c.Warnings, nil)
	}
}

func TestRampCap(t *testing.T) {
	edit := []string{"2.0 2.0 2.0 2.0 0 500", "0 1.5 9 0 0 500"}
	ramps := func(c *referencemodel.Case) [4]float64 {
		u := c.System().Units[1]
		return [4]float64{u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp}
	}
	legacy, documented := read(t, referencemodel.Legacy, edit...), read(t, referencemodel.Documented, edit...)
	equal(t, "legacy", ramps(legacy), [4]float64{999999, 1.5, 9, 999999})
	equal(t, "kept", legacy.Kept, []referencemodel.Defect{referencemodel.DefectRampCap})
	equal(t, "documented", ramps(documented), [4]float64{2, 1.5, 2, 2})
	equal(t, "kept by documented", documented.Kept, nil)
	equal(t, "kept where it changes nothing", read(t, referencemodel.Legacy, "2.0 2.0 2.0 2.0 0 500", "0 0 2 2 0 500").Kept, nil)
}

func TestInitialOff(t *testing.T) {
	for _, c := range []struct {
		given              string
		legacy, documented int
	}{{"1", 1, 1}, {"2", 1, 2}, {"3", 2, 3}, {"9", 3, 3}} {
		hold := func(model referencemodel.Model) int {
			return read(t, model, "-5 0 0", "-5 0 "+c.given).System().Units[1].Initial.Hold
		}
		equal(t, "InitialTimeOFF "+c.given, [2]int{hold(referencemodel.Legacy), hold(referencemodel.Documented)}, [2]int{c.legacy, c.documented})
	}
}

func TestCostsAreScaledToThePeriod(t *testing.T) {
	system := read(t, "", "Length := 1 ;", "Length := 0.5 ;", "100 3000 0 1", "100 10 4 2", "0.2 2.0 1", "1 3 1", "0 500 500", "2 500 300").System()
	unit := system.Units[1]
	equal(t, "base", unit.Curves[0].Base, 57)
	equal(t, "points", unit.Curves[0].Points, []referencemodel.Point{{Power: 1}, {Power: 2, Value: 11}, {Power: 3, Value: 26}})
	equal(t, "starts", unit.Startups, []referencemodel.Startup{{Cost: 300}, {Delay: 2, Cost: 500}})
	equal(t, "penalty", system.Buses[0].Shortage.Penalty, referencemodel.Series{5e5})
}

func TestBids(t *testing.T) {
	benefits := func(model referencemodel.Model) [][]referencemodel.Point {
		return read(t, model, costHeader, bids+costHeader).System().Loads[0].Benefits
	}
	none, all := referencemodel.Point{Value: 5}, referencemodel.Point{Power: 6, Value: 209}
	equal(t, "legacy", benefits(referencemodel.Legacy), [][]referencemodel.Point{{none, {Power: 3, Value: 116}, all}, {none, all}, {none}})
	equal(t, "documented", benefits(referencemodel.Documented)[0], []referencemodel.Point{none, {Power: 2, Value: 81}, {Power: 4, Value: 149}, all})
	checkRoundTrip(t, edited(t, costHeader, bids+zones+costHeader))
}

func TestZones(t *testing.T) {
	edit := []string{costHeader, zones + costHeader, "Bus3 2 2.4", "Bus3 2 2", "Bus3 3 1.2", "Bus3 3 4"}
	equal(t, "East up", read(t, referencemodel.Legacy, edit...).System().Reserves[4], referencemodel.Reserve{
		Name: "East up", Measure: referencemodel.Available, Sense: referencemodel.AtLeast, Units: []int{1}, LoadFactor: 1.5,
		Requirement: referencemodel.Series{1.5, 3, 6}, LoadShares: []float64{0, 1.5, 1.5}})

	edit = append(edit, "0.25 0.5", "0.25 0", "UpReservePercent := 0.1", "UpReservePercent := 0")
	equal(t, "legacy with no up reserve", read(t, referencemodel.Legacy, edit...).System().Reserves[4].Sense, referencemodel.AtMost)
	equal(t, "documented", read(t, referencemodel.Documented, edit...).System().Reserves[4].Sense, referencemodel.AtLeast)
}

func TestNumbersAsPsstPrintsThem(t *testing.T) {
	for x, want := range map[float64]string{1210: "1210.0", 170.224: "170.22", 1e6: "1000000.0", -1e-9: "0.0", -0.5: "-0.5", 0.1 + 0.2: "0.3"} {
		equal(t, "rounded", rounded(x, 2), want)
	}
	equal(t, "fixed", fixed(-1e-9, 4), "0.0000")
}

// Whatever reads without an error is a valid system.
func FuzzRead(f *testing.F) {
	f.Add(edited(f).Text)
	f.Add(edited(f, costHeader, bids+zones+costHeader).Text)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Read(&textfile.File{Name: "day.dat", Text: text}, "", referencemodel.ReadOptions{Model: referencemodel.Legacy})
		if err != nil {
			return
		}
		if err := c.System().Validate(); err != nil {
			t.Error(err)
		}
	})
}
