package study

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/isone"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// Overrides replace what a study file sets. They do not touch a parameter that it sweeps or gives to the baseline.
type Overrides struct {
	Case, SystemLoad string
	LookAhead        *int
	Read             referencemodel.ReadOptions // Model and Fix
	Solve            scuc.Options               // Gap, TimeLimit, Network and Pricing
}

// A Study is a checked study file with its case: a list of runs, one for each cell and realised load.
type Study struct {
	// Build is named in the folder, and compared with what is named there.
	Build    build.Versions
	Warnings []string
	// Resuming, if set, is told of each other build whose work the folder holds, before any run starts.
	Resuming func(warning string)

	source    referencemodel.Source
	spec      *spec
	system    *testcase.Case
	design    Design
	rows      []row
	realised  []testcase.Profile
	published []float64 // by row
	solver    market.Solver
}

// A row of the table is a combination of the swept values. Its cell and baseline are indices in Design.Cells.
type row struct {
	values         []assignment
	cell, baseline int
}

// Load reads and checks a study, its case and the first model of each of its cells. It solves nothing.
func Load(path string, overrides Overrides) (*Study, error) {
	file, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	s := &Study{source: referencemodel.Source{Path: file.Name, SHA256: file.SHA256}, solver: scuc.SolveScenarios}
	if s.spec, err = parseSpec(file); err != nil {
		return nil, err
	}
	if s.system, err = s.readCase(overrides.Case); err != nil {
		return nil, err
	}
	var report textfile.Report
	s.spec.checkVersionOf(s.system, &report)
	systemLoad := s.systemLoadPath(overrides)
	if systemLoad != "" { // the case's own loads no longer limit the days
		s.system.Loads.Days = 0
	}
	if s.plan(overrides, &report); report.Failed() {
		return nil, report.Err()
	}
	if err := s.replaceLoads(systemLoad); err != nil {
		return nil, err
	}
	for _, source := range s.system.Sources {
		s.design.Data = append(s.design.Data, source.SHA256)
	}
	if s.chooseScenarios(&report); report.Failed() {
		return nil, report.Err()
	}
	if s.Runs() > textfile.MaxStudyRuns {
		return nil, textfile.Errorf(s.spec.start, "the study has %d runs, but may have at most %d", s.Runs(), textfile.MaxStudyRuns)
	}
	if err := s.checkPlot(); err != nil {
		return nil, err
	}
	if err := s.readPublished(); err != nil {
		return nil, err
	}
	for cell := range s.design.Cells {
		if _, err := s.market(cell, nil); err != nil {
			return nil, fmt.Errorf("%s: %w", s.describe(cell), err)
		}
	}
	for _, warning := range file.Warnings {
		s.Warnings = append(s.Warnings, warning.Error())
	}
	s.Warnings = append(s.Warnings, s.system.Warnings...)
	return s, nil
}

func (s *Study) readCase(override string) (*testcase.Case, error) {
	path := cmp.Or(override, s.spec.resolve(s.spec.casePath))
	info, err := os.Stat(path)
	switch {
	case err != nil && override == "":
		return nil, textfile.Errorf(s.spec.casePath.Pos, "there is no file or folder %s; the path is taken from the folder of the study file", path)
	case err == nil && info.IsDir():
		return isone.Read(path)
	}
	return testcase.Read(path)
}

// plan fills in the design, but for its data and scenarios.
func (s *Study) plan(overrides Overrides, report *textfile.Report) {
	within := func(f textfile.Field, low, high int) int {
		n, err := whole(f, low, high)
		report.Add(err)
		return n
	}
	d := &s.design
	if d.Days = s.system.Days; s.spec.days.Text != "" {
		d.Days = within(s.spec.days, testcase.FirstOperatingDay, cmp.Or(s.system.Loads.Days, textfile.MaxDays))
	} else if d.Days < testcase.FirstOperatingDay {
		report.Errorf(s.spec.casePath.Pos, "the case has only day 1, on which nothing is dispatched; add days: 2")
	}
	if report.Failed() {
		return
	}
	for _, day := range s.spec.reportDays {
		d.ReportDays = append(d.ReportDays, within(day, testcase.FirstOperatingDay, d.Days))
	}
	for day := testcase.FirstOperatingDay; day <= d.Days && s.spec.reportDays == nil; day++ {
		d.ReportDays = append(d.ReportDays, day)
	}
	d.ReportDays = slices.Compact(slices.Sorted(slices.Values(d.ReportDays)))
	if s.spec.slowGenerators.Text != "" {
		d.SlowGenerators = within(s.spec.slowGenerators, 0, len(s.system.Generators))
	}
	d.Fix = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.spec.fix, overrides.Read.Fix))))
	d.TimeLimit, d.Network = overrides.Solve.TimeLimit.Seconds(), overrides.Solve.Network
	d.KeepDispatch = s.spec.compareDispatch
	s.planPins(report)

	base := Settings{Model: referencemodel.Documented, Gap: defaultGap, Stochastic: s.system.Stochastic, Reserve: s.system.Reserve, LoadScale: 1}
	if base = base.with(s.spec.fixed); overrides.Case != "" {
		base = base.with(s.spec.withData)
	}
	if base.Model = cmp.Or(overrides.Read.Model, base.Model); overrides.Solve.Gap != nil {
		base.Gap = *overrides.Solve.Gap
	}
	base.setPricing(cmp.Or(overrides.Solve.Pricing, base.Pricing))
	base.LookAhead = *cmp.Or(overrides.LookAhead, &base.LookAhead)
	s.planCells(base)
}

// planCells lists each distinct set of settings once. A baseline comes before its rows, as it tends to take longest.
func (s *Study) planCells(base Settings) {
	combinations := [][]assignment{nil}
	for _, values := range s.spec.sweep {
		var longer [][]assignment
		for _, combination := range combinations {
			for _, value := range values {
				longer = append(longer, append(slices.Clip(combination), value))
			}
		}
		combinations = longer
	}
	known := map[Settings]int{}
	cell := func(settings Settings) int {
		if _, ok := known[settings]; !ok {
			known[settings], s.design.Cells = len(known), append(s.design.Cells, settings)
		}
		return known[settings]
	}
	for _, values := range combinations {
		settings := base.with(values)
		compared := settings.with(s.spec.baseline)
		compared.BaselinePins = len(s.spec.baselinePins) > 0
		baseline := cell(compared)
		s.rows = append(s.rows, row{values, cell(settings), baseline})
	}
}

// Runs returns the number of runs. Run r, from 0, has cell r modulo their number, so runs that start together seldom
// wait for the same solve.
func (s *Study) Runs() int { return len(s.design.Cells) * len(s.design.Realised) }

func (s *Study) split(run int) (cell, realised int) {
	return run % len(s.design.Cells), run / len(s.design.Cells)
}

// describe names a run for a message.
func (s *Study) describe(run int) string {
	cell, realised := s.split(run)
	words := s.nameCell(cell)
	if number := s.design.Realised[realised].Scenario; number > 0 {
		words = append(words, fmt.Sprintf("scenario %d", number))
	}
	if len(words) == 0 {
		return fmt.Sprintf("run %d", run+1)
	}
	return fmt.Sprintf("run %d (%s)", run+1, join(words))
}

func (s *Study) nameCell(cell int) (words []string) {
	i := slices.IndexFunc(s.rows, func(r row) bool { return r.cell == cell })
	if i < 0 {
		return []string{"baseline"}
	}
	for _, a := range s.rows[i].values {
		words = append(words, a.name+" "+a.value.Text)
	}
	return words
}

func join(words []string) string { return strings.Join(words, ", ") }

// headings returns those of the swept parameters.
func (s *Study) headings() (headings []string) {
	for _, values := range s.spec.sweep {
		headings = append(headings, values[0].heading)
	}
	return headings
}
