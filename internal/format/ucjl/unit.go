package ucjl

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (r *reader) readGenerators(section jsonfile.Value) {
	r.generators = section
	if !r.fits(section, textfile.MaxUnits, textfile.MaxUnitPeriods) {
		return
	}
	for name, member := range section.Members() {
		o := member.Object()
		kind := o.Get("Type")
		switch strings.ToLower(jsonfile.Or(kind, jsonfile.Value.Text, "thermal")) {
		case "thermal":
			r.units = append(r.units, member)
			r.system.Units = append(r.system.Units, r.thermal(name, o))
			r.enrol(len(r.units)-1, o)
		case "profiled":
			r.system.Renewables = append(r.system.Renewables, r.profiled(name, o))
		default:
			kind.Expected(`"Thermal" or "Profiled"`)
			continue
		}
		refuse(o, "Maximum daily energy (MWh)", "Maximum daily starts", "Investment cost ($)", "Shutdown cost ($)")
		o.WarnOfUnread()
	}
}

// thermal reads a unit. Times are in hours, but ramps and costs are per time step already.
func (r *reader) thermal(name string, o *jsonfile.Object) rm.Unit {
	startupLimit := o.Get("Startup limit (MW)")
	u := rm.Unit{
		Name:         name,
		Bus:          r.bus(o.Need("Bus")),
		Curves:       r.curves(o),
		RampUp:       jsonfile.Or(o.Get("Ramp up limit (MW)"), nonNegative, defaultRamp),
		RampDown:     jsonfile.Or(o.Get("Ramp down limit (MW)"), nonNegative, defaultRamp),
		StartupRamp:  jsonfile.Or(startupLimit, nonNegative, defaultRamp),
		ShutdownRamp: jsonfile.Or(o.Get("Shutdown limit (MW)"), nonNegative, defaultRamp),
		MinUp:        jsonfile.Or(o.Get("Minimum uptime (h)"), r.duration, r.stepsPerHour),
		MinDown:      jsonfile.Or(o.Get("Minimum downtime (h)"), r.duration, r.stepsPerHour),
		Commitment:   r.commitment(o),
	}
	u.Startups = r.startups(o, u.MinDown)
	u.Initial = r.initialState(o, &u)
	given := u.StartupRamp
	for _, curve := range u.Curves {
		u.StartupRamp = max(u.StartupRamp, curve.Min())
	}
	if u.StartupRamp > given {
		startupLimit.Warnf("%g is raised to the minimum output, %g, as UnitCommitment.jl does", given, u.StartupRamp)
	}
	return u
}

func (r *reader) duration(v jsonfile.Value) int { return r.steps(v, nonNegative) }

func (r *reader) initialState(o *jsonfile.Object, u *rm.Unit) rm.InitialState {
	// The package takes this much output of a unit that is off for rounding.
	const idleOutput = 1e-3
	status, power := o.Need("Initial status (h)"), o.Need("Initial power (MW)")
	steps, output := r.steps(status, anyNumber), power.NonNegative()
	switch {
	case steps > 0:
		return rm.InitialState{On: true, Output: output, Periods: steps, Hold: max(0, u.MinUp-steps)}
	case steps == 0 && status.Kind() == jsonfile.Number:
		status.Expected("the hours on as a positive number, or the hours off as a negative one")
	case steps < 0 && output > idleOutput:
		power.Errorf(`this is %g, but "Initial status (h)" says that the unit is off; set it to 0`, output)
	}
	return rm.InitialState{Periods: -steps, Hold: max(0, u.MinDown+steps)}
}

func (r *reader) commitment(o *jsonfile.Object) []rm.Commitment {
	mustRun, status := o.Get("Must run?"), o.Get("Commitment status")
	must, orders := []bool{false}, []rm.Commitment{rm.Free}
	if mustRun.Given() {
		must = perPeriod(mustRun, r.system.Periods, jsonfile.Value.Bool)
	}
	if status.Given() {
		orders = perPeriod(status, r.system.Periods, order)
	}
	merged := make([]rm.Commitment, max(len(must), len(orders)))
	free := true
	for t := range merged {
		merged[t] = at(orders, t)
		if at(must, t) {
			if merged[t] == rm.Off {
				status.Errorf(`this turns the unit off in time step %d, against "Must run?"`, t+1)
				return nil
			}
			merged[t] = rm.On
		}
		free = free && merged[t] == rm.Free
	}
	if free {
		return nil
	}
	return merged
}

func order(v jsonfile.Value) rm.Commitment {
	switch {
	case !v.Given():
		return rm.Free
	case v.Bool():
		return rm.On
	}
	return rm.Off
}

// startups reads the categories and makes the package's repairs: delays must rise, and costs must not fall.
func (r *reader) startups(o *jsonfile.Object, minDown int) []rm.Startup {
	delayList, costList := o.Get("Startup delays (h)"), o.Get("Startup costs ($)")
	delays, costs := []int{r.stepsPerHour}, []float64{0}
	if delayList.Given() {
		delays = jsonfile.ListOf(delayList, r.duration)
	}
	if costList.Given() {
		costs = jsonfile.ListOf(costList, nonNegative)
	}
	if len(delays) != len(costs) {
		o.Errorf(`"Startup delays (h)" and "Startup costs ($)" must be equally long, but have %d and %d entries`, len(delays), len(costs))
		return nil
	}
	if len(delays) > 1 && delays[0] > max(1, minDown) {
		delayList.Warnf("the first delay is above the minimum downtime; a start before then pays the first cost, where UnitCommitment.jl charges the last")
	}
	startups := make([]rm.Startup, len(delays))
	for i := range startups {
		if i > 0 && delays[i] <= delays[i-1] {
			delays[i] = delays[i-1] + 1
			delayList.Warnf("delay %d is raised to one time step more than the one before, as UnitCommitment.jl does", i+1)
		}
		if i > 0 && costs[i] < costs[i-1] {
			costs[i] = costs[i-1]
			costList.Warnf("cost %d is raised to the one before, %g, as UnitCommitment.jl does", i+1, costs[i])
		}
		startups[i] = rm.Startup{Delay: delays[i], Cost: costs[i]}
	}
	return startups
}
