package rolling

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A state is what the system brings into a solve.
type state struct {
	Units  []unitState  `json:"units"`
	Stores []storeState `json:"stores"`
	// Used has each budget's use in its present span.
	Used []float64 `json:"budgets_used"`
}

type unitState struct {
	On bool `json:"on"`
	// Minutes is how long the unit has been so, and Hold how long it must still stay so.
	Minutes int `json:"minutes"`
	Hold    int `json:"hold_minutes"`
	// Output of a unit that is off is its switching power.
	Output float64 `json:"output_mw"`
	// StoppedFrom is its output before its last stop within the simulation.
	StoppedFrom *float64 `json:"stopped_from_mw,omitempty"`
}

type storeState struct {
	Level     float64 `json:"level_mwh"`
	Charge    float64 `json:"charge_mw"`
	Discharge float64 `json:"discharge_mw"`
}

func initialState(s *rm.System, budgets int) state {
	initial, minutes := state{Used: make([]float64, budgets)}, timeline.Minutes(s)
	for _, u := range s.Units {
		initial.Units = append(initial.Units, unitState{On: u.Initial.On, Minutes: u.Initial.Periods * minutes, Hold: u.Initial.Hold * minutes, Output: u.Initial.Output})
	}
	for _, store := range s.Storage {
		initial.Stores = append(initial.Stores, storeState{store.InitialLevel, store.Charge.Initial, store.Discharge.Initial})
	}
	return initial
}

func (s *state) clone() *state {
	return &state{slices.Clone(s.Units), slices.Clone(s.Stores), slices.Clone(s.Used)}
}

// A saved state holds no plan: none outlasts midnight but a pending one, which can be made again.
type saved struct {
	Now       state  `json:"now"`
	Projected *state `json:"projected,omitempty"`
}

// State implements [market.Resumable].
func (r *rules) State() (json.RawMessage, error) { return json.Marshal(saved{r.state, r.projected}) }

// Restore implements [market.Resumable].
func (r *rules) Restore(text json.RawMessage) error {
	var s saved
	if err := json.Unmarshal(text, &s); err != nil {
		return err
	}
	for _, read := range []*state{&s.Now, s.Projected} {
		if read != nil && (len(read.Units) != len(r.state.Units) || len(read.Stores) != len(r.state.Stores) || len(read.Used) != len(r.state.Used)) {
			return errors.New("the state is of another system")
		}
	}
	r.state, r.projected = s.Now, s.Projected
	return nil
}

// begin makes a window start from the state. What the case orders comes first: a unit that is ordered off, or whose
// range has moved, gets there at once.
func (s *state) begin(system *rm.System) {
	const longest = 1 << 29
	minutes := timeline.Minutes(system)
	for g, now := range s.Units {
		u := &system.Units[g]
		u.Initial = rm.InitialState{On: now.On, Periods: min(max(1, (now.Minutes+minutes/2)/minutes), longest), Hold: min((now.Hold+minutes-1)/minutes, system.Periods)}
		for t := range u.Initial.Hold {
			if u.Committed(t) == orderTo(!now.On) {
				u.Initial.Hold = t
				break
			}
		}
		if curve := u.Curve(0); now.On {
			u.Initial.Output = min(max(now.Output, curve.Min()-u.RampUp), curve.Max()+u.RampDown)
			for t := range system.Periods {
				if u.Committed(t) == rm.Off {
					u.Initial.Output = min(u.Initial.Output, u.ShutdownRampIn(t)+float64(t)*u.RampDown)
					break
				}
			}
		}
	}
	for i, now := range s.Stores {
		store := &system.Storage[i]
		store.InitialLevel, store.Charge.Initial, store.Discharge.Initial = now.Level, now.Charge, now.Discharge
	}
}

func orderTo(on bool) rm.Commitment {
	if on {
		return rm.On
	}
	return rm.Off
}

// advance moves a state through period t of a dispatch.
func (r *rules) advance(s *state, system *rm.System, d *rm.Dispatch, t int) {
	minutes := timeline.Minutes(system)
	for g := range s.Units {
		now, run, stated := &s.Units[g], &d.Units[g], &r.forecast.Units[g]
		switch {
		case run.On[t] == now.On:
		case run.On[t]:
			*now = unitState{On: true, Hold: stated.MinUp * timeline.Minutes(r.forecast), StoppedFrom: now.StoppedFrom}
		default:
			*now = unitState{Hold: stated.MinDown * timeline.Minutes(r.forecast), StoppedFrom: new(now.Output)}
		}
		if now.Minutes, now.Hold, now.Output = now.Minutes+minutes, max(0, now.Hold-minutes), run.Output(t); now.On {
			curve := system.Units[g].Curve(t)
			now.Output = snap(now.Output, curve.Min(), curve.Max())
		}
	}
	for i := range s.Stores {
		store, run := &system.Storage[i], &d.Storage[i]
		s.Stores[i] = storeState{
			snap(run.Level[t], store.MinLevel.At(t), store.MaxLevel.At(t)),
			snap(run.Charge[t], 0, store.Charge.Max.At(t)), snap(run.Discharge[t], 0, store.Discharge.Max.At(t)),
		}
	}
}

// snap takes the solver's rounding off a value near a bound, so that it cannot bar a move from there.
func snap(x, low, high float64) float64 {
	const rounding = 1e-7
	switch {
	case x < low+rounding:
		return low
	case x > high-rounding:
		return high
	}
	return x
}
