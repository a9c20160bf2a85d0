package prescient

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// A record is a run of Prescient itself.
type record struct {
	Options    map[string]json.RawMessage
	Commitment map[string]struct{ Objective float64 } `json:"ruc"`
	Overall    map[string]float64
	Uplift     float64 `json:"uplift_from_thermal_detail"`
	// These bound the optimum of a commitment that stopped at its gap.
	Upper float64 `json:"ruc_objective"`
	Lower float64 `json:"ruc_optimum_at_least"`
}

func records(t *testing.T, folder string) (all map[string]record) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	if err == nil {
		err = json.Unmarshal(text, &all)
	}
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func (r record) repeat(t *testing.T, folder string) (out string, summary *market.Summary) {
	t.Helper()
	file := &textfile.File{Name: filepath.Join(folder, "options.txt")}
	for name, value := range r.Options {
		file.Text += fmt.Sprintf("--%s=%s\n", name, value)
	}
	options, err := Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	simulation, err := options.Simulation(rolling.Options{})
	if out = t.TempDir(); err == nil {
		summary, err = simulation.Run(t.Context(), out, market.Work{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return out, summary
}

func rowsOf(t *testing.T, folder, name string) [][]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func columnSum(t *testing.T, folder, name, column string) (sum float64) {
	t.Helper()
	rows := rowsOf(t, folder, name)
	for _, row := range rows[1:] {
		x, err := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
		if sum += x; err != nil {
			t.Fatal(err)
		}
	}
	return sum
}

func within(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*max(1, math.Abs(want))) {
		t.Errorf("%s: got %.9g, want %.9g", what, got, want)
	}
}

const overall = "overall_simulation_output.csv"

func TestRecordedRunsAreMatched(t *testing.T) {
	folder := sharedcases.Path(t, "prescient")
	for name, r := range records(t, folder) {
		t.Run(name, func(t *testing.T) {
			out, summary := r.repeat(t, folder)
			var objectives []float64
			for _, day := range summary.Days {
				objectives = append(objectives, day.Objectives...)
			}
			for i, date := range slices.Sorted(maps.Keys(r.Commitment)) {
				within(t, "the commitment of "+date, objectives[i], r.Commitment[date].Objective, 1e-6)
			}
			for _, column := range []string{"Total costs", "Total fixed costs", "Total demand", "Total load shedding", "Total on/offs"} {
				within(t, column, columnSum(t, out, overall, column), r.Overall[column], 1e-4)
			}
			recorded, _ := filepath.Glob(filepath.Join(folder, "out", name, "*.csv"))
			for _, path := range recorded {
				file := filepath.Base(path)
				want, got := rowsOf(t, filepath.Dir(path), file), rowsOf(t, out, file)
				// Prescient lists the outages that it happened to monitor.
				if !slices.Equal(got[0], want[0]) || len(got) != len(want) && file != "contingency_detail.csv" {
					t.Errorf("%s has %d rows of %q, want %d of %q", file, len(got), got[0], len(want), want[0])
				}
			}
			if _, settles := r.Overall["Total payments"]; !settles {
				return
			}
			uplift := columnSum(t, out, "thermal_detail.csv", "Unit Uplift Payment")
			within(t, "the uplift of the summary", columnSum(t, out, overall, "Total uplift payments"), uplift, 1e-6)
			// Relaxed prices depend on the formulation, and the shares of a free reserve on ties.
			if string(r.Options["day_ahead_pricing"]) == `"LMP"` && r.Overall["Total reserve payments"] == 0 {
				within(t, "the uplift", uplift, r.Uplift, 1e-4)
				within(t, "the energy payments", columnSum(t, out, overall, "Total energy payments"), r.Overall["Total energy payments"], 1e-4)
			}
		})
	}
}

func TestRecordedDayOfRTSGMLC(t *testing.T) {
	folder := sharedcases.Path(t, "rts-gmlc")
	r := records(t, folder)["one-day"]
	out, summary := r.repeat(t, folder)
	if day := summary.Days[0]; day.Objectives[0] < r.Lower || day.Objectives[0]*(1-day.Gap) > r.Upper || day.Gap > 0.01 {
		t.Errorf("the commitment costs %g at a gap of %g; its optimum is from %g to %g", day.Objectives[0], day.Gap, r.Lower, r.Upper)
	}
	within(t, "the demand", columnSum(t, out, overall, "Total demand"), r.Overall["Total demand"], 1e-9)
	within(t, "the cost", columnSum(t, out, overall, "Total costs"), r.Overall["Total costs"], 0.01)
}

func TestBothSetsOfTablesAgree(t *testing.T) {
	out, summary := record{Options: map[string]json.RawMessage{
		"data-path": []byte("."), "start-date": []byte("02-28-2032"), "num-days": []byte("2"), "ruc-horizon": []byte("30"), "ruc-mipgap": []byte("0.1"),
		"compute-market-settlements": nil, "simulate-out-of-sample": nil, "reserve-factor": []byte("0.05"),
	}}.repeat(t, "../../testcases/rts-form")
	sums := summary.Totals
	within(t, "cost", columnSum(t, out, "thermal_detail.csv", "Unit Cost"), sums.Costs.Generation(), 1e-8)
	within(t, "hourly cost", columnSum(t, out, "hourly_summary.csv", "TotalCosts"), sums.Costs.Generation(), 1e-8)
	within(t, "payments", columnSum(t, out, "daily_summary.csv", "Total payments"), sums.GeneratorRevenue+sums.ReservePayments+sums.MakeWhole, 1e-8)
	within(t, "revenue", columnSum(t, out, "thermal_detail.csv", "Unit Market Revenue")+columnSum(t, out, "renewables_detail.csv", "Unit Market Revenue"),
		sums.GeneratorRevenue+sums.ReservePayments, 1e-8)
}

func TestOptionsAreRefusedByName(t *testing.T) {
	for line, want := range map[string]string{
		"--plugin=mine.py":                    "o.txt:2:1: eca has nothing like --plugin",
		"--write-sced-instances":              "o.txt:2:1: eca has nothing like --write-sced-instances",
		"--ruc-horison=36":                    "o.txt:2:1: there is no option --ruc-horison; did you mean",
		"--ruc-slack-type=ref-bus-and-branch": "o.txt:2:18: --ruc-slack-type: eca has only every-bus here",
		"--input-format=dat":                  "o.txt:2:16: --input-format: eca has only rts-gmlc here",
		"--sced-frequency-minutes=7":          "o.txt:2:1: the minutes of a step must divide 60",
		"--start-date=02-29-2021":             "o.txt:2:14: expected a date",
		"--sced-solver=cbc --num-days=2":      "o.txt:2:15: expected one option on a line",
	} {
		if _, err := Parse(&textfile.File{Name: "o.txt", Text: "--data-path=.\n" + line + "\n"}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func FuzzOptions(f *testing.F) {
	f.Add("command/exec simulator.py\n# a note\n--data-path=\"my data|x\"\n--start-date 07-10-2020\n--ruc-every-hours=12\n--ruc-mipgap=0\n--simulate-out-of-sample\n")
	f.Add("--data-path=.\n--sced-frequency-minutes=0\n--=\n--")
	f.Fuzz(func(t *testing.T, text string) {
		switch o, err := Parse(&textfile.File{Name: "o.txt", Text: text}); {
		case err != nil && !strings.HasPrefix(err.Error(), "o.txt"):
			t.Errorf("the error has no place: %v", err)
		case err == nil && (60%o.step != 0 || o.horizon < o.every || o.days < 1 || !(o.gap >= 0 && o.priceCap > 0)):
			t.Errorf("accepted %+v", o)
		}
	})
}
