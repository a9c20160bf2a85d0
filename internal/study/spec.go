// Package study runs a sweep of solves or of market simulations, on this machine or through Slurm, and sums it up in a table and a
// plot. All that it has done is in its output folder, so it can be killed at any moment and run again.
package study

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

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
	run        textfile.Field   // what each run of a native case is
	amesKeys   []textfile.Field // those given that a native case does not have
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
	key   textfile.Pos
	value textfile.Field
}

// identity is the same for two ways to write one value, and empty for a bad one.
func (a assignment) identity() string {
	if x, err := a.value.Number(); err == nil && isPath(a.name) {
		return fmt.Sprint(x)
	}
	var trial Settings
	if a.set(&trial, a.value) != nil {
		return ""
	}
	return trial.key()
}

func (s *spec) assignments() []assignment {
	return slices.Concat(s.fixed, s.baseline, s.withData, slices.Concat(s.sweep...))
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
	amesKeys := strings.Fields("scenarios compare_dispatch script_accounting system_load pins")
	keys := strings.Fields("version title case run report_days fix sweep baseline with_data plot published")
	for _, e := range r.parameters(root, slices.Concat(keys, amesKeys)...) {
		if slices.Contains(amesKeys, e.key.Text) {
			r.amesKeys = append(r.amesKeys, e.key)
		}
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
	case "run":
		word, err := oneOf(e.value.Field, solveRun, simulateRun)
		r.run = textfile.Field{Text: word, Pos: e.value.Pos}
		r.report.Add(err)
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
		for _, swept := range r.parameters(e.value) {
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

// parameters returns the entries of a map whose keys are parameters, paths or one of some more.
func (r *specReader) parameters(n *node, more ...string) []entry {
	known := parameterNames()
	for _, e := range n.entries {
		if isPath(e.key.Text) {
			known = append(known, e.key.Text)
		}
	}
	return r.entries(n, more, known...)
}

func (r *specReader) truth(n *node) bool {
	is, err := truth(n.Field)
	r.report.Add(err)
	return is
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
	for _, e := range r.parameters(n, "pins") {
		if e.key.Text == "pins" {
			r.baselinePins, r.amesKeys = r.readPins(e.value), append(r.amesKeys, e.key)
		} else {
			r.baseline = append(r.baseline, r.assign(e.key, r.scalar(e.value))...)
		}
	}
}

// assign checks each value by trying it.
func (r *specReader) assign(key textfile.Field, values ...textfile.Field) []assignment {
	p := parameterNamed(key.Text)
	var assignments []assignment
	seen := map[string]bool{}
	for _, value := range values {
		if value.Text == "" { // already reported
			continue
		}
		a := assignment{p, key.Pos, value}
		identity := a.identity()
		if err := p.set(&Settings{}, value); err != nil {
			r.report.Add(err)
		} else if seen[identity] {
			r.report.Errorf(value.Pos, "%s has the value %s twice", p.name, value.Text)
		}
		seen[identity], assignments = true, append(assignments, a)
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
	for _, set := range r.parameters(e.value) {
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

// checkParameters reports the first parameter that a kind of study does not have.
func (s *spec) checkParameters(of kind, report *textfile.Report) {
	all := s.assignments()
	i := slices.IndexFunc(all, func(a assignment) bool { return a.kinds&of == 0 })
	if i < 0 {
		return
	}
	a, why := all[i], "applies only to a case of AMES"
	switch {
	case a.kinds == amesV4 && of == amesV5:
		why += " V4, and this one is of V5"
	case a.name == "load_scale":
		why += "; here buses.*.scale multiplies the load"
	case a.name == "days":
		why = "can vary only for a native case or an RTS-GMLC folder"
	case of&ames != 0:
		why = "applies only to a native case or an RTS-GMLC folder, and this is a case of AMES"
	case a.kinds&simulating != 0:
		why = "needs run: simulate"
	case a.kinds&solving != 0:
		why = "needs run: solve"
	}
	report.Errorf(a.value.Pos, "%s %s", textfile.Clip(a.name), why)
}
