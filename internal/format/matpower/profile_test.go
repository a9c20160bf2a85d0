package matpower

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// labelled reads a profile whose header and rows start with the given labels, which are separated by |.
func labelled(t testing.TB, labels string, step time.Duration) (*Profile, error) {
	t.Helper()
	header, rows, _ := strings.Cut(labels, "|")
	file, err := textfile.Decode("p.csv", []byte(header+",load\n"+strings.ReplaceAll(rows, "|", ",60\n")+",60\n"))
	if err != nil {
		return nil, err
	}
	return mustParse(t, sample).ReadProfile(file, step)
}

var hourlyLabels = []string{
	"when|2024-02-28 23:00|2024-02-29 00:00|2024-02-29 01:00",
	"Zeit|31.01.2024 23:00|01.02.2024 00:00",
	"stamp|1/31/24 11:00 PM|2/1/24 12:00 AM|2/1/24 1:00 AM",
	"x|01/02/2024 23:00|02/02/2024 00:00",
	"x|01/02/2024 23:00|01/03/2024 00:00",
	"x|28 Feb 11 pm|1 Mar 12 am",
	"x|2024-10-27T02:00+02:00|2024-10-27T02:00+01:00",
	"x|2024-03-10 01:00:00-05:00|2024-03-10 03:00:00-04:00",
	"x|2024-03-31 01:00|2024-03-31 03:00|2024-03-31 04:00",
	"x|2024-01-01 23:00|2024-01-01 24:00|2024-01-02 01:00",
	"x|2024-01-01 23:00|2024-01-01 00:00|2024-01-02 01:00",
	"x|2024-01-01 23:00|2024-01-02|2024-01-02 01:00",
	"x|00:00-01:00|01:00-02:00",
	"x|Sun 23:00|Mon 00:00",
	"date,hour|2024-01-01 00:00:00,24|2024-01-02 00:00:00,1",
	"day,hour|1,24|2,25|2,26",
	"day,hour|31,24|1,1",
	"Year,Month,Day,Period|2020,1,31,23|2020,1,31,24|2020,2,1,1",
	"time|45292.958333|45293|45293.041667",
	"time|1704067200|1704070800",
	"time|2024010123|2024010200",
	"hour|HE23|HE24|HE01",
	",date|0,2024-01-01|1,2024-01-01",
}

func TestHourlyLabels(t *testing.T) {
	for _, labels := range hourlyLabels {
		if _, err := labelled(t, labels, 0); err != nil {
			t.Errorf("%s: %v", labels, err)
		}
	}
}

func TestOtherStepsAreNamedOrAccepted(t *testing.T) {
	for _, c := range []struct {
		labels, says string
		step         time.Duration // that makes it right, if any does
	}{
		{"when|2024-01-01 00:00|2024-01-01 00:15", "but 15 minutes; if that is the length of a period, add --profile-step 15m", 15 * time.Minute},
		{"time|21:00|00:00|03:00", "is not one hour after", 3 * time.Hour},
		{"x|2024-01-01T00:00Z|2024-01-01T03:00Z", "but 3 hours; if that is the length of a period, add --profile-step 3h", 3 * time.Hour},
		{"x|01/01/2024 00:00|02/01/2024 00:00", "but 1 day", day},
		{"date|2024-01-01|2024-01-02|2024-01-03", "but 1 day", day},
		{"day|Monday|Tuesday", "but 1 day", day},
		{"day|1|2|3", "but 1 day", day},
		{"time|45292|45292.0104167", "but 15 minutes", 15 * time.Minute},
		{"hour,minute|0,30|1,0", "but 30 minutes", 30 * time.Minute},
		{"hour,interval|1,1|1,2|2,1|2,2", "but the same time", 30 * time.Minute},
		{"date" + strings.Repeat("|2024-01-01", 48), "do not fill 1 day in steps of one hour", 30 * time.Minute},
		{"x|2024-01-01 02:00|2024-01-01 01:00", "but one hour before it", 0},
		{"x|2024-01-01 01:00|2024-01-01 02:00|2024-01-02 03:00", "p.csv:4:1: ", 0},
		{"date,hour|2024-01-01,1|2024-01-02,2", "but 25 hours", 0},
		{"x|2024-03-30 01:00|2024-03-30 03:00", "but 2 hours", 0},
		{"x|2024-01-01 01:00|soon", `found "soon"`, 0},
		{"hour|1|2|Total", `found "Total"`, 0},
		{"period|3|2", `"2" is not one hour after "3"`, 0},
	} {
		if _, err := labelled(t, c.labels, 0); !strings.Contains(fmt.Sprint(err), c.says) {
			t.Errorf("%s: got %v, want %s", c.labels, err, c.says)
		}
		if _, err := labelled(t, c.labels, c.step); c.step > 0 && err != nil {
			t.Errorf("%s in steps of %v: %v", c.labels, c.step, err)
		}
	}
}

func TestAStepScalesCostsAndRamps(t *testing.T) {
	tables := mustParse(t, sample)
	tables.Generators[0].Ramp30 = 8
	c, err := tables.Case(Options{Pieces: 1, Profile: &Profile{Periods: 2, Step: 15 * time.Minute, Demand: make([][]float64, 3)}})
	if err != nil {
		t.Fatal(err)
	}
	u := c.System().Units[0]
	curve := u.Curve(0)
	expect(t, "hours, ramp, costs at 200 MW, start",
		[]float64{c.System().PeriodHours, u.RampUp, curve.Base + curve.Points[1].Value, curve.Base + curve.Exact.At(200), u.StartupCost(1)},
		[]float64{0.25, 4, 22100.0 / 4, 22100.0 / 4, 500})
}

func TestRowsOfUnits(t *testing.T) {
	profile, err := readProfile(t, ",Hour,,Load\n,h,,MW\n,1,,120\n,2,,60\n")
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "demand", profile.Demand[0], []float64{90, 45})
	_, err = readProfile(t, "hour,load\n[h],[GW]\n1,1\n")
	expectError(t, err, `p.csv:2:5: the unit is "[GW]"`)
}

func FuzzProfile(f *testing.F) {
	for _, labels := range hourlyLabels {
		f.Add(labels, uint16(0))
	}
	f.Add("hour,minute|1,30|1,45|2,0", uint16(15))
	f.Fuzz(func(t *testing.T, labels string, minutes uint16) {
		profile, err := labelled(t, labels, time.Duration(minutes)*time.Minute)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "p.csv") {
				t.Errorf("an error without a place: %v", err)
			}
			return
		}
		for _, demand := range profile.Demand {
			if demand != nil && len(demand) != profile.Periods {
				t.Errorf("%d loads for %d periods", len(demand), profile.Periods)
			}
		}
	})
}
