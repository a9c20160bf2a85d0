package refdat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/referencemodel"
)

// base is one line long, so that what a test adds starts on line 2.
const base = `param NumTimePeriods := 2; set Buses := B1 B2; set ThermalGenerators := Gen; set ThermalGeneratorsAtBus[B1] := Gen; ` +
	`param: MaximumPowerOutput UnitOnT0State PowerGeneratedT0 NominalRampUpLimit NominalRampDownLimit StartupRampLimit ShutdownRampLimit := Gen 100 1 50 9 9 60 60;` + "\n"

const store = `param StorageFlag := 1; set Storage := S; set StorageAtBus[B1] := S; param MaximumEnergyStorage := S 1; param: NominalRampUpLimitStorageInput ` +
	`NominalRampDownLimitStorageInput NominalRampUpLimitStorageOutput NominalRampDownLimitStorageOutput := S 1 1 1 1;` + "\n"

func faults() map[string]string {
	return map[string]string{
		"param MinimumUptime := Gen 2;":                        "2:7: |did you mean MinimumUpTime?",
		"set ThermalGeneratorAtBus[B2] := ;":                   "2:5: |did you mean ThermalGeneratorsAtBus?",
		"param: MinimumUpTime MinimumDownTime := Gem 1 1;":     `2:41: MinimumUpTime names "Gem", which is not in ThermalGenerators; did you mean Gen?`,
		"param Demand := B1 3 5 B1 4 5;":                       "2:20: Demand names period 3, but periods run from 1 to NumTimePeriods, which is 2",
		"param Demand := B1 1 NaN;":                            `2:22: Demand must be a number, not "NaN"`,
		"param Demand := B1 1 1e300;":                          "2:22: Demand[B1,1] is 1e+300, but must be at most 1e15",
		"param ReserveRequirement := 1 0 2 -1;":                "2:35: ReserveRequirement[2] is -1, but must be 0 or more",
		"param MinimumPowerOutput := Gen 120;":                 "MaximumPowerOutput[Gen] is 100, below MinimumPowerOutput 120",
		"param MinimumPowerOutput := Gen 60;":                  "PowerGeneratedT0[Gen] is 50, below MinimumPowerOutput 60",
		"param PowerGeneratedT0 := Gen 101;":                   "2:31: PowerGeneratedT0[Gen] is 101, above",
		"param UnitOnT0State := Gen 0;":                        "2:28: UnitOnT0State[Gen] is 0",
		"param UnitOnT0 := Gen 0;":                             "2:23: UnitOnT0[Gen] is 0, which contradicts",
		"param MinimumUpTime := Gen 1.5;":                      "2:28: MinimumUpTime[Gen] is 1.5, but must be a whole number",
		"param: ColdStartHours HotStartCost := Gen 2 5;":       "2:45: HotStartCost[Gen] is 5, above ColdStartCost 0",
		"param TimePeriodLength := 0;":                         "2:27: TimePeriodLength is 0, but must be above 0",
		"param NumTimePeriods := 999999999;":                   "2:25: NumTimePeriods must be a whole number from 1 to",
		"param StorageFlag := 2;":                              "2:22: StorageFlag must be 0 or 1",
		"set ThermalGeneratorsAtBus[B1] := ;":                  "Gen is at no bus",
		"set ThermalGeneratorsAtBus[B2] := Gen;":               "2:35: Gen is placed at both B1 and B2",
		`set Buses := B1 1 "1";`:                               `2:19: Buses has two members that are both written "1"`,
		"param ThermalLimit := 1 5;":                           "2:23: |NumTransmissionLines, which is 0",
		"set CommitmentTimeInStage[First] := 1;":               `CommitmentTimeInStage names "First", which is not in StageSet`,
		"param ReserveZoneLocation := Gen Z;":                  `2:34: ReserveZoneLocation names "Z", which is not in ReserveZones`,
		"param MustRun := Gen 1; param HotStartCost := Gen 1;": "2:7: MustRun is a name of Prescient's model, but HotStartCost (line 2)",

		"param NumTransmissionLines := 1; param: BusFrom BusTo ThermalLimit := 1 B1 B2 5;":             "Reactance is missing",
		"param NumTransmissionLines := 1; param: BusFrom BusTo ThermalLimit Reactance := 1 B1 B1 5 1;": "BusTo[1] is B1, the same as BusFrom",
		"set CostPiecewisePoints[Gen] := 0 100; set CostPiecewiseValues[Gen] := 1;":                    "2:72: CostPiecewiseValues[Gen] has 1 values for the 2",
		"set CostPiecewisePoints[Gen] := 100 0; set CostPiecewiseValues[Gen] := 1 2;":                  "2:33: CostPiecewisePoints[Gen] must rise",
		"set CostPiecewisePoints[Gen] := 0 10 20; set CostPiecewiseValues[Gen] := 0 9 10;":             "ends at 20, below MaximumPowerOutput 100",
		"set StartupLags[Gen] := 1 2; set StartupCosts[Gen] := 5 4;":                                   "StartupCosts[Gen] must rise",

		"param NDGFlag := 1; set NondispatchableGeneratorsAtBus[B1] := W; param MinNondispatchablePower := W 2 3;": "MinNondispatchablePower[W,2] is 3, above",
		store + "param EfficiencyEnergyStorage := S 85;":                                                           "3:36: EfficiencyEnergyStorage[S] is 85, but must be a fraction",
		store + "param MinimumSocStorage := S 0.6;":                                                                "EndPointSocStorage[S] is 0.5, below MinimumSocStorage 0.6",
	}
}

// Each fault gives one message, of which | marks a gap.
func TestFaultsArePlacedAndExplained(t *testing.T) {
	for more, want := range faults() {
		_, err := readText(base+more, Options{})
		for part := range strings.SplitSeq(want, "|") {
			if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
				t.Errorf("%s\n got: %v\nwant: %s", more, err, want)
			}
		}
	}
}

func TestOneRunShowsEveryFault(t *testing.T) {
	_, err := readText(base+"param Demand := B3 1 5;\nparam ColdStartCost := Gen -1;\nparam PowerGeneratedT0 := Gen 200;", Options{})
	if err == nil || strings.Count(err.Error(), "\n") != 2 {
		t.Errorf("got %v, want three faults", err)
	}
}

func TestOddDataGetsAWarning(t *testing.T) {
	for more, want := range map[string]string{
		"param UnitOnT0State := Gen -1;":                                                               "PowerGeneratedT0[Gen] is 50, but the unit is off, so 0 is used",
		"param NominalRampUpLimit := Gen 0;":                                                           "the output cannot rise",
		"param: MinimumPowerOutput StartupRampLimit := Gen 50 40;":                                     "can never start",
		"param: MinimumPowerOutput ShutdownRampLimit := Gen 50 40;":                                    "can never stop",
		"set Storage := S;":                                                                            "StorageFlag is 0 by default",
		"set NondispatchableGenerators := W;":                                                          "NDGFlag is 0 by default",
		"set StageSet := A; set CommitmentTimeInStage[A] := 1 2;":                                      "GenerationTimeInStage list no period",
		"param MustRun := Gen 1;":                                                                      "read as Prescient's",
		"namespace hot { param Demand := B1 1 5; }":                                                    "inside namespaces is not used",
		"set CostPiecewisePoints[Gen] := 9 100; set CostPiecewiseValues[Gen] := 1 6;":                  "any lower output costs as much",
		"param NumTransmissionLines := 1; param: BusFrom BusTo ThermalLimit Reactance := 1 B1 B2 5 0;": "carries nothing",
	} {
		c, err := readText(base+more, Options{})
		if err != nil || !strings.Contains(strings.Join(c.Warnings, "\n"), want) {
			t.Errorf("%s\n got: %v %v\nwant: %s", more, c, err, want)
		}
	}
}

func TestRoundedInitialOutputIsAccepted(t *testing.T) {
	c, err := readText(base+"param PowerGeneratedT0 := Gen 100,00001;", Options{})
	if err != nil || c.System().Units[0].Initial.Output != 100 {
		t.Errorf("got %v, %v", c, err)
	}
}

func TestPiecesAndExactCosts(t *testing.T) {
	options := Options{ReadOptions: referencemodel.ReadOptions{Pieces: 5, ExactCosts: true}}
	c, err := readText(base+"param: MinimumPowerOutput ProductionCostA1 ProductionCostA2 FuelCost := Gen 50 3 0.1 2; param TimePeriodLength := 2;", options)
	if err != nil {
		t.Fatal(err)
	}
	// At 75 MW, two hours of fuel at 2 cost 4·(10 + 225 + 562.5).
	curve := c.System().Units[0].Curve(0)
	if len(curve.Points) != 6 || !c.System().ExactCosts || !near(curve.Base+curve.Exact.At(75), 3190) {
		t.Errorf("got %+v", curve)
	}
}

func TestScenarioFaults(t *testing.T) {
	const structure = `set Stages := One Two; set Nodes := R L1 L2; param NodeStage := R One L1 Two L2 Two; set Scenarios := A B;
		param ScenarioLeafNode := A L1 B L2; param ConditionalProbability := R 1 L1 0.5 L2 0.5;` + "\n"
	for _, c := range []struct{ structure, second, want string }{
		{"set Stages := One Two Three;", "", "two-stage problems only"},
		{"set StageVariables[One] := UnitOn[*,*] PowerGenerated[*,*];", "", "the first stage has PowerGenerated"},
		{"param ConditionalProbability := L2 0.4;", "", "add up to 0.9"},
		{"param ScenarioLeafNode := B L1;", "", "a leaf of this scenario alone"},
		{"set Scenarios := A C; param ScenarioLeafNode := C L2;", "", "3:20: the data of C cannot be read"},
		{"", "param NumTimePeriods := 3;", "must agree"},
		{"", "param MinimumUpTime := Gen 3;", "B.dat:2:28: MinimumUpTime[Gen] is 3, but 0 in"},
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{StructureFile: structure + c.structure, "A.dat": base, "B.dat": base + c.second} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		files, err := ReadFiles(dir)
		if err == nil {
			_, err = Read(Options{}, files...)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

// Whatever is accepted must be a system that the solver takes.
func FuzzRead(f *testing.F) {
	for more := range faults() {
		f.Add(more, true)
	}
	f.Fuzz(func(t *testing.T, more string, legacy bool) {
		if strings.Contains(more, "include") || strings.Contains(more, "load") || strings.Contains(more, "import") {
			return // They would read the machine's files.
		}
		var options Options
		if legacy {
			options.Model = referencemodel.Legacy
		}
		if c, err := readText(base+more, options); err == nil {
			if err := c.System().Validate(); err != nil && !strings.Contains(err.Error(), "too large") {
				t.Error(err)
			}
		}
	})
}
