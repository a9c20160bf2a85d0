package fleet

import (
	"reflect"
	"slices"
	"testing"

	rm "github.com/eca-solver/eca/referencemodel"
)

func flexible(minimum, base float64) rm.Unit {
	return rm.Unit{
		Curves: []rm.Curve{{Base: base, Points: []rm.Point{{Power: minimum}, {Power: 100, Value: 900}}}},
		RampUp: 100, RampDown: 100, StartupRamp: 100, ShutdownRamp: 100, MinUp: 2, MinDown: 2, Initial: rm.InitialState{Periods: 9},
	}
}

func describeAll(t *testing.T, units ...rm.Unit) *Fleet {
	t.Helper()
	f, err := New(rm.Certain(&rm.System{Periods: 4, Units: units}), 4)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestOnlyTwinsWithoutRampsAreMerged(t *testing.T) {
	slow := flexible(10, 50)
	slow.RampUp = 20
	var members [][]int
	for _, g := range describeAll(t, flexible(10, 50), slow, flexible(10, 51), slow, flexible(10, 50)).Groups {
		members = append(members, g.Members)
	}
	if want := [][]int{{0, 4}, {1}, {2}, {3}}; !reflect.DeepEqual(members, want) {
		t.Errorf("got %v, want %v", members, want)
	}
}

func TestSharingKeepsMinimumTimes(t *testing.T) {
	got := describeAll(t, flexible(10, 50), flexible(10, 50)).Share(Schedule{{1, 2, 1, 0}})
	if want := [][]bool{{true, true, false, false}, {false, true, true, false}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAUnitThatIdlesForFreeIsOnFromItsFirstChance(t *testing.T) {
	held, dear := flexible(0, 0), flexible(0, 0)
	held.Initial.Hold, dear.Startups = 1, []rm.Startup{{Cost: 1}}
	domain := describeAll(t, held, dear, flexible(1, 0), flexible(0, 1)).Domain()
	if want := []Span{{0, 0}, {1, 1}, {1, 1}, {1, 1}}; !slices.Equal(domain[0], want) {
		t.Errorf("got %v, want %v", domain[0], want)
	}
	if open := domain[1:].Open(); open != 12 {
		t.Errorf("%d choices are left to the units that idle at a cost, want 12", open)
	}
}
