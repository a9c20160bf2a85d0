package referencemodel

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Model says whose equations are solved.
type Model string

const (
	// Documented is the model as its authors describe it.
	Documented Model = "documented"
	// Legacy gives the optimum of the replaced program, modelling defects included, so that published runs reproduce.
	Legacy Model = "legacy"
)

// A Defect names a modelling fault of a replaced program. It is the word given to --fix.
type Defect string

// The defects of AMES V5's psst.
const (
	DefectRampCap      Defect = "ramp-cap"
	DefectInitialOff   Defect = "initial-off"
	DefectLoadSegments Defect = "psl-segments"
	DefectZonalUp      Defect = "zonal-up"
)

// The defects of ReferenceModel.py.
const (
	DefectSwitchRampUnscaled Defect = "R2"
	DefectOffUnitOutput      Defect = "R3"
	DefectIntegerDivision    Defect = "R5"
	DefectFractionalState    Defect = "R6"
	DefectColdStartUnscaled  Defect = "R7"
	DefectStorageRowsAbsent  Defect = "R9"
	DefectStorageUnscaled    Defect = "R10"
	DefectFuelCostTwice      Defect = "R11"
	DefectSingleCostPoint    Defect = "R12"
	DefectChargingPenalised  Defect = "R14"
	DefectFlagsIgnored       Defect = "R16"
)

// DefectAngleBound is the bound of ±π on voltage angles, eq. (7), which both psst and ReferenceModel.py have.
const DefectAngleBound Defect = "angle-bound"

// HasAngleBound reports whether the system's AngleLimit is that of [DefectAngleBound], and not one of the user's own.
func (s *System) HasAngleBound() bool {
	const rounding = 0.01
	return math.Abs(s.AngleLimit-math.Pi) < rounding
}

// The defects of RT-SCED.
const (
	DefectMultipleOutage Defect = "rt-multi-outage"
	DefectSkippedRating  Defect = "rt-skipped-rating"
	DefectRampDownSlack  Defect = "rt-ramp-down"
	DefectUnboundedShed  Defect = "rt-unbounded-shed"
	DefectFreeEnergy     Defect = "rt-free-energy"
	DefectZeroRating     Defect = "rt-zero-rating"
	DefectTapsIgnored    Defect = "rt-taps"
	DefectIsolatedBus    Defect = "rt-isolated-bus"
	DefectInitialFlow    Defect = "rt-initial-flow"
	DefectSharedHeadroom Defect = "rt-shared-headroom"
	DefectAreasApart     Defect = "rt-nested-areas"
	DefectOutageFlow     Defect = "rt-outage-flow"
	DefectBaseFlowgate   Defect = "rt-base-flowgate"
	DefectFallingOffer   Defect = "rt-falling-offer"
	DefectNoHourlyData   Defect = "rt-no-hourly-data"
	DefectOfflineReserve Defect = "rt-offline-reserve"
)

// DefectInfo is one row of the table of defects.
type DefectInfo struct {
	ID      Defect
	Program string
	Effect  string // what happens while the defect is kept
	// InReport marks a defect that the documented model has too, so that only an explicit fix mends it.
	InReport bool
}

// Defects returns the table of all defects that can be kept or mended.
func Defects() []DefectInfo { return slices.Clone(defects) }

var defects = listDefects()

func listDefects() []DefectInfo {
	const psst, pyomo, rtsced = "psst (AMES V5)", "ReferenceModel.py", "RT-SCED"
	return []DefectInfo{
		{ID: DefectRampCap, Program: psst, Effect: "ramp limits above capacity are not capped, which can forbid starts and stops"},
		{ID: DefectInitialOff, Program: psst, Effect: "a unit that must stay off is freed one period early"},
		{ID: DefectLoadSegments, Program: psst, Effect: "a price-sensitive load gets one segment fewer than NS"},
		{ID: DefectZonalUp, Program: psst, Effect: "the zonal up reserve caps a zone's output at its own load"},
		{ID: DefectSwitchRampUnscaled, Program: pyomo, Effect: "start-up and shut-down ramps are not scaled by the period length"},
		{ID: DefectOffUnitOutput, Program: pyomo, Effect: "a unit that is off with a positive initial output is forced on"},
		{ID: DefectIntegerDivision, Program: pyomo, Effect: "what is left of a minimum time at the start is rounded down when the period length is written as an integer"},
		{ID: DefectFractionalState, Program: pyomo, Effect: "an initial state between 0 and 1 counts as off"},
		{ID: DefectColdStartUnscaled, Program: pyomo, Effect: "ColdStartHours counts periods, not hours", InReport: true},
		{ID: DefectStorageRowsAbsent, Program: pyomo, Effect: "storage may charge and discharge at once, and ignores its end point and minimum state of charge"},
		{ID: DefectStorageUnscaled, Program: pyomo, Effect: "the storage balance ignores the period length"},
		{ID: DefectFuelCostTwice, Program: pyomo, Effect: "FuelCost is applied twice to the cost of minimum output"},
		{ID: DefectSingleCostPoint, Program: pyomo, Effect: "a cost curve of one point overcharges below capacity"},
		{ID: DefectChargingPenalised, Program: pyomo, Effect: "charging storage beyond the reserve requirement is penalised", InReport: true},
		{ID: DefectFlagsIgnored, Program: pyomo, Effect: "storage and non-dispatchable generation are modelled without their flags"},
		{ID: DefectMultipleOutage, Program: rtsced, Effect: "an outage of several lines forces each one's end angles equal instead of opening it"},
		{ID: DefectSkippedRating, Program: rtsced, Effect: "each contingency ignores one direction of one branch's emergency rating"},
		{ID: DefectRampDownSlack, Program: rtsced, Effect: "breaking a ramp-down limit is charged and reported per MW/min, not per MW"},
		{ID: DefectUnboundedShed, Program: rtsced, Effect: "after a contingency a load may shed more than its demand"},
		{ID: DefectFreeEnergy, Program: rtsced, Effect: "a unit with no initial output, or with no cost segments, produces at no cost"},
		{ID: DefectZeroRating, Program: rtsced, Effect: "a branch rating of 0 means 0 MW, not unlimited"},
		{ID: DefectTapsIgnored, Program: rtsced, Effect: "a raw file's tap ratios and MVA base are ignored"},
		{ID: DefectIsolatedBus, Program: rtsced, Effect: "equipment at a raw file's isolated buses stays in service"},
		{ID: DefectInitialFlow, Program: rtsced, Effect: "a branch's initial flow ignores its phase shift and status"},
		{ID: DefectSharedHeadroom, Program: rtsced, Effect: "regulation and the other reserves count the same headroom twice"},
		{ID: DefectAreasApart, Program: rtsced, Effect: "units of a sub-area do not count toward the system's reserves"},
		{ID: DefectOutageFlow, Program: rtsced, Effect: "a flowgate's flow after an outage leaves out what the lost branches carried"},
		{ID: DefectBaseFlowgate, Program: rtsced, Effect: "base-case flowgates are looked up by row number, and mistaken after a contingency of several lines"},
		{ID: DefectFallingOffer, Program: rtsced, Effect: "a sloped block with a falling price is dropped from its offer"},
		{ID: DefectNoHourlyData, Program: rtsced, Effect: "a unit with no hourly data counts as qualified for reserves"},
		{ID: DefectOfflineReserve, Program: rtsced, Effect: "a fast-start unit that is off may give 100 times its capacity as primary reserve"},
		{ID: DefectAngleBound, Program: psst + " and " + pyomo, Effect: "voltage angles are held within ±π, which caps flows that the lines could carry", InReport: true},
	}
}

// Info returns the defect's row of the table, and whether it has one.
func (d Defect) Info() (DefectInfo, bool) {
	for _, info := range defects {
		if strings.EqualFold(string(info.ID), string(d)) {
			return info, true
		}
	}
	return DefectInfo{}, false
}

// Keeps reports whether the model, with the given fixes, has the defect.
func (m Model) Keeps(d Defect, fixes []Defect) bool {
	if slices.Contains(fixes, d) {
		return false
	}
	info, _ := d.Info()
	return m == Legacy || info.InReport
}

// ParseDefect returns the defect with the given name, in upper or lower case.
func ParseDefect(name string) (Defect, error) {
	if info, ok := Defect(strings.TrimSpace(name)).Info(); ok {
		return info.ID, nil
	}
	var known []string
	for _, info := range Defects() {
		known = append(known, string(info.ID))
	}
	return "", fmt.Errorf("no defect is called %q; choose from %s", name, strings.Join(known, ", "))
}

// ParseFixes is like [ParseDefect], and takes "all" for every defect.
func ParseFixes(name string) ([]Defect, error) {
	if !strings.EqualFold(strings.TrimSpace(name), "all") {
		defect, err := ParseDefect(name)
		if err != nil {
			return nil, fmt.Errorf("%w, or all", err)
		}
		return []Defect{defect}, nil
	}
	var all []Defect
	for _, info := range Defects() {
		all = append(all, info.ID)
	}
	return all, nil
}
