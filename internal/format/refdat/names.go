package refdat

import (
	"math"
	"sync"
)

const (
	defaultPieces = 2
	impedance     = "Impedence" //nolint:misspell // Prescient spells it so.
	blockPoints   = "PowerGenerationPiecewisePoints"
	blockValues   = "PowerGenerationPiecewiseValues"
)

// names returns the one table of what a file may hold: the report's Table 1, ReferenceModel.py's further names, and
// those of the Prescient dialect. A number's row gives its index, dialects, range, default and field. A series is
// indexed by period too, and defaults to 0. Sets and other parameters give their number of subscripts.
var names = sync.OnceValue(func() []name {
	required := math.NaN()
	return []name{
		// Time, penalties and switches
		param("NumTimePeriods", 0, inAll),
		number("TimePeriodLength", scalar, inAll, positive, 1, func(d *Data, _ int) *float64 { return &d.PeriodHours }),
		number("LoadMismatchPenalty", scalar, inECA, nonNegative, 1e6, func(d *Data, _ int) *float64 { return &d.MismatchPenalty }),
		param("NumGeneratorCostCurvePieces", 0, inAll),
		param("StorageFlag", 0, inReport),
		param("NDGFlag", 0, inReport),
		set("StageSet", 0, inAll),
		set("CommitmentTimeInStage", 1, inAll),
		set("GenerationTimeInStage", 1, inAll),

		// The grid, demand and reserves
		set("Buses", 0, inAll),
		set("TransmissionLines", 0, inAll),
		param("NumTransmissionLines", 0, inAll),
		param("BusFrom", 1, inAll),
		param("BusTo", 1, inAll),
		number("ThermalLimit", byLine, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Lines[i].Limit }),
		number("Reactance", byLine, inECA, anyNumber, required, func(d *Data, i int) *float64 { return &d.Lines[i].Reactance }),
		series("Demand", byBus, inAll, anyNumber, func(d *Data, i int) *[]float64 { return &d.Buses[i].Demand }),
		series("ReserveRequirement", scalar, inAll, nonNegative, func(d *Data, _ int) *[]float64 { return &d.Reserve }),
		set("ReserveZones", 0, inReport|inPrescient),
		param("ReserveZoneLocation", 1, inReport|inPrescient),
		series("ZonalReserveRequirement", byZone, inReport|inPrescient, nonNegative, func(d *Data, i int) *[]float64 { return &d.Zones[i].Reserve }),

		// Dispatchable generators
		set("ThermalGenerators", 0, inAll),
		set("ThermalGeneratorsAtBus", 1, inAll),
		set("QuickStartGenerators", 0, inAll),
		number("PowerGeneratedT0", byUnit, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Units[i].InitialOutput }),
		number("UnitOnT0State", byUnit, inAll, nonZero, required, func(d *Data, i int) *float64 { return &d.Units[i].InitialState }),
		number("MinimumPowerOutput", byUnit, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Units[i].Min }),
		number("MaximumPowerOutput", byUnit, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Units[i].Max }),
		number("MinimumUpTime", byUnit, inAll, whole, 0, func(d *Data, i int) *float64 { return &d.Units[i].MinUp }),
		number("MinimumDownTime", byUnit, inAll, whole, 0, func(d *Data, i int) *float64 { return &d.Units[i].MinDown }),
		number("NominalRampUpLimit", byUnit, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Units[i].RampUp }),
		number("NominalRampDownLimit", byUnit, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Units[i].RampDown }),
		number("StartupRampLimit", byUnit, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Units[i].StartupRamp }),
		number("ShutdownRampLimit", byUnit, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Units[i].ShutdownRamp }),
		number("ColdStartCost", byUnit, inECA, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Units[i].ColdStartCost }),
		number("HotStartCost", byUnit, inECA, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Units[i].HotStartCost }),
		number("ColdStartHours", byUnit, inECA, whole, 0, func(d *Data, i int) *float64 { return &d.Units[i].ColdStartHours }),
		number("ShutdownCostCoefficient", byUnit, inECA, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Units[i].ShutdownCost }),
		number("ProductionCostA0", byUnit, inECA, anyNumber, 10, func(d *Data, i int) *float64 { return &d.Units[i].A0 }),
		number("ProductionCostA1", byUnit, inAll, anyNumber, 0, func(d *Data, i int) *float64 { return &d.Units[i].A1 }),
		number("ProductionCostA2", byUnit, inAll, anyNumber, 0, func(d *Data, i int) *float64 { return &d.Units[i].A2 }),
		number("FuelCost", byUnit, inAll, nonNegative, 1, func(d *Data, i int) *float64 { return &d.Units[i].FuelCost }),
		param("UnitOnT0", 1, inAll),
		set("CostPiecewisePoints", 1, inAll),
		set("CostPiecewiseValues", 1, inAll),
		set(blockPoints, 1, inReport),
		set(blockValues, 1, inReport),

		// Non-dispatchable generators
		set("NondispatchableGenerators", 0, inAll),
		set("NondispatchableGeneratorsAtBus", 1, inAll),
		series("MinNondispatchablePower", byRenewable, inAll, nonNegative, func(d *Data, i int) *[]float64 { return &d.Renewables[i].Min }),
		series("MaxNondispatchablePower", byRenewable, inAll, nonNegative, func(d *Data, i int) *[]float64 { return &d.Renewables[i].Max }),

		// Storage
		set("Storage", 0, inAll),
		set("StorageAtBus", 1, inAll),
		number("MinimumPowerInputStorage", byStore, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Storage[i].Input.Min }),
		number("MaximumPowerInputStorage", byStore, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Storage[i].Input.Max }),
		number("NominalRampUpLimitStorageInput", byStore, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Storage[i].Input.RampUp }),
		number("NominalRampDownLimitStorageInput", byStore, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Storage[i].Input.RampDown }),
		number("StoragePowerInputOnT0", byStore, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Storage[i].Input.Initial }),
		number("MinimumPowerOutputStorage", byStore, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Storage[i].Output.Min }),
		number("MaximumPowerOutputStorage", byStore, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Storage[i].Output.Max }),
		number("NominalRampUpLimitStorageOutput", byStore, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Storage[i].Output.RampUp }),
		number("NominalRampDownLimitStorageOutput", byStore, inAll, nonNegative, required, func(d *Data, i int) *float64 { return &d.Storage[i].Output.RampDown }),
		number("StoragePowerOutputOnT0", byStore, inAll, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Storage[i].Output.Initial }),
		number("MaximumEnergyStorage", byStore, inAll, positive, 0, func(d *Data, i int) *float64 { return &d.Storage[i].Energy }),
		number("MinimumSocStorage", byStore, inAll, fraction, 0, func(d *Data, i int) *float64 { return &d.Storage[i].MinCharge }),
		number("StorageSocOnT0", byStore, inAll, fraction, 0.5, func(d *Data, i int) *float64 { return &d.Storage[i].InitialCharge }),
		number("EndPointSocStorage", byStore, inAll, fraction, 0.5, func(d *Data, i int) *float64 { return &d.Storage[i].FinalCharge }),
		number("EfficiencyEnergyStorage", byStore, inECA, efficiency, 1, func(d *Data, i int) *float64 { return &d.Storage[i].Efficiency }),

		// What the Prescient dialect adds, or gives another default
		number("LoadMismatchPenalty", scalar, inPrescient, nonNegative, 1e4, func(d *Data, _ int) *float64 { return &d.MismatchPenalty }),
		number("ReserveShortfallPenalty", scalar, inPrescient, nonNegative, 1e3, func(d *Data, _ int) *float64 { return &d.ShortfallPenalty }),
		number(impedance, byLine, inPrescient, positive, required, func(d *Data, i int) *float64 { return &d.Lines[i].Reactance }),
		number("ProductionCostA0", byUnit, inPrescient, anyNumber, 0, func(d *Data, i int) *float64 { return &d.Units[i].A0 }),
		number("ShutdownFixedCost", byUnit, inPrescient, nonNegative, 0, func(d *Data, i int) *float64 { return &d.Units[i].ShutdownCost }),
		number("InputEfficiencyEnergy", byStore, inPrescient, efficiency, 1, func(d *Data, i int) *float64 { return &d.Storage[i].Efficiency }),
		number("OutputEfficiencyEnergy", byStore, inPrescient, efficiency, 1, func(d *Data, i int) *float64 { return &d.Storage[i].OutputEfficiency }),
		number("RetentionRate", byStore, inPrescient, fraction, 1, func(d *Data, i int) *float64 { return &d.Storage[i].Retention }),
		set("StartupLags", 1, inPrescient),
		set("StartupCosts", 1, inPrescient),
		set("Zones", 0, inPrescient),
		param("MustRun", 1, inPrescient),
		param("TimePeriodLengthHours", 0, inPrescient),
		param("TimePeriodLengthMinutes", 0, inPrescient),
		param("InitialTime", 0, inPrescient),
		param("ReserveFactor", 0, inPrescient),
		param("BusZone", 1, inPrescient),
		param("LoadCoefficient", 1, inPrescient),
		param("DemandPerZone", 2, inPrescient),

		// What Egret reads from that dialect and does not use
		param("ThermalGeneratorType", 1, inPrescient),
		param("NondispatchableGeneratorType", 1, inPrescient),
		param("QuickStart", 1, inPrescient),
		param("MinimumProductionCost", 1, inPrescient),
		param("BusKV", 1, inPrescient),
		param("FailureProbability", 1, inPrescient),
		param("GeneratorForcedOutage", 2, inPrescient),
		param("PiecewiseType", 0, inPrescient),
	}
})
