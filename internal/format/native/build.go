package native

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A Problem is what a native case describes. Its systems cover its whole length, which may be more than one solve takes.
// They share series with the case and with each other, so replace a series rather than change it.
type Problem struct {
	*rm.Case
	// Start is when the first period begins, or zero. A time without a zone is in UTC.
	Start time.Time
	// Actual has the same items as they turn out, or is nil. It starts at the same time, its periods may be a whole
	// fraction of the case's, and it may end earlier.
	Actual *rm.System
}

const (
	usualBaseMVA = 100
	unknownUnit  = "unknown"
	perUnit      = "p.u."
)

// Build makes the systems. Of the options, those on quadratic costs apply.
func (c *Case) Build(options rm.ReadOptions) (*Problem, error) {
	var report textfile.Report
	report.AddWarnings(c.warnings...)
	p := &Problem{Case: c.describe(options, &report)}
	var err error
	p.Start, err = c.base.Settings.start()
	report.Add(err)
	for _, v := range []*value{c.base.Settings.Name, c.base.Settings.Probability} {
		if v != nil {
			report.Errorf(v.pos, "%s: this is only for a scenario; other text goes under note", v.key)
		}
	}
	if len(c.scenarios) == 0 {
		p.Scenarios = rm.Certain(buildSystem(c.base.clone(), options, &report))
	}
	for _, over := range c.scenarios {
		p.Scenarios = append(p.Scenarios, rm.Scenario{
			Name: over.Settings.Name.text(), Probability: over.Settings.Probability.or(0, 1/float64(len(c.scenarios))),
			System: buildSystem(c.base.under(over, &report), options, &report),
		})
	}
	c.checkProbabilities(p.Scenarios, &report)
	if c.actual != nil && !report.Failed() {
		if l := c.actualLayer(p.System(), &report); !report.Failed() {
			p.Actual = buildSystem(l, options, &report)
		}
	}
	if report.Failed() {
		return nil, report.Err()
	}
	for _, warning := range report.Warnings() {
		p.Warnings = append(p.Warnings, warning.Error())
	}
	return p, nil
}

func (c *Case) checkProbabilities(scenarios []rm.Scenario, report *textfile.Report) {
	const rounding = 1e-2
	total := 0.0
	for _, scenario := range scenarios {
		total += scenario.Probability
	}
	if math.Abs(total-1) > rounding {
		report.Warnf(c.base.Settings.pos, "the probabilities of the scenarios add up to %g, not 1", textfile.Tidy(total))
	}
}

// describe returns the case without its systems.
func (c *Case) describe(options rm.ReadOptions, report *textfile.Report) *rm.Case {
	s := &c.base.Settings
	described := &rm.Case{PowerUnit: cmp.Or(s.PowerUnit.text(), "MW"), Model: rm.Model(s.Model.text()), Sources: slices.Clone(c.sources), BaseMVA: s.BaseMVA.at(0)}
	if described.PowerUnit == unknownUnit {
		described.PowerUnit = ""
	}
	if s.KeptDefects == nil {
		return described
	}
	for _, name := range s.KeptDefects.texts {
		switch defect, err := rm.ParseDefect(name); {
		case err != nil:
			report.Errorf(s.KeptDefects.pos, "kept_defects: %v", err)
		case slices.Contains(options.Fix, defect):
			report.Errorf(s.KeptDefects.pos, "defect %s is built into this case's data; convert the original again with --fix %[1]s", defect)
		default:
			described.Kept = append(described.Kept, defect)
		}
	}
	return described
}

// powerBase returns the power that is 1 in per unit.
func (s *settings) powerBase() float64 {
	if unit := s.PowerUnit.text(); unit == perUnit || unit == unknownUnit {
		return 1
	}
	return s.BaseMVA.or(0, usualBaseMVA)
}

// buildSystem changes the layer. After a fault the system is incomplete.
func buildSystem(l *layer, options rm.ReadOptions, report *textfile.Report) *rm.System {
	s := &rm.System{PeriodHours: cmp.Or(l.Settings.hours(), 1), Periods: l.periods(report)}
	if l.Settings.PeriodHours != nil && l.Settings.PeriodMinutes != nil {
		report.Errorf(l.Settings.PeriodMinutes.pos, "period_minutes: period_hours is given too; keep one of the two")
	}
	if len(l.Buses) == 0 {
		report.Errorf(l.Settings.pos, "the case has no bus; add one with its load")
	}
	l.settings().fillDefaults(settingsTable())
	for _, t := range tables() {
		for _, r := range l.rows(t) {
			if missing := r.fillDefaults(t); len(missing) > 0 {
				report.Errorf(r.pos, "%s%s must be given", t.about(r.name, ""), strings.Join(missing, " and "))
			}
		}
	}
	if !report.Failed() {
		(&link{reading: true, layer: l, system: s, options: options, report: report, hours: s.PeriodHours, power: l.Settings.powerBase()}).run()
	}
	if s.HasAngleBound() && slices.Contains(options.Fix, rm.DefectAngleBound) { // as a converted .dat file has it
		s.AngleLimit = 0
	}
	return s
}

// fillDefaults returns the keys that are needed and missing.
func (r row) fillDefaults(t *table) (missing []string) {
	for _, f := range t.fields {
		switch {
		case r.get(f) != nil:
		case f.needed:
			missing = append(missing, f.key)
		case f.standard != nil:
			r.set(f, f.standard)
		}
	}
	return missing
}

// periods checks that all series have one length.
func (l *layer) periods(report *textfile.Report) int {
	periods := int(l.Settings.Periods.at(0))
	model := fmt.Sprintf("periods is %d", periods)
	for c := range l.cells() {
		switch v := c.get(); {
		case v == nil || !v.isSeries:
		case periods == 0:
			periods = len(v.numbers) // This may be the one at fault, so its place is given too.
			model = fmt.Sprintf("the %s of %s %s has %d (%s); give all series one length", c.field.key, c.table.noun, textfile.Clip(c.row.name), periods, v.pos)
		case len(v.numbers) != periods:
			report.Errorf(v.pos, "%sthe series has %s, but %s", c.about(), textfile.Count(len(v.numbers), "period"), model)
		}
	}
	return max(1, periods)
}

// From describes a valid problem.
func From(p *Problem) (*Case, error) {
	c := &Case{}
	head := settings{PowerUnit: textValue(cmp.Or(p.PowerUnit, unknownUnit)), Model: textValue(string(p.Model))}
	if ac := p.System().AC; p.PowerUnit == "MW" && ac != nil && ac.BasePower != usualBaseMVA {
		head.BaseMVA = numberValue(ac.BasePower)
	} else if p.BaseMVA > 0 && (p.PowerUnit != "MW" || p.BaseMVA != usualBaseMVA) {
		head.BaseMVA = numberValue(p.BaseMVA)
	}
	if len(p.Kept) > 0 {
		head.KeptDefects = &value{texts: listNames(p.Kept, func(d *rm.Defect) string { return string(*d) })}
	}
	if !p.Start.IsZero() {
		head.Start = textValue(formatTime(p.Start))
	}
	var report textfile.Report
	layers := make([]*layer, len(p.Scenarios))
	for i, scenario := range p.Scenarios {
		layers[i] = describeSystem(scenario.System, head, &report)
	}
	if c.base = *layers[0]; len(layers) > 1 {
		c.base, c.scenarios = *common(layers), layers
		names := (&link{}).namesOf("units", listNames(p.Scenarios, func(s *rm.Scenario) string { return s.Name }))
		for i, l := range layers {
			l.Settings.Name, l.Settings.Probability = textValue(names.list[i]), numberValue(p.Scenarios[i].Probability)
		}
	}
	if p.Actual != nil {
		c.actual = c.actualDifference(p.System(), describeSystem(p.Actual, head, &report), &report)
	}
	return c, report.Err()
}

func describeSystem(s *rm.System, head settings, report *textfile.Report) *layer {
	l := &layer{Settings: head}
	hours := cmp.Or(s.PeriodHours, 1)
	l.Settings.setHours(hours)
	(&link{layer: l, system: s, report: report, hours: hours, power: head.powerBase()}).run()
	timed := false
	for c := range l.cells() {
		switch v := c.get(); {
		case v == nil && c.field.needed:
			c.set(numberValue(0))
		case v == nil:
		case v.equal(c.field.standard):
			c.set(nil)
		default:
			timed = timed || v.isSeries
		}
	}
	for _, f := range settingsTable().fields {
		if l.settings().get(f).equal(f.standard) {
			l.settings().set(f, nil)
		}
	}
	if !timed && s.Periods > 1 {
		l.Settings.Periods = numberValue(float64(s.Periods))
	}
	return l
}
