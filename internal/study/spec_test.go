package study

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
)

func TestFaultsAreNamedAndPlaced(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "study.yaml:1:1: a study file needs the line version: 1",
		"version: 2\nnew: key":                 `study.yaml:1:10: this eca reads study files of version 1, not "2"`,
		"version: 1":                           "names no case",
		"version: 1\ncase: gone.dat":           "study.yaml:2:7: there is no file or folder",
		"version: 1\ncase: .":                  "holds neither generator_data.csv",
		"version: 1\ncase: v5.dat\nreserve: 1": "study.yaml:3:10: reserve applies only to a case of AMES V4",
		"version: 1\ncase: v5.dat\nscenarios: {realised: 2}": "has no load scenarios",
		head + "swep:\n  reserve: [1]":                       `study.yaml:3:1: unknown key "swep"; did you mean sweep?`,
		head + "sweep:\n  reserve: [1, x]":                   "study.yaml:4:16: expected a number",
		head + "sweep:\n  reserve: [1, 1.0]":                 "study.yaml:4:16: reserve has the value 1.0 twice",
		head + "sweep:\n  reserve: []":                       "study.yaml:4:12: the list is empty",
		head + "sweep:\n  reserve: [1, 2":                    "not valid YAML",
		head + "sweep:\n\treserve: [1]":                      "not valid YAML",
		head + "sweep:\nreserve: 1":                          "expected indented lines",
		head + "sweep: {reserve: {from: 5, to: 1}}":          "expected a rising range",
		head + "sweep: {reserve: {to: 1}}":                   "expected a rising range",
		head + "reserve: 1\nsweep: {reserve: [2]}":           "reserve is both set and swept",
		head + "reserve: [1, 2]":                             "study.yaml:3:10: expected one value",
		head + "reserve: -1":                                 "expected a number from 0",
		head + "reserve: .nan":                               "expected a number",
		head + "reserve: &a 1":                               "no anchors",
		head + "days: 2\ndays: 3":                            "study.yaml:4:1: not valid YAML",
		head + "days: 5":                                     "study.yaml:3:7: expected a whole number from 2 to 4",
		head + "days: 3\nreport_days: [4]":                   "study.yaml:4:15: expected a whole number from 2 to 3",
		head + "gap: 5":                                      "expected a fraction from 0 to 1",
		head + "fix: [R99]":                                  "no defect is called",
		head + "scenarios: {realised: 4}":                    "from 1 to 3",
		head + "scenarios: {realised: [2, 2]}":               "scenario 2 is listed twice",
		head + "scenarios: {realised: {1: 0}}":               "expected a number from 1e-09",
		head + "pins: [{unit: GenCo99, day: 2, state: on}]":  `study.yaml:3:15: the case has no generator "GenCo99"`,
		head + "pins: [{unit: GenCo1, day: 9, state: on}]":   "expected a day from 2 to",
		head + "pins: [{unit: GenCo1, day: 2}]":              "a pin needs a unit, a day and a state",
		head + "pins: GenCo1":                                "expected a list",
		head + "pins: [{unit: GenCo1, day: 2, state: on}]\nbaseline: {pins: [{unit: GenCo1, day: 2, hours: 3, state: off}]}": "both on and off in hour 3",
		head + "lines.L1.limit: 1":                   "lines.L1.limit applies only to a native case",
		head + "sweep: {days: [2, 3]}":               "days can vary only for a native case",
		head + "run: solve":                          "study.yaml:3:6: run is for a native case",
		head + "published: gone.csv":                 "study.yaml:3:12: ",
		head + "plot: saving_percent":                "study.yaml:3:7: this study's table has no column",
		head + "compare_dispatch: true":              "need a baseline",
		head + "---\nmore: 1":                        "one YAML document",
		head + "sweep: " + strings.Repeat("[", 5000): "nested deeper",
		head + "sweep: {reserve: {from: 1, to: 9999}, look_ahead: {from: 0, to: 99}}": "more than 100000 combinations",
	} {
		_, err := Load(workspace(t, text), Overrides{})
		refused(t, err, want)
	}
}

func TestSweepIsEveryCombination(t *testing.T) {
	s := load(t, workspace(t, head+"sweep:\n  load_scale: {from: 0.8, to: 1.1, step: 0.1}\n  look_ahead:\n  - 0\n  - 010\nbaseline: {look_ahead: 0}"), Overrides{})
	last := s.rows[len(s.rows)-1]
	own, baseline := s.design.Cells[last.cell], s.design.Cells[last.baseline]
	if s.Runs() != 8 || own.LoadScale != 1.1 || own.LookAhead != 10 || baseline.LoadScale != 1.1 || baseline.LookAhead != 0 {
		t.Errorf("%d runs, the last with %+v against %+v", s.Runs(), own, baseline)
	}
}

func FuzzParseSpec(f *testing.F) {
	for _, name := range []string{"table-1.5", "segments", "line-limit"} {
		text, _ := os.ReadFile(examples + "studies/" + name + ".yaml")
		f.Add(text)
	}
	f.Add([]byte(small))
	f.Fuzz(func(t *testing.T, text []byte) {
		file, err := textfile.Decode("study.yaml", text)
		if err != nil {
			return
		}
		_, err = parseSpec(file)
		if fault, placed := errors.AsType[textfile.Diagnostic](err); err != nil && (!placed || fault.Pos.File == "") {
			t.Errorf("an error with no place: %v", err)
		}
	})
}
