package native_test

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/format/native"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

var update = flag.Bool("update", false, "rewrite the manual's fields and schema")

func TestTheManualHasTheDefinition(t *testing.T) {
	var fields, schema bytes.Buffer
	native.WriteFields(&fields)
	if err := native.WriteSchema(&schema); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string][]byte{"../../../docs/fields.md": fields.Bytes(), "../../../docs/case.schema.json": schema.Bytes()} {
		if *update {
			if err := os.WriteFile(path, want, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, _ := os.ReadFile(path); !bytes.Equal(got, want) {
			t.Errorf("%s is out of date; run go test ./internal/format/native -run Manual -update", path)
		}
	}
}

type files = map[string]string

func buildFolder(t *testing.T, changes files) (*native.Problem, error) {
	all := files{"units.csv": "name,max,cost\ncoal,100,10.5\ngas,100,20\n", "load.csv": "period,town\n1,50\n2,150\n"}
	maps.Copy(all, changes)
	c, err := native.ReadFolder(layOut(t, all))
	if err != nil {
		return nil, err
	}
	return c.Build(rm.ReadOptions{})
}

func buildJSON(text string) (*native.Problem, error) {
	c, err := readJSON(text)
	if err != nil {
		return nil, err
	}
	return c.Build(rm.ReadOptions{})
}

func stamped(stamps ...string) string { return "time,town\n" + strings.Join(stamps, ",50\n") + ",50\n" }

func TestFaultsInTablesHaveAPlaceAndARemedy(t *testing.T) {
	for want, changes := range map[string]files{
		`units.csv:1:10: unknown column "cots"; did you mean cost?`:                {"units.csv": "name,max,cots\ncoal,1,1\n"},
		`unknown column "Capacity (MW)"; did you mean max?`:                        {"units.csv": "name,Capacity (MW)\ncoal,1\n"},
		`units.csv:2:6: unit coal, max: expected a number, found "lots"`:           {"units.csv": "name,max\ncoal,lots\n"},
		`unit coal, min: the least power, 5, is above the most, 1`:                 {"units.csv": "name,min,max\ncoal,5,1\n"},
		`units.csv:3:1: unit coal: this name is also on line 2`:                    {"units.csv": "name,max\ncoal,1\ncoal,2\n"},
		`unit coal: max is missing`:                                                {"units.csv": "name,cost\ncoal,1\n"},
		`unit coal, bus: no bus is called "towm"; did you mean town?`:              {"units.csv": "name,max,bus\ncoal,1,towm\n"},
		`unit coal, initial_on: the unit has a ramp limit, so it needs initial_po`: {"units.csv": "name,max,ramp_up,initial_on\ncoal,9,1,yes\n"},
		`unit coal, fuel: no fuel is called "gaz"; did you mean gas?`:              {"units.csv": "name,max,fuel,heat_rate\ncoal,9,gaz,7\n", "fuels.csv": "name,price\ngas,3\n"},
		`unit coal: bus is missing`:                                                {"buses.csv": "name\ntown\nport\n"},
		`load.csv:1:8: no bus is called "town"; did you mean Town?`:                {"buses.csv": "name\nTown\n"},
		`load.csv:3:3: bus town, load: expected a number, found an empty cell`:     {"load.csv": "period,town\n1,5\n2,\n"},
		`load.csv:3:1: expected period 2, found "3"`:                               {"load.csv": "period,town\n1,5\n3,5\n"},
		`unit coal, min: the series has 3 periods, but the load of bus town has 2`: {"units-min.csv": "coal\n1\n2\n3\n"},
		`load.csv:1:8); give all series one length`:                                {"units-min.csv": "coal\n1\n2\n3\n"},
		`unit coal, max: it is also given at`:                                      {"units-max.csv": "coal\n1\n2\n"},
		`unit.csv: unknown table; did you mean units?`:                             {"unit.csv": "name\na\n"},
		`min_up has one value for all periods`:                                     {"units-min_up.csv": "coal\n1\n2\n"},
		`unknown setting "period_hour"; did you mean period_hours?`:                {"case.csv": "setting,value\nperiod_hour,1\n"},
		`the case has version 2`:                                                   {"case.csv": "setting,value\nversion,2\nnew,1\n"},
		`storage b: capacity must be given`:                                        {"storage.csv": "name,power\nb,1\n"},
		`storage b, initial_level: 5 is above capacity, which is 4`:                {"storage.csv": "name,power,capacity,initial_level\nb,1,4,5\n"},
		`storage b, charge_efficiency: expected a share such as 0.9, found 90`:     {"storage.csv": "name,power,capacity,charge_efficiency\nb,1,4,90\n"},
		`put | between the names`:                                                  {"reserves.csv": "name,requirement,units\nr,1,coal gas\n"},
		`line b: reactance is missing`:                                             {"lines.csv": "name,from,to,reactance\na,town,town,1\nb,town,town,\n"},
		`load.csv:4:1: 2030-01-01T04:00 follows 2030-01-01T01:00, so 2 rows of 60`: {"load.csv": stamped("2030-01-01T00:00", "2030-01-01T01:00", "2030-01-01T04:00")},
		`so a row is repeated`:                                                     {"load.csv": stamped("2030-01-01 00:00", "2030-01-01 01:00", "2030-01-01 01:00")},
		`load.csv:4:1: 2032-03-01T00:00 follows 2032-02-28T23:00, so 29 February`:  {"load.csv": stamped("2032-02-28T22:00", "2032-02-28T23:00", "2032-03-01T00:00")},
		`31.03.2030 03:00 follows 31.03.2030 01:00, as when clocks change`:         {"load.csv": stamped("31.03.2030 00:00", "31.03.2030 01:00", "31.03.2030 03:00")},
		`11/3/2030 1:00 follows 11/3/2030 1:55, as when clocks change`:             {"load.csv": stamped("11/3/2030 1:50", "11/3/2030 1:55", "11/3/2030 1:00")},
		`the table starts at 2030-01-02T00:00, but the case at 2030-01-01T00:00`: {
			"load.csv": stamped("2030-01-01T00:00", "2030-01-01T01:00"), "units-min.csv": "time,gas\n2030-01-02T00:00,1\n2030-01-02T01:00,1\n"},
		`no bus is called "port"`:                                     {"actual/load.csv": "period,port\n1,1\n2,1\n"},
		`the actual values have 3 periods, but the case ends after 2`: {"actual/load.csv": "town\n1\n1\n1\n"},
	} {
		if _, err := buildFolder(t, changes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s\n got %v", want, err)
		}
	}
}

func TestFaultsInJSONHaveAPlaceAndARemedy(t *testing.T) {
	for text, want := range map[string]string{
		`{"generators": {}}`:                            `case.json:1:16: unknown key "generators"; did you mean units?`,
		`{"units": {"a": {"min_upp": 1}}}`:              `unit a: unknown key "min_upp"; did you mean min_up?`,
		`{"units": [{"name": "a"}]}`:                    `units: expected items by name`,
		`{"units": {"a": {"min_up": [1]}}}`:             `unit a, min_up: expected a number from 0 up; this field has one value`,
		`{"buses": {"a": {"load": [1, null]}}}`:         `bus a, load: entry 2: expected a number, found no value`,
		`{"lines": {"a": {"limit": -1}}}`:               `line a, limit: expected a number from 0 up, or inf, found -1`,
		`{"ramp_rule": "fast"}`:                         `ramp_rule: expected one of eca,`,
		`{"version": 7, "other": 1}`:                    `the case has version 7`,
		`{"units": {}}`:                                 `the case has no bus`,
		`{"start": "01/02/2030", "buses": {"a": {}}}`:   `start: expected a time such as 2030-01-31T00:00`,
		`{"periods": 2, "buses": {"a": {"load": [1]}}}`: `bus a, load: the series has 1 period, but periods is 2`,
	} {
		if _, err := buildJSON(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s\n got %v", want, err)
		}
	}
}

func TestSpreadsheetsOfAnyLocaleGiveTheCleanCase(t *testing.T) {
	want := must[*native.Problem](t)(buildFolder(t, files{
		"buses.csv":   "name,reference\ntown,1\nNew York City,\n",
		"units.csv":   "name,bus,max,cost\ncoal,town,1250.125,10.5\n",
		"storage.csv": "name,bus,power,capacity,charge_efficiency\nb,town,1,4,0.925\n",
		"load.csv":    "time,town\n2030-02-01T23:30,1.125\n2030-02-01T23:45,2\n2030-02-02T00:00,3\n",
	}))
	if s := want.System(); s.PeriodHours != 0.25 || len(s.Buses) != 2 || want.Start != time.Date(2030, 2, 1, 23, 30, 0, 0, time.UTC) {
		t.Fatalf("%d buses and periods of %g h from %v", len(s.Buses), s.PeriodHours, want.Start)
	}
	for _, load := range []string{
		"Time;town\r\n01.02.2030 23:30;1,125\r\n01.02.2030 23:45;2\r\n02.02.2030 00:00;3\r\n;\r\n",
		"time;town\n01/02/2030 23:30;1,125\n01/02/2030 23:45;2\n02/02/2030 00:00;3\n",
		"\ufefftime,town\n2/1/2030 11:30 PM,1.125\n2/1/2030 11:45 PM,2\n2/2/2030,3\n",
		"town;time\n1,125;2030-02-01 23:30\n2;2030-02-01 23:45\n3;2030-02-02 00:00\n",
		"time;town\n47515,97917;1,125\n47515,98958;2\n47516;3\n",
	} {
		got := must[*native.Problem](t)(buildFolder(t, files{
			"buses.csv":   "Name;Reference\ntown;WAHR\nNew York City;\n",
			"units.csv":   "sep=;\nname;bus;max;cost;\ncoal;town;1250,125;10,5;\n",
			"storage.csv": "name\tbus\tpower\tcapacity\tCharge efficiency\nb\ttown\t1\t4\t92,5 %\n",
			"load.csv":    load,
		}))
		if diff := cmp.Diff(want.System(), got.System()); diff != "" || got.Start != want.Start || len(got.Warnings) > 0 {
			t.Errorf("%q starts at %v, with %q\n%s", load, got.Start, got.Warnings, diff)
		}
	}
}

func TestNumbersAsSpreadsheetsFormatThem(t *testing.T) {
	for _, load := range []string{
		"town\n1050,25\n2000000\n", "period,town\n1,\"1,050.25\"\n2,\"2,000,000\"\n", "period;town\n1;1.050,25\n2;2.000.000\n",
		"period;town\n1;1\u00a0050,25\n2;2 000 000\n", "period;town\n1;1'050.25\n2;2'000'000\n",
	} {
		p := must[*native.Problem](t)(buildFolder(t, files{"load.csv": load}))
		if got := p.System().Buses[0].Load; !cmp.Equal(got, rm.Series{1050.25, 2e6}) {
			t.Errorf("%q gives %v", load, got)
		}
	}
	if _, err := buildFolder(t, files{"load.csv": "period;town\n1;1.050,25\n2;1.200\n"}); err == nil || !strings.Contains(err.Error(), "decimals or thousands") {
		t.Errorf("a doubtful number: %v", err)
	}
}

func TestStampsWithOffsetsPassAChangeOfClocks(t *testing.T) {
	p := must[*native.Problem](t)(buildFolder(t, files{"load.csv": stamped("2030-03-31T00:00+01:00", "2030-03-31T01:00+01:00", "2030-03-31T03:00+02:00")}))
	if back := throughBoth(t, p); back.Start.Format(time.RFC3339) != "2030-03-31T00:00:00+01:00" || back.System().Periods != 3 {
		t.Errorf("%d periods from %v", back.System().Periods, back.Start)
	}
}

// The sample is frozen: every later release must read it, to the same effect.
func TestVersionOneIsInMegawattsAndHours(t *testing.T) {
	text, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	p := must[*native.Problem](t)(buildJSON(string(text)))
	s, actual := p.System(), p.Actual
	gas, store := &s.Units[0], &s.Storage[0]
	got := []float64{
		gas.Curves[0].Base, gas.Curves[0].Points[1].Value, gas.RampUp, float64(gas.MinUp), float64(gas.Initial.Hold), gas.Startups[0].Cost, float64(gas.Startups[1].Delay),
		store.Hours, store.Loss[0], s.Lines[0].Susceptance, s.Lines[0].EmergencyLimit[0], s.Buses[1].Shortage.Penalty[0], s.Buses[1].Shortage.Limit[1],
		s.Products[0].Response, float64(s.Limits[0].Span), s.Limits[0].Terms[0].Weight[0], s.Renewables[0].Max[1],
		float64(actual.Periods), actual.Buses[1].Load[3], actual.Renewables[0].Max[2], actual.Units[0].RampUp, float64(actual.Units[0].MinUp),
	}
	want := []float64{
		(100 + 20*(2+3*8)) / 2, 80 * (2 + 3*8) / 2, 30, 4, 2, 50 + 3*10, 8,
		0.5, 0.1, 500, 90, 500, 80,
		0.5, 2, 0.5, 20,
		4, 85, 20, 15, 8,
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
	if result := must[*rm.Result](t)(scuc.Solve(t.Context(), s, scuc.Options{})); math.Abs(result.Objective-(100+(50+60)*26/2+10*4)) > 1e-6 {
		t.Errorf("%s at %g", result.Status, result.Objective)
	}
	back := throughBoth(t, p)
	checkSameSystem(t, s, back.System())
	checkSameSystem(t, actual, back.Actual)
}

func TestWithChangesOneFieldOfACopy(t *testing.T) {
	text, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	c := must[*native.Case](t)(readJSON(string(text)))
	before := asJSON(t, c)
	with := func(path, value string) *native.Problem {
		return must[*native.Problem](t)(must[*native.Case](t)(c.With(path, value)).Build(rm.ReadOptions{}))
	}
	if got := with("fuels.gas.price", "4").System().Units[0].Curves[0].Points[1].Value; got != 80*(2+4*8)/2 {
		t.Errorf("dearer fuel costs %g", got)
	}
	if p := with("buses.*.scale", "2"); p.System().Buses[1].Load[0] != 120 || p.Actual.Buses[1].Load[3] != 170 {
		t.Errorf("twice the load is %v", p.Actual.Buses[1].Load)
	}
	if got := with("storage.b.1.capacity", "7").System().Storage[0].MaxLevel[0]; got != 7 {
		t.Errorf("the store holds %g", got)
	}
	for path, want := range map[string]string{
		"line.link.limit": "did you mean lines?", "lines.lnik.limit": "did you mean link?", "lines.link.rating": "did you mean limit?",
		"lines.limit": "as in lines.L1.limit", "lines.link.loss": "a share from 0 to 1",
	} {
		if _, err := c.With(path, "5"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", path, err)
		}
	}
	if asJSON(t, c) != before {
		t.Error("the original changed")
	}
}

func BenchmarkReadAYearOfFiveMinutes(b *testing.B) {
	var load strings.Builder
	load.WriteString("time")
	for bus := range 50 {
		fmt.Fprintf(&load, ",bus%d", bus)
	}
	for t := range 365 * 288 {
		load.WriteString("\n" + time.Date(2030, 1, 1, 0, 5*t, 0, 0, time.UTC).Format("2006-01-02T15:04") + strings.Repeat(",123.45", 50))
	}
	folder := layOut(b, files{"load.csv": load.String(), "units.csv": "name,bus,max\ncoal,bus1,1\n"})
	b.ReportAllocs()
	for b.Loop() {
		must[*native.Problem](b)(must[*native.Case](b)(native.ReadFolder(folder)).Build(rm.ReadOptions{}))
	}
}
