package refdat

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// Case checks the data and builds its system. The data is not changed, and the system shares no memory with it.
func (d *Data) Case(options Options) (*referencemodel.Case, error) {
	return (&Input{Scenarios: []Scenario{{Probability: 1, Data: d}}}).Case(options)
}

// Case is like [Data.Case] for all scenarios, under one model.
func (in *Input) Case(options Options) (*referencemodel.Case, error) {
	var all []*Data
	for _, scenario := range in.Scenarios {
		all = append(all, scenario.Data)
	}
	c := &referencemodel.Case{Model: options.model(all...), PowerUnit: all[0].PowerUnit, Sources: slices.Clone(in.structure.sources)}
	var report textfile.Report
	warnings := slices.Clone(in.structure.warnings)
	for i, scenario := range in.Scenarios {
		b := newBuilder(scenario.Data, options, c.Model, &report)
		if b.check(); i > 0 && !report.Failed() {
			b.checkAgreement(all[0])
		}
		if report.Failed() {
			return nil, report.Err()
		}
		c.Scenarios = append(c.Scenarios, referencemodel.Scenario{Name: scenario.Name, Probability: scenario.Probability, System: b.system()})
		c.Kept = append(c.Kept, b.kept...)
		for _, source := range b.origin.sources {
			if !slices.Contains(c.Sources, source) {
				c.Sources = append(c.Sources, source)
			}
		}
		warnings = slices.Concat(warnings, b.origin.warnings, report.Warnings())
		report = textfile.Report{}
	}
	c.Kept = inTableOrder(c.Kept)
	c.Warnings = distinct(warnings)
	return c, nil
}

// model chooses the model: the user's, else the documented one for data that only it can hold, else the caller's.
func (o Options) model(all ...*Data) referencemodel.Model {
	switch {
	case all[0].Prescient:
		return ""
	case o.Model == "" && slices.ContainsFunc(all, (*Data).usesReportNames):
		return referencemodel.Documented
	}
	return o.Chosen()
}

func inTableOrder(defects []referencemodel.Defect) []referencemodel.Defect {
	var ordered []referencemodel.Defect
	for _, info := range referencemodel.Defects() {
		if slices.Contains(defects, info.ID) {
			ordered = append(ordered, info.ID)
		}
	}
	return ordered
}

// distinct prints the warnings, without those that a later scenario's file only repeats.
func distinct(warnings []textfile.Diagnostic) []string {
	var texts []string
	firstFile := map[string]string{}
	for _, warning := range warnings {
		if file, seen := firstFile[warning.Msg]; seen && file != warning.Pos.File {
			continue
		}
		firstFile[warning.Msg] = warning.Pos.File
		if len(texts) == 2*textfile.MaxWarnings {
			return append(texts, "further warnings are left out")
		}
		texts = append(texts, warning.Error())
	}
	return texts
}

// checkAgreement makes sure that a scenario can share its commitment with the first.
func (b *builder) checkAgreement(first *Data) {
	const reason = "; scenarios share one commitment, so they must agree"
	if b.Prescient != first.Prescient || b.Periods != first.Periods || b.PeriodHours != first.PeriodHours || len(b.Units) != len(first.Units) {
		b.report.Errorf(b.origin.pos("NumTimePeriods"), "the dialect, the periods or the number of units is not that of %s"+reason, first.origin.file)
		return
	}
	for g, u := range b.Units {
		v := first.Units[g]
		if u.Name != v.Name {
			b.report.Errorf(b.pos("", byUnit, g), "unit %d is %s here, but %s in %s"+reason, g+1, textfile.Clip(u.Name), textfile.Clip(v.Name), first.origin.file)
			return
		}
		for _, p := range []struct {
			id          string
			here, there float64
		}{
			{"UnitOnT0State", u.InitialState, v.InitialState},
			{"PowerGeneratedT0", u.InitialOutput, v.InitialOutput},
			{"MinimumUpTime", u.MinUp, v.MinUp},
			{"MinimumDownTime", u.MinDown, v.MinDown},
			{"ColdStartHours", u.ColdStartHours, v.ColdStartHours},
		} {
			if p.here != p.there {
				b.fault(p.id, byUnit, g, "is %g, but %g in %s"+reason, p.here, p.there, first.origin.file)
			}
		}
	}
}
