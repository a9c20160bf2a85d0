package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/eca-solver/eca/internal/format/refdat"
)

func TestOneRunServesEachGap(t *testing.T) {
	const frozen = `{"version":1,"milestones":[{"gap":0.01,"cost":101,"bound":100,"seconds":2.5,"cpuSeconds":2,"peakBytes":7}],` +
		`"seconds":60,"cpuSeconds":59,"peakBytes":9,"capped":true}`
	stdout := "a warning\n" + `milestone {"gap": 0.01, "cost": 101, "bound": 100, "unixTime": 1002.5, "cpuSeconds": 2, "peakBytes": 7}` +
		"\n" + `milestone {"gap": 0.0`
	record, err := newPeerRecord(measurement{wall: time.Minute, cpu: 59 * time.Second, peakBytes: 9, capped: true, stdout: stdout}, time.Unix(1000, 0))
	if text, _ := json.Marshal(record); err != nil || string(text) != frozen {
		t.Fatalf("got %s, %v", text, err)
	}
	if o := record.outcome(0.01, time.Minute); o.capped || o.wall != 2500*time.Millisecond || o.peakBytes != 7 || o.cost != 101 {
		t.Errorf("the gap that was proved: %+v", o)
	}
	if o := record.outcome(0.001, time.Minute); !o.capped || o.wall != time.Minute || o.peakBytes != 9 {
		t.Errorf("the gap that was not: %+v", o)
	}
	if !record.serves(time.Minute) || record.serves(time.Hour) {
		t.Error("a capped record serves its own cap alone")
	}
}

func TestBracket(t *testing.T) {
	for answer, right := range map[[2]float64]bool{{120, 90}: true, {100, 100}: true, {99.9, 90}: false, {120, 110.1}: false} {
		if err := (bracket{100, 110}).check(outcome{cost: answer[0], bound: answer[1]}); (err == nil) != right {
			t.Errorf("cost and bound %v: %v", answer, err)
		}
	}
}

func TestMeansAndPlot(t *testing.T) {
	took := func(wall time.Duration, peak int64, capped bool) outcome {
		return outcome{measurement: measurement{wall: wall * time.Second, peakBytes: peak, capped: capped}}
	}
	var out strings.Builder
	plot := filepath.Join(t.TempDir(), "plot.svg")
	r := race{bench: &bench{ctx: t.Context(), out: &out}, peerName: "peer", flags: peerFlags{Plot: plot}, heats: []heat{
		{"a<b", 0.01, took(1, 1, false), took(4, 10, false)},
		{"c", 0.001, took(9, 1, true), took(9, 10, true)},
		{"c", 0.01, took(2, 3, false), took(200, 10, true)},
	}}
	if err := r.finish(); err != nil {
		t.Fatal(err)
	}
	if want := "| 1% | 2 | > 20.0× | 4.00× | 30% |\n| 0.1% | 1 | 1.00×, counting eca at the cap in 1 | eca was capped | 10% |"; !strings.Contains(out.String(), want) {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
	var drawing struct {
		Texts []string `xml:"text"`
	}
	text, _ := os.ReadFile(plot)
	if err := xml.Unmarshal(text, &drawing); err != nil || !strings.Contains(strings.Join(drawing.Texts, "|"), "a<b, 1%|4.00×") {
		t.Errorf("the plot has %q: %v", drawing.Texts, err)
	}
}

func TestScaledCases(t *testing.T) {
	day := func() *refdat.Data {
		d := refdat.New(30)
		d.Buses = []refdat.Bus{{Name: "b", Demand: make([]float64, 30)}}
		d.Buses[0].Demand[1] = 50
		u := d.AddUnit("g", 0)
		u.Max, u.A1 = 100, 20
		return d
	}
	d := day()
	tenfold(d)
	costs := map[float64]bool{}
	for _, u := range d.Units {
		if costs[u.A1] = true; u.Max < 90 || u.Max > 110 {
			t.Errorf("%s has the capacity %g", u.Name, u.Max)
		}
	}
	if len(costs) != 10 || d.Buses[0].Demand[1] != 500 {
		t.Errorf("%d different costs, and the load %g", len(costs), d.Buses[0].Demand[1])
	}
	d = day()
	week(d)
	if load := d.Buses[0].Demand; d.Periods != 168 || len(load) != 168 || load[25] != 51 {
		t.Errorf("%d periods with the load %v", d.Periods, load)
	}
}
