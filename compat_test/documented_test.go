package compat_test

import (
	"path/filepath"
	"strings"
	"testing"
)

// A derivedCase is an example from testcases/reference-model with further statements, which replace its values.
// day.dat has demands of 50 and 150 MW, Cheap at 10 $/MWh and Dear at 30 $/MWh with 100 MW each, and a penalty of 1,000.
type derivedCase struct {
	name, base, more, flags string
	want                    float64
	warning                 string
}

const (
	dearIsOff   = "param UnitOnT0State := Dear -1 ;"
	halfHours   = "param TimePeriodLength := 0.5 ;"
	startsEmpty = "param: StorageSocOnT0 EndPointSocStorage := Battery 0 0 ;"
	hotStarts   = dearIsOff + "param: ProductionCostA0 HotStartCost ColdStartCost := Dear 1000 50 500 ;"
	quadratic   = "param ProductionCostA2 := Cheap 0.1 ;"
	fourPeriods = "param NumTimePeriods := 4 ; param Demand := Town 1 150 Town 2 50 Town 3 50 Town 4 50 ;" +
		"param TimePeriodLength := 2 ; param: MinimumUpTime ProductionCostA0 := Dear 5 100 ;" + dearIsOff
	burnsSurplus = "param Demand := Town 2 50 ; param: MinimumPowerOutput PowerGeneratedT0 MinimumUpTime := Cheap 60 60 5 ;" +
		"param: StorageSocOnT0 EndPointSocStorage EfficiencyEnergyStorage := Battery 1 1 0.5 ;"
)

func derivedCases() []derivedCase {
	return []derivedCase{
		// 50·10, then 100·10 + 50·30.
		{name: "plain", base: "day", want: 3000},
		// ProductionCostA0 is 10 by default: a third unit that must stay on adds 2·10.
		{name: "defaults", base: "day", want: 3020, more: `set ThermalGenerators := Cheap Dear Idle ; set ThermalGeneratorsAtBus[Town] := Cheap Dear Idle ;
			param: UnitOnT0State PowerGeneratedT0 MinimumUpTime NominalRampUpLimit NominalRampDownLimit StartupRampLimit ShutdownRampLimit := Idle 1 0 3 1 1 1 1 ;`},
		// Only 200 MW can be available against 150 + 80: 30 short, at 1,000.
		{name: "reserve slack", base: "day", more: "param ReserveRequirement := 2 80 ;", want: 33000},

		// 90·10, then 100·10 + 20·30.
		{name: "storage", base: "storage", want: 2500},
		{name: "storage switched off", base: "storage", more: "param StorageFlag := 0 ;", want: 3000, warning: "StorageFlag is 0"},
		// The peak comes first. From 50 MWh down to 30 spares 20·30, and to refill costs 20/0.75·10.
		{name: "least charge", base: "storage", more: "param Demand := Town 1 150 Town 2 50 ; param MinimumSocStorage := Battery 0.3 ;", want: 3000 - 600 + 800.0/3},
		// To end at 80 MWh, the 30 MWh that 40 MW of charging gives must stay in the store: 40·10 more.
		{name: "end point", base: "storage", more: "param EndPointSocStorage := Battery 0.8 ;", want: 3400},
		// Discharge can rise by only 10 MW, which spares 10·30 and costs 10/0.75·10.
		{name: "storage ramp", base: "storage", more: "param NominalRampUpLimitStorageOutput := Battery 10 ;", want: 3000 - 300 + 400.0/3},
		// The least charge, 40 MW, would put 30 MWh in a store of 20, so the store is idle.
		{name: "least input", base: "storage", more: startsEmpty + "param: MinimumPowerInputStorage MaximumEnergyStorage := Battery 40 20 ;", want: 3000},
		// 10 MWh is 20 MW for half an hour, and takes 20/0.75 MW to fill.
		{name: "storage in half hours", base: "storage", more: startsEmpty + halfHours + "param MaximumEnergyStorage := Battery 10 ;", want: (3000 - 600 + 800.0/3) / 2},
		// Cheap must give 60 MW against 50, twice. A full store can take 10 MW in hour 2 only after giving 5 MW in hour 1,
		// so 15 MW is dumped. Under R9 it burns all, by charging at 20 MW while it discharges at 10.
		{name: "no charge while discharging", base: "storage", more: burnsSurplus, want: 1200 + 15000},
		{name: "charge while discharging", base: "storage", more: burnsSurplus, flags: "--model legacy", want: 1200},
		// With no reserve, eq. (41) charges 1,000 for each MW stored, unless that is mended.
		{name: "charging penalised", base: "storage", more: "param ReserveRequirement := 1 0 2 0 ;", want: 3000},
		{name: "charging mended", base: "storage", more: "param ReserveRequirement := 1 0 2 0 ;", flags: "--fix R14", want: 2500},

		// 20·10, then 80·10 + 40·30.
		{name: "wind and zones", base: "wind-and-zones", want: 2200},
		// 50·10, then 80·10 + 70·30.
		{name: "wind switched off", base: "wind-and-zones", more: "param NDGFlag := 0 ;", want: 3400, warning: "NDGFlag is 0"},
		{name: "the report's names under legacy", base: "wind-and-zones", more: "param NDGFlag := 0 ;", flags: "--model legacy", want: 3400},
		// With no system reserve, eq. (41) takes the zone's 20 MW for an excess. To shed 20 MW costs as much, and spares Dear 600.
		{name: "zonal excess", base: "wind-and-zones", more: "param ReserveRequirement := 2 0 ;", want: 2200 + 20000 - 600, warning: "raise that"},
		// A fixed forecast of 70 MW leaves a surplus of 20, which eqs. (14) and (41) both charge for. Hour 2 is as before.
		{name: "fixed forecast", base: "wind-and-zones", more: "param: MinNondispatchablePower MaxNondispatchablePower := Wind 1 70 70 ;", want: 40000 + 2000},

		// Cheap costs 750 at 50 MW and 2,000 at 100. One piece makes the former 1,000.
		{name: "two pieces", base: "day", more: quadratic, want: 750 + 3500},
		{name: "one piece", base: "day", more: quadratic + "param NumGeneratorCostCurvePieces := 1 ;", want: 1000 + 3500},
		// Blocks of 10 and 40 $/MWh, which meet at 40 MW: 400 + 10·30, then 400 + 10·40 + 100·30.
		{name: "blocks", base: "day", want: 700 + 3800, more: "set PowerGenerationPiecewisePoints[Cheap] := 40 ; set PowerGenerationPiecewiseValues[Cheap] := 400 2800 ;"},
		{name: "blocks as parameters", base: "day", want: 700 + 3800, more: "param: PowerGenerationPiecewisePoints PowerGenerationPiecewiseValues := Cheap 2 100 2800 Cheap 1 40 400 ;"},
		// 40 $/MWh and then 2. Dear serves hour 1 for 1,500, where the convex hull would promise 1,050. Then 2,100 + 1,500.
		{name: "non-convex", base: "day", want: 1500 + 3600, more: "set PowerGenerationPiecewisePoints[Cheap] := 0 50 100 ; set PowerGenerationPiecewiseValues[Cheap] := 0 2000 2100 ;"},
		// Dear costs half of 100 + 30p, and only in hour 2. Under R11 it costs 50 + (50 + 30p)/2, and 50/2 while off.
		{name: "fuel cost", base: "day", more: "param: ProductionCostA0 FuelCost := Dear 100 0.5 ;", want: 1500 + 800},
		{name: "fuel cost twice", base: "day", more: "param: ProductionCostA0 FuelCost := Dear 100 0.5 ;", flags: "--model legacy", want: 1500 + 825 + 25},
		// One point is a price of 30 $/MWh. Under R12 Dear pays 600 for its minimum, and 24 $/MWh from 0.
		{name: "one cost point", base: "day", more: onePoint, want: 3000},
		{name: "one cost point overcharged", base: "day", more: onePoint, flags: "--model legacy", want: 1500 + 600 + 1200},

		// Energy costs 2·(2500 + 3·500). Five hours are 2.5 periods, so Dear stays on for 3 at 200 each.
		{name: "halves round up", base: "day", more: fourPeriods, want: 8000 + 600},
		// After an hour on, 5 of its 6 hours are left: 3 periods again, but 2 under R5.
		{name: "initial time rounds up", base: "day", more: fourPeriods + hourOn, want: 8000 + 600},
		{name: "integer division", base: "day", more: fourPeriods + hourOn, flags: "--model legacy", want: 8000 + 400},
		// A start reaches 30 MW in half an hour, so Dear starts a period early and pays 50 twice. Under R2 it reaches 60.
		{name: "scaled start-up ramp", base: "day", more: slowStart, want: 1500 + 100},
		{name: "unscaled start-up ramp", base: "day", more: slowStart, flags: "--model legacy", want: 1500 + 50},
		// Dear starts in hour 2, after 2 hours off, and pays 1,000 to be on. That is hot before 3 hours, and cold from 2.
		{name: "hot start", base: "day", more: hotStarts + "param ColdStartHours := Dear 3 ;", want: 4000 + 50},
		{name: "cold start", base: "day", more: hotStarts + "param ColdStartHours := Dear 2 ;", want: 4000 + 500},
		// In half hours it starts after 1.5 hours off, which is hot, but eqs. (26)-(28) count 2 periods.
		{name: "cold by periods", base: "day", more: hotStarts + halfHours + "param ColdStartHours := Dear 2 ;", want: 2000 + 500},
		{name: "hot by hours", base: "day", more: hotStarts + halfHours + "param ColdStartHours := Dear 2 ;", flags: "--fix R7", want: 2000 + 50},
		// Half an hour on counts as on, and Dear stays on for nothing. Under R6 it is off, and pays for a start.
		{name: "short state", base: "day", more: shortState, want: 3000},
		{name: "short state as off", base: "day", more: shortState, flags: "--model legacy", want: 3500},
	}
}

const (
	onePoint   = dearIsOff + "param MinimumPowerOutput := Dear 20 ; set CostPiecewisePoints[Dear] := 100 ; set CostPiecewiseValues[Dear] := 3000 ;"
	slowStart  = dearIsOff + halfHours + "param: StartupRampLimit ProductionCostA0 := Dear 60 100 ;"
	hourOn     = "param: UnitOnT0State MinimumUpTime := Dear 1 6 ;"
	shortState = "param: UnitOnT0State ColdStartCost := Dear 0.5 500 ;"
)

func TestDerivedOptima(t *testing.T) {
	dir := scratchCopy(t, filepath.Join("..", "testcases", "reference-model"))
	for _, c := range derivedCases() {
		t.Run(c.name, func(t *testing.T) {
			path := filepath.Join(dir, "case.dat")
			writeText(t, path, readText(t, dir, c.base+".dat")+c.more)
			answer := solveModel(t, append(strings.Fields(c.flags), path)...)
			if !within(answer.Objective, c.want, 1e-9) {
				t.Errorf("objective %v, want %v", answer.Objective, c.want)
			}
			if !strings.Contains(strings.Join(answer.Warnings, "\n"), c.warning) {
				t.Errorf("warnings %q, want %q", answer.Warnings, c.warning)
			}
		})
	}
}

// Each file's header derives its optimum.
func TestScenarioAndPrescientExamples(t *testing.T) {
	for path, want := range map[string]float64{"two-stage": 1100, "two-stage/ScenarioStructure.dat": 1100, "prescient/day.dat": 2650} {
		if got := solveModel(t, filepath.Join("..", "testcases", path)).Objective; !within(got, want, 1e-9) {
			t.Errorf("%s: objective %v, want %v", path, got, want)
		}
	}
}
