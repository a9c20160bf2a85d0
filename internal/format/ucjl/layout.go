package ucjl

import (
	"encoding/json"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
)

// instanceJSON is the layout of version 0.4, as it is written.
type instanceJSON struct {
	Parameters    parametersJSON                  `json:"Parameters"`
	Buses         jsonfile.Named[busJSON]         `json:"Buses"`
	Generators    jsonfile.Named[generatorJSON]   `json:"Generators"`
	Lines         jsonfile.Named[lineJSON]        `json:"Transmission lines,omitempty"`
	Contingencies jsonfile.Named[contingencyJSON] `json:"Contingencies,omitempty"`
	Loads         jsonfile.Named[loadJSON]        `json:"Price-sensitive loads,omitempty"`
	Storage       jsonfile.Named[storageJSON]     `json:"Storage units,omitempty"`
	Reserves      jsonfile.Named[reserveJSON]     `json:"Reserves,omitempty"`
}

// A varying is written as one value if it is the same in all periods, and as a list otherwise.
type varying[T comparable] []T

func (v varying[T]) MarshalJSON() ([]byte, error) {
	if len(v) > 0 && !slices.ContainsFunc(v, func(x T) bool { return x != v[0] }) {
		return json.Marshal(v[0])
	}
	return json.Marshal([]T(v))
}

type numbers = varying[float64]

type parametersJSON struct {
	Version        string  `json:"Version"`
	Hours          int     `json:"Time horizon (h),omitempty"`
	Minutes        int     `json:"Time horizon (min),omitempty"`
	Step           int     `json:"Time step (min)"`
	BalancePenalty numbers `json:"Power balance penalty ($/MW)"`
	Name           string  `json:"Scenario name,omitempty"`
	Weight         float64 `json:"Scenario weight,omitempty"`
}

type busJSON struct {
	Load numbers `json:"Load (MW)"`
}

type generatorJSON struct {
	Bus  string `json:"Bus"`
	Type string `json:"Type"`
	*thermalJSON
	*profiledJSON
}

type thermalJSON struct {
	Powers        []numbers `json:"Production cost curve (MW)"`
	Costs         []numbers `json:"Production cost curve ($)"`
	StartupDelays []float64 `json:"Startup delays (h)"`
	StartupCosts  []float64 `json:"Startup costs ($)"`
	MinUp         float64   `json:"Minimum uptime (h)"`
	MinDown       float64   `json:"Minimum downtime (h)"`
	RampUp        float64   `json:"Ramp up limit (MW)"`
	RampDown      float64   `json:"Ramp down limit (MW)"`
	StartupRamp   float64   `json:"Startup limit (MW)"`
	ShutdownRamp  float64   `json:"Shutdown limit (MW)"`
	InitialStatus float64   `json:"Initial status (h)"`
	InitialPower  float64   `json:"Initial power (MW)"`
	MustRun       bool      `json:"Must run?,omitempty"`
	Commitment    []*bool   `json:"Commitment status,omitempty"`
	Reserves      []string  `json:"Reserve eligibility,omitempty"`
}

type profiledJSON struct {
	Min  numbers `json:"Minimum power (MW)"`
	Max  numbers `json:"Maximum power (MW)"`
	Cost numbers `json:"Cost ($/MW)"`
}

type lineJSON struct {
	From           string  `json:"Source bus"`
	To             string  `json:"Target bus"`
	Susceptance    float64 `json:"Susceptance (S)"`
	Limit          numbers `json:"Normal flow limit (MW),omitempty"`
	EmergencyLimit numbers `json:"Emergency flow limit (MW),omitempty"`
	Penalty        numbers `json:"Flow limit penalty ($/MW),omitempty"`
}

type contingencyJSON struct {
	Lines []string `json:"Affected lines"`
}

type loadJSON struct {
	Bus     string  `json:"Bus"`
	Demand  numbers `json:"Demand (MW)"`
	Revenue numbers `json:"Revenue ($/MW)"`
}

type storageJSON struct {
	Bus                 string        `json:"Bus"`
	MinLevel            numbers       `json:"Minimum level (MWh)"`
	MaxLevel            numbers       `json:"Maximum level (MWh)"`
	Simultaneous        varying[bool] `json:"Allow simultaneous charging and discharging"`
	ChargeCost          numbers       `json:"Charge cost ($/MW)"`
	DischargeCost       numbers       `json:"Discharge cost ($/MW)"`
	ChargeEfficiency    numbers       `json:"Charge efficiency"`
	DischargeEfficiency numbers       `json:"Discharge efficiency"`
	Loss                numbers       `json:"Loss factor"`
	MinCharge           numbers       `json:"Minimum charge rate (MW)"`
	MaxCharge           numbers       `json:"Maximum charge rate (MW)"`
	MinDischarge        numbers       `json:"Minimum discharge rate (MW)"`
	MaxDischarge        numbers       `json:"Maximum discharge rate (MW)"`
	InitialLevel        float64       `json:"Initial level (MWh)"`
	FinalMin            *float64      `json:"Last period minimum level (MWh),omitempty"`
	FinalMax            *float64      `json:"Last period maximum level (MWh),omitempty"`
}

type reserveJSON struct {
	Type    string   `json:"Type"`
	Amount  numbers  `json:"Amount (MW)"`
	Penalty *float64 `json:"Shortfall penalty ($/MW),omitempty"`
}
