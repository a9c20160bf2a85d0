package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
)

// A Result is a study's table.
type Result struct {
	Title      string
	Design     Design
	Parameters []string // the headings of the swept parameters
	Rows       []Row
	Columns    []Column
	Runs       int
	Sources    []referencemodel.Source // the study file, then the case

	Failures []string // one message for each run that failed or is missing
	Kept     []referencemodel.Defect
	Warnings []string
	// Notes say what pins cost, and how near the published values are.
	Notes []string

	study   *Study
	records []*record
}

// A Row is a combination of the swept values, with expectations over the realised loads of sums over the reported days.
type Row struct {
	Values   []string // as written in the study file
	Settings Settings
	// Failed counts the row's own and its baseline's runs that have no result. With any, the row has no figures.
	Failed int

	ReservePercent float64 // of the peak load
	Totals         market.Totals
	// Saving is what the baseline saves. ScriptSaving is the same by the arithmetic of the 8-zone authors' scripts.
	Saving, ScriptSaving Saving
	// DispatchError is the root mean square difference from the baseline's hourly dispatch, in percent of its mean.
	DispatchError float64

	savings, scriptSavings []Saving   // under each realised load
	own, baseline          *dayRecord // the sums of a native case
}

// A Saving is a row's cost less its baseline's, in $, and in percent of the row's: eqs. (1.5) and (1.6) of
// Krishnamurthy's thesis. Penalties are left out.
type Saving struct {
	Startup, Shutdown, NoLoad, Dispatch float64
	Percent, PercentStd                 float64
}

// An account is one run's costs by the columns of a saving, and the total on which its percentage is taken.
type account struct{ startup, shutdown, noLoad, dispatch, total float64 }

func (s *Study) plainAccount(r *record) (a account) {
	for _, day := range r.Days {
		if c := day.Costs; s.reported(day.Day) {
			a = account{a.startup + c.Startup, a.shutdown + c.Shutdown, a.noLoad + c.NoLoad, a.dispatch + c.MinimumOutput + c.Production, a.total + c.Generation()}
		}
	}
	return a
}

// scriptAccount follows AMES's output file and CompareAmesOutput.m. AMES's no-load cost is that of all days so far. The
// script takes it off a production cost that never held it, so it drops out of the total, to which the script then adds
// the slow generators' costs a second time.
func (s *Study) scriptAccount(r *record) (a account) {
	noLoad := 0.0
	for _, day := range r.Days {
		c, slow := day.Costs, day.Slow
		if noLoad += c.NoLoad; s.reported(day.Day) {
			total := c.Startup + c.Shutdown + c.Production + slow.Startup + slow.Shutdown + slow.Production
			a = account{a.startup + c.Startup, a.shutdown + c.Shutdown, a.noLoad + noLoad, a.dispatch + c.Production - noLoad, a.total + total}
		}
	}
	return a
}

func savings(own, baseline []*record, accountOf func(*record) account) []Saving {
	each := make([]Saving, len(own))
	for i := range each {
		a, b := accountOf(own[i]), accountOf(baseline[i])
		each[i] = Saving{Startup: a.startup - b.startup, Shutdown: a.shutdown - b.shutdown, NoLoad: a.noLoad - b.noLoad, Dispatch: a.dispatch - b.dispatch}
		if a.total != b.total {
			each[i].Percent = 100 * (a.total - b.total) / a.total
		}
	}
	return each
}

func (s *Study) expected(each []Saving) (mean Saving) {
	for i, w := range s.design.Realised {
		mean.Startup += w.Probability * each[i].Startup
		mean.Shutdown += w.Probability * each[i].Shutdown
		mean.NoLoad += w.Probability * each[i].NoLoad
		mean.Dispatch += w.Probability * each[i].Dispatch
		mean.Percent += w.Probability * each[i].Percent
	}
	variance := 0.0
	for i, w := range s.design.Realised {
		variance += w.Probability * (each[i].Percent - mean.Percent) * (each[i].Percent - mean.Percent)
	}
	mean.PercentStd = math.Sqrt(variance)
	return mean
}

func dispatchError(own, baseline *record) float64 {
	var squares, sum, count float64
	for d, day := range baseline.Days {
		for i, energy := range day.Dispatch {
			difference := own.Days[d].Dispatch[i] - energy
			squares, sum, count = squares+difference*difference, sum+energy, count+1
		}
	}
	if squares == 0 {
		return 0
	}
	return 100 * math.Sqrt(squares/count) / (sum / count)
}

func (s *Study) collect(f *folder) (*Result, error) {
	result := &Result{Title: s.spec.title, Design: s.design, Columns: s.columns(), Warnings: slices.Clone(s.Warnings), study: s}
	result.Runs, result.Sources = s.Runs(), s.sources
	result.noteBuild(f.begunBy)
	var stops market.LateStops
	for run := range s.Runs() {
		r, err := s.readRecord(f, run)
		if err != nil {
			return nil, err
		}
		if result.add(run, r); r != nil {
			stops.Add(r.LateStops)
		}
	}
	if stops.Count > 0 {
		result.Warnings = append(result.Warnings, stops.Warning())
	}
	result.Parameters = s.headings()
	peak := s.peakLoad()
	for _, r := range s.rows {
		result.Rows = append(result.Rows, result.sumUp(r, peak))
	}
	result.Notes = append(result.pinNotes(), result.agreement()...)
	return result, nil
}

func (r *Result) add(run int, rec *record) {
	r.records = append(r.records, rec)
	switch {
	case rec == nil:
		r.Failures = append(r.Failures, r.study.describe(run)+": not done")
		return
	case rec.Error != "":
		r.Failures = append(r.Failures, r.study.describe(run)+": "+rec.Error)
	}
	r.noteBuild(rec.Versions)
	for _, defect := range rec.Kept {
		r.Kept = appendNew(r.Kept, defect)
	}
	for _, warning := range rec.Warnings {
		r.Warnings = appendNew(r.Warnings, warning)
	}
	short := "the time limit stopped some commitments"
	if r.study.native != nil {
		short = "the bound on effort or time stopped some commitments"
	}
	if slices.ContainsFunc(rec.Days, func(d dayRecord) bool { return d.Status == referencemodel.Feasible }) {
		r.Warnings = appendNew(r.Warnings, short+" before their gap was proved; "+runsFile+" has each gap")
	}
	if r.study.native != nil { // so that memory does not grow with the days of all runs
		rec.Days = []dayRecord{r.study.sumOfDays(rec)}
	}
}

func (r *Result) noteBuild(other build.Versions) {
	if other != r.study.Build {
		r.Warnings = appendNew(r.Warnings, r.study.otherBuild(other))
	}
}

// otherBuild warns of another build's work, as builds may choose differently among schedules within the gap.
func (s *Study) otherBuild(other build.Versions) string {
	name := func(v build.Versions) string {
		if v.Eca == "" {
			return "an earlier eca that recorded no version"
		}
		return "eca " + v.Eca + " with HiGHS " + cmp.Or(v.HiGHS, "unknown")
	}
	return "this study holds work of " + name(other) + ", and this is " + name(s.Build) +
		"; the finished runs are kept, so give --out a new folder for a table by one build"
}

func appendNew[T comparable](list []T, item T) []T {
	const longest = 40
	if len(list) == longest || slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func (r *Result) sumUp(of row, peak float64) Row {
	s := r.study
	row := Row{Settings: s.design.Cells[of.cell]}
	row.ReservePercent = 100 * row.Settings.Reserve / (peak * row.Settings.LoadScale)
	for _, a := range of.values {
		row.Values = append(row.Values, a.value.Text)
	}
	var own, baseline []*record
	for cells := range slices.Chunk(r.records, len(s.design.Cells)) {
		own, baseline = append(own, cells[of.cell]), append(baseline, cells[of.baseline])
		for _, cell := range slices.Compact([]int{of.cell, of.baseline}) {
			if !cells[cell].succeeded() {
				row.Failed++
			}
		}
	}
	if row.Failed > 0 {
		return row
	}
	if s.native != nil {
		row.own, row.baseline = &own[0].Days[0], &baseline[0].Days[0]
		row.Totals = row.own.Totals
		return row
	}
	for i, w := range s.design.Realised {
		for _, day := range own[i].Days {
			if s.reported(day.Day) {
				row.Totals.Add(w.Probability, day.Totals)
			}
		}
		row.DispatchError += w.Probability * dispatchError(own[i], baseline[i])
	}
	row.savings, row.scriptSavings = savings(own, baseline, s.plainAccount), savings(own, baseline, s.scriptAccount)
	row.Saving, row.ScriptSaving = s.expected(row.savings), s.expected(row.scriptSavings)
	return row
}
