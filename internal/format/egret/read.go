// Package egret reads and writes the JSON of Egret's ModelData, and writes its solved files. The meaning of a file is that
// of Egret 0.6.2's solve_unit_commitment with its default formulation and slacks, less its defects.
package egret

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

const (
	minutesPerHour = 60
	// defaultMismatchCost is in $/MWh. The other penalties default to shares of the one in force.
	defaultMismatchCost = 1e6
)

// A reader turns one file into a system.
type reader struct {
	doc     *jsonfile.Document
	options rm.ReadOptions
	system  *rm.System
	// settings and elements are the file's two parts.
	settings, elements *jsonfile.Object

	hours, baseMVA, mismatchCost float64
	// These give the index of each element in service, and inactive for the others.
	buses, units, renewables, stores, branches map[string]int
	// products has the index in system.Products of each kind, or inactive.
	products [len(productKinds)]int
	// amounts has the place of each of system.Requirements.
	amounts []jsonfile.Value
}

const inactive = -1

// Recognise reports whether a file has the format's marks.
func Recognise(file *textfile.File) bool {
	return jsonfile.Mentions(file, "elements") && jsonfile.Mentions(file, "system", "generator") || jsonfile.Mentions(file, "time_keys")
}

// Read reads an Egret file. Of the options it takes Pieces and ExactCosts.
func Read(file *textfile.File, options rm.ReadOptions) (*rm.Case, error) {
	doc, err := jsonfile.Parse(file)
	if err != nil {
		return nil, err
	}
	root := doc.Root().Object()
	r := &reader{
		doc: doc, options: options, system: &rm.System{RampRule: rm.RampWhileOn, ExactCosts: options.ExactCosts},
		settings: root.Need("system").Object(), elements: root.Need("elements").Object(),
	}
	for _, step := range []func(){r.readHorizon, r.readBuses, r.readParticipants, r.readConstraints} {
		if !doc.Failed() {
			step()
		}
	}
	if !doc.Failed() {
		r.settings.Ignore("name", "model_name", "total_cost", solvedBy, "p_balance_violation", "p_price", "reserve_shortfall", "reserve_price")
		for _, o := range []*jsonfile.Object{root, r.settings, r.elements} {
			o.WarnOfUnread()
		}
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return &rm.Case{
		Scenarios: rm.Certain(r.system), PowerUnit: "MW", BaseMVA: r.baseMVA, Warnings: doc.Messages(),
		Sources: []rm.Source{{Path: file.Name, SHA256: file.SHA256}},
	}, nil
}

func (r *reader) readHorizon() {
	keys := r.settings.Need("time_keys")
	r.system.Periods = keys.Len()
	if keys.Kind() != jsonfile.List || keys.Len() < 1 || keys.Len() > textfile.MaxPeriods {
		keys.Errorf("expected a list with a label for each period, from 1 to %d of them", textfile.MaxPeriods)
	}
	r.hours = positive(r.settings.Need("time_period_length_minutes")) / minutesPerHour
	r.system.PeriodHours, r.baseMVA = r.hours, positive(r.settings.Need("baseMVA"))
	r.mismatchCost = jsonfile.Or(r.settings.Get("load_mismatch_cost"), nonNegative, defaultMismatchCost)
}

func (r *reader) readParticipants() {
	r.readRequirements()
	r.readGenerators()
	r.readLoads()
	r.readShunts()
	r.readStorage()
	r.readBranches()
	r.readDCBranches()
	r.section("fuel_supply", nil, func(_ string, o *jsonfile.Object) int {
		o.Ignore("fuel_supply_type", "fuel_available", "fuel_consumed")
		o.Errorf("eca does not model fuel supplies; remove this one, and the units' \"fuel_supply\", to solve without it")
		return inactive
	})
}

func (r *reader) readConstraints() {
	r.readPlainReserve()
	r.readInterfaces()
	r.readContingencies()
	r.readSecurityConstraints()
	r.limitMismatch()
	r.warnOfUnserved()
}

// section reads the elements of one type that are in service. It files the index that read returns under each name.
func (r *reader) section(kind string, indices map[string]int, read func(name string, o *jsonfile.Object) int) {
	section := r.elements.Get(kind)
	if n := section.Len(); n > textfile.MaxLines || n*r.system.Periods > textfile.MaxBusPeriods {
		section.Errorf("%d elements over %d periods are more than the limit of %d elements or %d element-periods",
			n, r.system.Periods, textfile.MaxLines, textfile.MaxBusPeriods)
		return
	}
	for name, member := range section.Members() {
		o, index := member.Object(), inactive
		if jsonfile.Or(o.Get("in_service"), jsonfile.Value.Bool, true) {
			if index = read(name, o); !r.doc.Failed() {
				o.Ignore("id", "name", "area", "zone")
				o.WarnOfUnread()
			}
		}
		if indices != nil {
			indices[name] = index
		}
	}
}

// penalty returns a setting in $ per MW and period, which defaults to a share of the cost of a mismatch.
func (r *reader) penalty(key string, share float64) rm.Series {
	return rm.Series{r.hours * jsonfile.Or(r.settings.Get(key), nonNegative, share*r.mismatchCost)}
}

// readPlainReserve reads the requirement on headroom that is no product.
func (r *reader) readPlainReserve() {
	given, penalty := r.settings.Get("reserve_requirement"), r.penalty("reserve_shortfall_cost", 0.1)
	amount := r.seriesOr(given, nonNegative, 0)
	if slices.Max(amount) == 0 {
		return
	}
	reserve := rm.Reserve{Name: plainReserve, Measure: rm.Headroom, Requirement: amount, Slack: rm.Slack{Penalty: penalty, Limit: amount}}
	for g := range r.system.Units {
		reserve.Units = append(reserve.Units, g)
		reserve.BacksSwitching = reserve.BacksSwitching || r.system.Units[g].HasSwitchingPower()
	}
	r.system.Reserves = []rm.Reserve{reserve}
	if len(r.system.Loads) > 0 {
		given.Warnf("only the units' headroom meets this; Egret also counts the price-responsive load that is served, so it may find a lower cost")
	}
}

const plainReserve = "reserve"
