package study

import (
	"cmp"

	"github.com/eca-solver/eca/internal/ames/isone"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A systemLoadSpec says how a series of hourly system load replaces the loads of the case.
type systemLoadSpec struct {
	file      textfile.Field
	window    isone.Window
	scenarios *scenarioSpec // in place of the study's, whose numbers mean other days
	without   string        // a warning for a study that is given no series
}

func (r *specReader) readSystemLoad(n *node) {
	load := &r.systemLoad
	for _, e := range r.entries(n, []string{"file", "years", "month", "start_days", "scenarios", "warning_without"}) {
		switch e.key.Text {
		case "file":
			load.file = r.scalar(e.value)
		case "years":
			load.window.Years = r.wholes(e.value, 1000, 9999)
		case "month":
			load.window.Month = r.whole(r.scalar(e.value), 1, 12)
		case "start_days":
			load.window.StartDays = r.wholes(e.value, 1, 31)
		case "scenarios":
			load.scenarios = new(r.readScenarios(e.value))
		case "warning_without":
			load.without = r.scalar(e.value).Text
		}
	}
}

// systemLoadPath is empty for a study of the case's own loads.
func (s *Study) systemLoadPath(overrides Overrides) string {
	if overrides.SystemLoad != "" || s.spec.systemLoad.file.Text == "" {
		return overrides.SystemLoad
	}
	return s.spec.resolve(s.spec.systemLoad.file)
}

func (s *Study) replaceLoads(path string) (err error) {
	load := &s.spec.systemLoad
	switch {
	case path == "" && load.without != "":
		s.Warnings = append(s.Warnings, load.without)
		return nil
	case path == "":
		return nil
	case s.system.Version == testcase.V5:
		return textfile.Errorf(cmp.Or(load.file.Pos, s.spec.casePath.Pos), "a system load applies only to a case of AMES V4 or a folder of 8-zone data, and this case is of V5")
	case load.scenarios != nil:
		s.spec.scenarios = *load.scenarios
	}
	s.design.ScenarioStarts, err = isone.ReplaceLoads(s.system, path, load.window, s.design.Days)
	return err
}
