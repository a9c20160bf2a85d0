package study

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/ames/isone"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job/open"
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

	sources   []referencemodel.Source // the study file, then the case
	spec      *spec
	system    *testcase.Case // of AMES, or else
	native    *nativeCase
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
	s := &Study{sources: []referencemodel.Source{{Path: file.Name, SHA256: file.SHA256}}, solver: scuc.SolveScenarios}
	if s.spec, err = parseSpec(file); err != nil {
		return nil, err
	}
	for _, warning := range file.Warnings {
		s.Warnings = append(s.Warnings, warning.Error())
	}
	casePath := cmp.Or(overrides.Case, s.spec.resolve(s.spec.casePath))
	switch _, absent := os.Stat(casePath); {
	case absent != nil && overrides.Case == "":
		err = textfile.Errorf(s.spec.casePath.Pos, "there is no file or folder %s; the path is taken from the folder of the study file", casePath)
	case absent == nil && open.IsLong(casePath):
		err = s.loadNative(casePath, overrides)
	case absent == nil && s.spec.run.Text != "":
		err = textfile.Errorf(s.spec.run.Pos, "run is for a native case or an RTS-GMLC folder, and %s is neither; "+
			"leave it out for a test case of AMES, and make any other case native with eca convert", casePath)
	default:
		err = s.loadAMES(casePath, overrides)
	}
	if err == nil {
		err = s.checkPlot()
	}
	if err == nil {
		err = s.readPublished()
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Study) loadAMES(path string, overrides Overrides) (err error) {
	read := testcase.Read
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		read = isone.Read
	}
	if s.system, err = read(path); err != nil {
		return err
	}
	var report textfile.Report
	if s.system.Version == testcase.V4 {
		s.spec.checkParameters(amesV4, &report)
	} else {
		s.spec.checkParameters(amesV5, &report)
	}
	systemLoad := s.systemLoadPath(overrides)
	if systemLoad != "" { // the case's own loads no longer limit the days
		s.system.Loads.Days = 0
	}
	if s.plan(overrides, &report); report.Failed() {
		return report.Err()
	}
	if err := s.replaceLoads(systemLoad); err != nil {
		return err
	}
	for _, source := range s.system.Sources {
		s.sources, s.design.Data = append(s.sources, source), append(s.design.Data, source.SHA256)
	}
	if s.chooseScenarios(&report); report.Failed() {
		return report.Err()
	}
	if err := s.checkSize(); err != nil {
		return err
	}
	for cell := range s.design.Cells {
		if _, err := s.market(cell, nil); err != nil {
			return fmt.Errorf("%s: %w", s.describe(cell), err)
		}
	}
	s.Warnings = append(s.Warnings, s.system.Warnings...)
	return nil
}

func (s *Study) checkSize() error {
	if s.Runs() > textfile.MaxStudyRuns {
		return textfile.Errorf(s.spec.start, "the study has %d runs, but may have at most %d", s.Runs(), textfile.MaxStudyRuns)
	}
	return nil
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
	if s.spec.slowGenerators.Text != "" {
		d.SlowGenerators = within(s.spec.slowGenerators, 0, len(s.system.Generators))
	}
	d.KeepDispatch = s.spec.compareDispatch
	s.planPins(report)
	s.planCells(Settings{Model: referencemodel.Documented, Gap: defaultGap, Stochastic: s.system.Stochastic, Reserve: s.system.Reserve, LoadScale: 1}, overrides)
}

// planCells lists each distinct set of settings once, and settles what all share. A baseline comes before its rows, as it
// tends to take longest.
func (s *Study) planCells(base Settings, overrides Overrides) {
	d := &s.design
	d.ReportDays = slices.Compact(slices.Sorted(slices.Values(d.ReportDays)))
	d.Fix = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.spec.fix, overrides.Read.Fix))))
	d.TimeLimit, d.Network = overrides.Solve.TimeLimit.Seconds(), overrides.Solve.Network
	if base = base.with(s.spec.fixed); overrides.Case != "" {
		base = base.with(s.spec.withData)
	}
	if base.Model = cmp.Or(overrides.Read.Model, base.Model); overrides.Solve.Gap != nil {
		base.Gap = *overrides.Solve.Gap
	}
	if base.Segments = cmp.Or(overrides.Read.Pieces, base.Segments); overrides.Read.ExactCosts {
		base.Segments = exactSegments
	}
	base.setPricing(cmp.Or(overrides.Solve.Pricing, base.Pricing))
	base.LookAhead = *cmp.Or(overrides.LookAhead, &base.LookAhead)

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
	known := map[string]int{}
	cell := func(settings Settings) int {
		key := settings.key()
		if _, ok := known[key]; !ok {
			known[key], d.Cells = len(known), append(d.Cells, settings)
		}
		return known[key]
	}
	for _, values := range combinations {
		settings := base.with(values)
		compared := settings.with(s.spec.baseline)
		compared.BaselinePins = len(s.spec.baselinePins) > 0
		baseline := cell(compared)
		s.rows = append(s.rows, row{values, cell(settings), baseline})
	}
}

func (s *Study) readOptions(settings Settings) referencemodel.ReadOptions {
	return referencemodel.ReadOptions{Model: settings.Model, Fix: s.design.Fix, Pieces: max(settings.Segments, 0), ExactCosts: settings.Segments == exactSegments}
}

// solveOptions give each solve one core, as runs go side by side.
func (s *Study) solveOptions(settings Settings) scuc.Options {
	options := scuc.Options{Threads: 1, Pricing: settings.Pricing, Network: s.design.Network, TimeLimit: time.Duration(s.design.TimeLimit * float64(time.Second))}
	if settings.Gap != defaultGap {
		options.Gap = &settings.Gap
	}
	return options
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
