// Package study runs a sweep of market simulations, on this machine or through Slurm, and sums it up in a table and a
// plot. All that it has done is in its output folder, so it can be killed at any moment and run again.
package study

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// specVersion is the version of the study file.
const specVersion = 1

// A spec is the content of a study file. Values that depend on the case keep their place, for later messages.
type spec struct {
	start      textfile.Pos
	title      string
	casePath   textfile.Field
	days       textfile.Field
	reportDays []textfile.Field
	fix        []referencemodel.Defect

	scenarios  scenarioSpec
	systemLoad systemLoadSpec

	pins, baselinePins []placedPin

	compares        bool // there is a baseline
	fixed, baseline []assignment
	withData        []assignment   // for a case that replaces the file's own
	sweep           [][]assignment // the values of each swept parameter

	compareDispatch bool
	slowGenerators  textfile.Field // set for the accounting of the 8-zone authors' scripts
	plot, published textfile.Field
}

// An assignment gives a parameter a value.
type assignment struct {
	parameter
	value textfile.Field
}

type specReader struct {
	spec
	report textfile.Report
}

func parseSpec(file *textfile.File) (*spec, error) {
	root, err := parseYAML(file)
	if err != nil {
		return nil, err
	}
	r := specReader{spec: spec{start: file.Pos(0)}}
	if r.checkVersion(root); r.report.Failed() {
		return nil, r.report.Err()
	}
	keys := strings.Fields("version title case days report_days fix scenarios sweep baseline with_data compare_dispatch script_accounting plot " +
		"published system_load pins")
	for _, e := range r.entries(root, slices.Concat(keys, parameterNames())) {
		r.read(e)
	}
	if !r.report.Failed() {
		r.checkWhole()
	}
	return &r.spec, r.report.Err()
}

func (r *specReader) checkVersion(root *node) {
	i := slices.IndexFunc(root.entries, func(e entry) bool { return e.key.Text == "version" })
	if i < 0 {
		r.report.Errorf(r.start, "a study file needs the line version: %d", specVersion)
	} else if version := root.entries[i].value; version.Text != fmt.Sprint(specVersion) {
		r.report.Errorf(version.Pos, "this eca reads study files of version %d, not %s", specVersion, textfile.Quote(version.Text))
	}
}

func (r *specReader) read(e entry) {
	switch e.key.Text {
	case "version":
	case "title":
		r.title = r.scalar(e.value).Text
	case "case":
		r.casePath = r.scalar(e.value)
	case "days":
		r.days = r.scalar(e.value)
	case "report_days":
		r.reportDays = r.list(e.value)
	case "fix":
		for _, name := range r.list(e.value) {
			defects, err := referencemodel.ParseFixes(name.Text)
			if r.fix = append(r.fix, defects...); err != nil {
				r.report.Errorf(name.Pos, "%v", err)
			}
		}
	case "scenarios":
		r.scenarios = r.readScenarios(e.value)
	case "system_load":
		r.readSystemLoad(e.value)
	case "pins":
		r.pins = r.readPins(e.value)
	case "published":
		r.published = r.scalar(e.value)
	case "sweep":
		for _, swept := range r.entries(e.value, parameterNames()) {
			r.sweep = append(r.sweep, r.assign(swept.key, r.list(swept.value)...))
		}
	case "baseline":
		r.readBaseline(e.value)
	case "with_data":
		r.withData = r.settings(e)
	case "compare_dispatch":
		r.compareDispatch = r.truth(e.value)
	case "script_accounting":
		for _, slow := range r.entries(e.value, []string{"slow_generators"}) {
			r.slowGenerators = r.scalar(slow.value)
		}
	case "plot":
		r.plot = r.scalar(e.value)
	default:
		r.fixed = append(r.fixed, r.assign(e.key, r.scalar(e.value))...)
	}
}

func (r *specReader) truth(n *node) bool {
	word, err := oneOf(n.Field, "true", "false")
	r.report.Add(err)
	return word == "true"
}

func (r *specReader) whole(f textfile.Field, low, high int) int {
	n, err := whole(f, low, high)
	if f.Text != "" { // else already reported
		r.report.Add(err)
	}
	return n
}

func (r *specReader) wholes(n *node, low, high int) (numbers []int) {
	for _, f := range r.list(n) {
		numbers = append(numbers, r.whole(f, low, high))
	}
	return numbers
}

func (r *specReader) readBaseline(n *node) {
	r.compares = true
	for _, e := range r.entries(n, append(parameterNames(), "pins")) {
		if e.key.Text == "pins" {
			r.baselinePins = r.readPins(e.value)
		} else {
			r.baseline = append(r.baseline, r.assign(e.key, r.scalar(e.value))...)
		}
	}
}

// assign checks each value by trying it.
func (r *specReader) assign(key textfile.Field, values ...textfile.Field) []assignment {
	p := parameters()[slices.Index(parameterNames(), key.Text)]
	var assignments []assignment
	seen := map[Settings]bool{}
	for _, value := range values {
		if value.Text == "" { // already reported
			continue
		}
		var trial Settings
		if err := p.set(&trial, value); err != nil {
			r.report.Add(err)
		} else if seen[trial] {
			r.report.Errorf(value.Pos, "%s has the value %s twice", p.name, value.Text)
		}
		seen[trial], assignments = true, append(assignments, assignment{p, value})
	}
	return assignments
}

func (r *specReader) checkWhole() {
	if r.casePath.Text == "" {
		r.report.Errorf(r.start, "the study names no case; add case: PATH")
	}
	rows := 1
	for _, values := range r.sweep {
		if slices.ContainsFunc(r.fixed, func(a assignment) bool { return a.name == values[0].name }) {
			r.report.Errorf(values[0].value.Pos, "%s is both set and swept; keep one", values[0].name)
		}
		if rows *= len(values); rows > textfile.MaxStudyRuns {
			r.report.Errorf(values[0].value.Pos, "the sweep has more than %d combinations", textfile.MaxStudyRuns)
			return
		}
	}
	if !r.compares && (r.compareDispatch || r.slowGenerators.Text != "") {
		r.report.Errorf(r.start, "compare_dispatch and script_accounting need a baseline to compare with")
	}
}

// settings reads a mapping of parameters to single values.
func (r *specReader) settings(e entry) (list []assignment) {
	for _, set := range r.entries(e.value, parameterNames()) {
		list = append(list, r.assign(set.key, r.scalar(set.value))...)
	}
	return list
}

// resolve returns a path, which is given from the folder of the study file.
func (s *spec) resolve(given textfile.Field) string {
	path := filepath.FromSlash(strings.ReplaceAll(given.Text, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(s.start.File), path)
}

// checkVersionOf reports the parameters that a V5 case does not have.
func (s *spec) checkVersionOf(c *testcase.Case, report *textfile.Report) {
	if c.Version == testcase.V4 {
		return
	}
	for _, a := range slices.Concat(s.fixed, s.baseline, s.withData, slices.Concat(s.sweep...)) {
		if a.onlyV4 {
			report.Errorf(a.value.Pos, "%s applies only to a case of AMES V4, and this one is of V5", a.name)
			return
		}
	}
}
