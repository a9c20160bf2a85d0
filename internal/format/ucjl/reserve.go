package ucjl

import (
	"math"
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
	r.reserves, r.flexiramps = map[string]int{}, map[string]int{}
	for name, member := range section.Members() {
		switch {
		case member.Kind() == jsonfile.Map:
			r.readProduct(name, member.Object())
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

func (r *reader) readProduct(name string, o *jsonfile.Object) {
	kind := o.Need("Type")
	reserve := rm.Reserve{Requirement: r.series(o.Need("Amount (MW)"), nonNegative)}
	// A negative penalty makes the requirement hard, and 0 makes a shortfall free.
	if penalty := jsonfile.Or(o.Get("Shortfall penalty ($/MW)"), anyNumber, -1); penalty >= 0 {
		reserve.Slack.Penalty = rm.Series{penalty}
	}
	refuse(o, "Parent")
	o.WarnOfUnread()
	switch {
	case strings.EqualFold(kind.Text(), "flexiramp"):
		r.addFlexiramp(name, reserve, kind)
		return
	case !strings.EqualFold(kind.Text(), "spinning") && kind.Kind() == jsonfile.String:
		kind.Errorf(`eca does not model %s reserves, only "spinning" and "flexiramp"`, textfile.Quote(kind.Text()))
	}
	r.addReserve(name, reserve)
}

// The names of a flexiramp's two products are its own with these endings.
const upSuffix, downSuffix = " up", " down"

// addFlexiramp asks for the amount in each direction, as room that a unit can ramp through in one time step.
func (r *reader) addFlexiramp(name string, reserve rm.Reserve, place jsonfile.Value) {
	s := r.system
	if len(s.Products) == 0 {
		place.Warnf("flexiramp is bought as room above and below each running unit's output, within one step's ramp; UnitCommitment.jl " +
			"ignores it by default, and its WanHob2016 formulation also counts the next step's starts and stops, so their costs can differ")
	}
	r.reserves[name], r.flexiramps[name] = notSpinning, len(s.Products)
	for direction, suffix := range [...]string{rm.Up: upSuffix, rm.Down: downSuffix} {
		s.Requirements = append(s.Requirements, rm.Requirement{Product: len(s.Products), Amount: reserve.Requirement, Shortfall: reserve.Slack})
		s.Products = append(s.Products, rm.Product{Name: name + suffix, Direction: rm.Direction(direction), Response: 1})
	}
}

// notSpinning stands among the reserves for a flexiramp.
const notSpinning = -1

// enrol adds a unit to the reserves that it may provide.
func (r *reader) enrol(unit int, o *jsonfile.Object) {
	u := &r.system.Units[unit]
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
			switch reserve, found := lookUp(name, r.reserves, "Reserves"); {
			case !found:
			case reserve != notSpinning:
				r.addToReserve(reserve, unit)
			case !slices.ContainsFunc(u.Offers, func(o rm.Offer) bool { return o.Product == r.flexiramps[name.Text()] }):
				up, unlimited := r.flexiramps[name.Text()], rm.Series{math.Inf(1)}
				u.Offers = append(u.Offers, rm.Offer{Product: up, Online: unlimited}, rm.Offer{Product: up + 1, Online: unlimited})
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
