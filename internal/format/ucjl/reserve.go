package ucjl

import (
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// singleReserveName is what the package calls the one reserve of version 0.2.
const singleReserveName = "r1"

func (r *reader) readReserves(section jsonfile.Value) {
	if !r.fits(section, textfile.MaxUnits, textfile.MaxUnitPeriods) {
		return
	}
	r.reserves = map[string]int{}
	for name, member := range section.Members() {
		switch {
		case member.Kind() == jsonfile.Map:
			r.addReserve(name, r.product(member.Object()))
		case r.version >= namedReserves:
			member.Expected(`an object with "Type" and "Amount (MW)", as the version is 0.3 or later`)
		case !member.Given():
		case name == "Spinning (MW)":
			r.singleReserve = true
			r.addReserve(singleReserveName, rm.Reserve{Requirement: r.series(member, nonNegative)})
		case slices.Max(r.series(member, nonNegative)) > 0:
			member.Errorf(`eca does not model this reserve; only "Spinning (MW)" is known in version 0.2`)
		}
	}
	if r.singleReserve && len(r.system.Reserves) > 1 {
		section.Errorf(`"Spinning (MW)" of version 0.2 is mixed with the named reserves of 0.3; use one form`)
	}
}

func (r *reader) addReserve(name string, reserve rm.Reserve) {
	reserve.Name, reserve.Measure, reserve.Sense = name, rm.HeadroomShare, rm.AtLeast
	r.reserves[name] = len(r.system.Reserves)
	r.system.Reserves = append(r.system.Reserves, reserve)
}

func (r *reader) product(o *jsonfile.Object) rm.Reserve {
	if kind := o.Need("Type"); !strings.EqualFold(kind.Text(), "spinning") && kind.Kind() == jsonfile.String {
		kind.Errorf(`eca does not model %s reserves, only "spinning"`, textfile.Quote(kind.Text()))
	}
	reserve := rm.Reserve{Requirement: r.series(o.Need("Amount (MW)"), nonNegative)}
	// A negative penalty makes the requirement hard, and 0 makes a shortfall free.
	if penalty := jsonfile.Or(o.Get("Shortfall penalty ($/MW)"), anyNumber, -1); penalty >= 0 {
		reserve.Slack.Penalty = rm.Series{penalty}
	}
	refuse(o, "Parent")
	o.WarnOfUnread()
	return reserve
}

// enrol adds a unit to the reserves that it may provide.
func (r *reader) enrol(unit int, o *jsonfile.Object) {
	o.Ignore("Provides non-spinning reserves?") // A requirement for those is refused.
	flag := o.Get("Provides spinning reserves?")
	switch {
	case r.singleReserve && r.providesSpinning(flag, o):
		r.addToReserve(0, unit)
	case !r.singleReserve && len(r.reserves) > 0 && flag.Given():
		flag.Warnf(`this is ignored, as the reserves are named; use "Reserve eligibility"`)
	}
	if names := o.Get("Reserve eligibility"); names.Given() {
		for _, name := range names.Items() {
			if reserve, found := lookUp(name, r.reserves, "Reserves"); found {
				r.addToReserve(reserve, unit)
			}
		}
	}
}

func (r *reader) addToReserve(reserve, unit int) {
	units := &r.system.Reserves[reserve].Units
	if n := len(*units); n == 0 || (*units)[n-1] != unit {
		*units = append(*units, unit)
	}
}

// providesSpinning reads the flag of version 0.2. That version took a missing flag for true. Later ones, which open
// the file only if it states its version, take it for false.
func (r *reader) providesSpinning(flag jsonfile.Value, unit *jsonfile.Object) bool {
	if !flag.Given() {
		if r.version != unversioned {
			unit.Warnf(`without "Provides spinning reserves?" this unit provides none, as in UnitCommitment.jl 0.3 and later`)
		}
		return r.version == unversioned
	}
	flags := perPeriod(flag, r.system.Periods, jsonfile.Value.Bool)
	if slices.Contains(flags, !flags[0]) {
		flag.Errorf("eca does not model an eligibility that changes over time; give one value")
	}
	return flags[0]
}
