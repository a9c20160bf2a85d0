package pglib

import (
	"math"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

func readUnit(name string, o *jsonfile.Object) rm.Unit {
	u := rm.Unit{
		Name:         name,
		Curves:       []rm.Curve{readCurve(o)},
		RampUp:       o.Need("ramp_up_limit").NonNegative(),
		RampDown:     o.Need("ramp_down_limit").NonNegative(),
		StartupRamp:  o.Need("ramp_startup_limit").NonNegative(),
		ShutdownRamp: o.Need("ramp_shutdown_limit").NonNegative(),
		MinUp:        duration(o.Need("time_up_minimum")),
		MinDown:      duration(o.Need("time_down_minimum")),
	}
	u.Startups = readStartups(o.Need("startup"), u.MinDown)
	u.Initial = readInitialState(o, &u)
	if jsonfile.Or(o.Get("must_run"), jsonfile.Value.Bool, false) {
		u.Commitment = []rm.Commitment{rm.On}
	}
	o.Ignore("name")
	o.WarnOfUnread()
	return u
}

func duration(v jsonfile.Value) int { return v.Int(0, math.MaxInt32) }

// readInitialState applies eqs. (4) and (5). The output of a unit that is off counts for nothing: eqs. (8)-(10).
func readInitialState(o *jsonfile.Object, u *rm.Unit) rm.InitialState {
	up, down := duration(o.Need("time_up_t0")), duration(o.Need("time_down_t0"))
	given := o.Need("power_output_t0")
	output := given.NonNegative()
	if o.Need("unit_on_t0").Bool() {
		return rm.InitialState{On: true, Output: output, Periods: up, Hold: max(0, u.MinUp-up)}
	}
	if output > 0 {
		given.Warnf("%g is ignored, as unit_on_t0 is 0", output)
	}
	return rm.InitialState{Periods: down, Hold: max(0, u.MinDown-down)}
}

func readStartups(list jsonfile.Value, minDown int) []rm.Startup {
	var startups []rm.Startup
	for i, item := range list.Items() {
		o := item.Object()
		s := rm.Startup{Delay: duration(o.Need("lag")), Cost: o.Need("cost").NonNegative()}
		o.WarnOfUnread()
		switch {
		case i == 0 && list.Len() > 1 && s.Delay > max(1, minDown):
			item.Warnf("the first lag, %d, is above time_down_minimum; a start before then pays the first cost", s.Delay)
		case i > 0 && s.Delay <= startups[i-1].Delay:
			item.Errorf("lag %d does not follow lag %d; list the starts from hottest to coldest", s.Delay, startups[i-1].Delay)
		case i > 0 && s.Cost < startups[i-1].Cost:
			item.Errorf("cost %g is below that of the hotter start, %g", s.Cost, startups[i-1].Cost)
		}
		startups = append(startups, s)
	}
	return startups
}

// readCurve reads eqs. (21)-(23). The points hold total cost, and the first is paid whenever the unit is on.
func readCurve(o *jsonfile.Object) rm.Curve {
	least, most := o.Need("power_output_minimum"), o.Need("power_output_maximum")
	list := o.Need("piecewise_production")
	points := readPoints(list)
	if len(points) == 0 {
		return rm.Curve{}
	}
	for _, end := range []struct {
		limit jsonfile.Value
		point *rm.Point
		verb  string
	}{{least, &points[0], "starts"}, {most, &points[len(points)-1], "ends"}} {
		if limit := end.limit.NonNegative(); same(limit, end.point.Power) {
			end.point.Power = limit
		} else if end.limit.Kind() == jsonfile.Number {
			end.limit.Errorf("this is %s, but piecewise_production %s at %g MW; make them equal", end.limit.Raw(), end.verb, end.point.Power)
		}
	}
	if !restate.Convex(points) {
		list.Warnf("this curve is not convex; it is used as written, where the library's model would use its convex hull")
	}
	curve := rm.Curve{Base: points[0].Value, Points: points}
	for i := range points {
		points[i].Value -= curve.Base
	}
	return curve
}

func readPoints(list jsonfile.Value) []rm.Point {
	if n := list.Len(); list.Kind() == jsonfile.List && (n == 0 || n > textfile.MaxCostSegments+1) {
		list.Errorf("expected 1 to %d points, found %d", textfile.MaxCostSegments+1, n)
		return nil
	}
	var points []rm.Point
	for _, item := range list.Items() {
		o := item.Object()
		p := rm.Point{Power: o.Need("mw").NonNegative(), Value: o.Need("cost").Float()}
		o.WarnOfUnread()
		if len(points) > 0 {
			last := points[len(points)-1]
			if same(p.Power, last.Power) && same(p.Value, last.Value) {
				continue
			}
			if p.Power < last.Power || same(p.Power, last.Power) {
				item.Errorf("mw %g does not follow mw %g; list the points by rising output", p.Power, last.Power)
			}
		}
		points = append(points, p)
	}
	return points
}
