package study

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/rtsgmlc"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// What each run of a native case is.
const (
	solveRun    = "solve"
	simulateRun = "simulate"
)

// loadNative plans a study of a native case, and checks every cell.
func (s *Study) loadNative(path string, overrides Overrides) error {
	s.native = &nativeCase{path: path, byWindow: rtsgmlc.Locate(path) != ""}
	var report textfile.Report
	if s.planNative(overrides, &report); report.Failed() {
		return report.Err()
	}
	if err := s.checkSize(); err != nil {
		return err
	}
	first, err := s.reading(s.design.Cells[0])
	if err != nil {
		return err
	}
	for _, a := range s.spec.assignments() {
		if !isPath(a.name) {
			continue
		}
		if _, err := edited(first.Case, Edit{Path: a.name}); err != nil {
			report.Errorf(a.key, "%v", err)
		} else if _, err := edited(first.Case, Edit{a.name, a.value.Text}); err != nil {
			report.Errorf(a.value.Pos, "%v", err)
		}
	}
	if report.Failed() {
		return report.Err()
	}
	return s.checkCells()
}

func (s *Study) planNative(overrides Overrides, report *textfile.Report) {
	d, spec := &s.design, s.spec
	d.Run, d.Realised = spec.run.Text, []Weight{{Probability: 1}}
	kind, lookAhead := simulating, rolling.UsualLookAhead
	switch d.Run {
	case "":
		report.Errorf(spec.casePath.Pos, "say what each run of this case is: add run: solve, or run: simulate")
		return
	case solveRun:
		kind, lookAhead, overrides.LookAhead = solving, 0, nil
	}
	for _, key := range spec.amesKeys {
		report.Errorf(key.Pos, "%s applies only to a case of AMES", key.Text)
	}
	if overrides.SystemLoad != "" {
		report.Errorf(spec.casePath.Pos, "--system-load applies only to a case of AMES")
	}
	if spec.days.Text != "" {
		days := assignment{parameterNamed("days"), spec.days.Pos, spec.days}
		report.Add(days.set(&Settings{}, days.value))
		if spec.fixed = append(spec.fixed, days); s.sweeps("days") {
			report.Errorf(days.key, "days is both set and swept; keep one")
		}
	}
	spec.checkParameters(kind, report)
	for _, f := range spec.reportDays {
		day, err := whole(f, 1, textfile.MaxDays)
		if d.ReportDays = append(d.ReportDays, day); kind == solving {
			err = textfile.Errorf(f.Pos, "report_days needs run: simulate")
		}
		report.Add(err)
	}
	overrides.Read.Model = ""
	s.planCells(Settings{Model: referencemodel.Documented, Gap: defaultGap, LoadScale: 1, LookAhead: lookAhead}, overrides)
}

// checkCells builds each cell in turn, and keeps none.
func (s *Study) checkCells() error {
	n := s.native
	digests := make([]string, len(s.design.Cells))
	for cell := range s.design.Cells {
		run, err := s.prepare(cell)
		days := 1
		if run.market != nil {
			days = run.market.Last
		}
		if reported := s.design.ReportDays; err == nil && len(reported) > 0 && slices.Max(reported) > days {
			err = fmt.Errorf("report_days has day %d, but the simulation ends with day %d", slices.Max(reported), days)
		}
		if err != nil {
			return fmt.Errorf("%s: %s: %w", s.place(cell), s.describe(cell), err)
		}
		n.days, digests[cell] = append(n.days, days), digest(run.Scenarios, scuc.Options{})
		for _, fuel := range fuelsOf(run.System()) {
			if fuel != "" && !slices.Contains(n.fuels, fuel) {
				n.fuels = append(n.fuels, fuel)
			}
		}
		for _, source := range run.Sources {
			if !slices.Contains(s.sources, source) {
				s.sources, s.design.Data = append(s.sources, source), append(s.design.Data, source.SHA256)
			}
		}
		for _, warning := range run.Warnings {
			s.Warnings = appendNew(s.Warnings, warning)
		}
	}
	s.warnOfIdleFields(digests)
	return nil
}

// place returns the value in the study file that is most likely at fault in a cell: the last to differ from the first
// row, as the cells are checked in order.
func (s *Study) place(cell int) textfile.Pos {
	i := slices.IndexFunc(s.rows, func(r row) bool { return r.cell == cell })
	switch {
	case i < 0:
		return s.spec.baseline[0].value.Pos
	case len(s.spec.sweep) == 0:
		return s.spec.casePath.Pos
	}
	for k, a := range slices.Backward(s.rows[i].values) {
		if a.value != s.rows[0].values[k].value {
			return a.value.Pos
		}
	}
	return s.rows[i].values[0].value.Pos
}

// warnOfIdleFields finds the swept fields that leave every system as it is, such as the price of a fuel whose units
// have prices of their own.
func (s *Study) warnOfIdleFields(digests []string) {
	stride := len(s.rows)
	for _, values := range s.spec.sweep {
		stride /= len(values)
		idle := isPath(values[0].name) && len(values) > 1
		for i, r := range s.rows {
			withFirstValue := s.rows[i-i/stride%len(values)*stride]
			idle = idle && digests[r.cell] == digests[withFirstValue.cell]
		}
		if idle {
			s.Warnings = append(s.Warnings, textfile.Errorf(values[0].key,
				"all values of %s give the same system; nothing uses the field, or another takes its place", textfile.Clip(values[0].name)).Error())
		}
	}
}
