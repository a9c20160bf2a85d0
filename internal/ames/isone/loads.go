package isone

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// readLoads makes a zone of each CSV file in the folder, and names it after the file.
func (r *reader) readLoads(dir string) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		r.report.Add(err)
		return
	}
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); strings.EqualFold(filepath.Ext(name), ".csv") && !strings.HasPrefix(name, ".") && !strings.HasPrefix(name, "~") {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		r.report.Errorf(textfile.Pos{File: dir}, "the folder has no load files; expected one for each zone, such as ME.csv")
		return
	}
	// The authors' zones keep their bus numbers. Any others follow, by name.
	published := []string{"CT", "WCMASS", "VT", "SEMASS", "RI", "NEMASSBOST", "NH", "ME"}
	rank := func(name string) uint { return uint(slices.Index(published, stem(name))) }
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })

	var zones [][][]float64
	for _, name := range names {
		file := r.open(filepath.Join(dir, name))
		if file == nil {
			return
		}
		loads := r.readZone(file, stem(name))
		if r.report.Failed() {
			return
		}
		if len(zones) > 0 && (len(loads) != len(zones[0]) || len(loads[0]) != len(zones[0][0])) {
			r.report.Errorf(file.Pos(0), "this file has %d scenarios of %d hours, but %s has %d of %d",
				len(loads), len(loads[0]), names[0], len(zones[0]), len(zones[0][0]))
			return
		}
		zones, r.system.Buses = append(zones, loads), append(r.system.Buses, stem(name))
	}
	r.system.Loads = loadCase(zones)
}

// readZone returns a zone's load by scenario and hour.
func (r *reader) readZone(file *textfile.File, zone string) [][]float64 {
	table, err := file.CSV("Hours", "Scenarios", zone)
	if err != nil {
		r.report.Add(err)
		return nil
	}
	r.report.AddWarnings(table.Warnings...)
	type key struct{ scenario, hour int }
	hourColumn, scenarioColumn, loadColumn := table.Column("Hours"), table.Column("Scenarios"), table.Column(zone)
	values, last := make(map[key]float64, len(table.Rows)), key{1, testcase.Hours}
	for _, cells := range table.Rows {
		k := key{r.whole(table, cells[scenarioColumn], 1, textfile.MaxScenarios), r.whole(table, cells[hourColumn], 1, (textfile.MaxDays-1)*testcase.Hours)}
		if _, repeated := values[k]; repeated && !r.report.Failed() {
			r.report.Errorf(cells[0].Pos, "hour %d of scenario %d is there twice", k.hour, k.scenario)
		}
		values[k], last = r.amount(table, cells[loadColumn]), key{max(last.scenario, k.scenario), max(last.hour, k.hour)}
	}
	if r.report.Failed() {
		return nil
	}
	wholeDays := (last.hour + testcase.Hours - 1) / testcase.Hours * testcase.Hours
	loads := make([][]float64, last.scenario)
	for s := range loads {
		for hour := 1; hour <= wholeDays; hour++ {
			load, ok := values[key{s + 1, hour}]
			if !ok {
				r.report.Errorf(file.Pos(len(file.Text)), "there is no row for hour %d of scenario %d; all scenarios need the same whole days", hour, s+1)
				return nil
			}
			loads[s] = append(loads[s], load)
		}
	}
	return loads
}

func loadCase(zones [][][]float64) testcase.LoadCase {
	scenarios, days := len(zones[0]), len(zones[0][0])/testcase.Hours
	loads := testcase.LoadCase{Days: days + 1}
	for s := range scenarios {
		profile := make(testcase.Profile, loads.Days)
		for d := range profile {
			for _, zone := range zones {
				profile[d] = append(profile[d], [testcase.Hours]float64(zone[s][max(d-1, 0)*testcase.Hours:]))
			}
		}
		loads.Scenarios = append(loads.Scenarios, testcase.Scenario{Number: s + 1, Probabilities: []float64{1 / float64(scenarios)}, Load: profile})
	}
	return loads
}
