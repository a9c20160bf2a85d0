package pyomo

import (
	"errors"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// modelRows are the names of ReferenceModel.py's constraints and objective.
const modelRows = `CalculateTotalDemand FixFirstAngle PosLoadGenerateMismatchTolerance NegLoadGenerateMismatchTolerance
CalculateLinePower PowerBalance Defineposneg_Mismatch Global_Defineposneg_Mismatch EnforceReserveRequirements
EnforceGeneratorOutputLimitsPartA EnforceGeneratorOutputLimitsPartB EnforceGeneratorOutputLimitsPartC
EnforceMaxAvailableRampUpRates EnforceMaxAvailableRampDownRates EnforceScaledNominalRampDownLimits
EnforceStorageInputLimitsPartA EnforceStorageInputLimitsPartB EnforceStorageOutputLimitsPartA
EnforceStorageOutputLimitsPartB EnforceStorageOutputRampUpRates EnforceStorageOutputRampDownRates
EnforceStorageInputRampUpRates EnforceStorageInputRampDownRates EnergyConservation ComputeProductionCosts ComputeHotStart
ComputeStartupCostsMinusM ComputeShutdownCosts EnforceUpTimeConstraintsInitial EnforceUpTimeConstraintsSubsequent
EnforceDownTimeConstraintsInitial EnforceDownTimeConstraintsSubsequent Compute_commitment_in_stage_st_cost
Compute_generation_in_stage_st_cost Compute_Stage_Cost TotalCostObjective`

// CheckModelFile refuses a Python file that is plainly not ReferenceModel.py: another model, or a copy that has gained
// or lost a constraint. The file is never run, so it need not exist, and a change within a constraint goes unseen.
func CheckModelFile(path string) error {
	file, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	const remedy = "eca does not run Python, and builds only the model of AMES's ReferenceModel.py; use Pyomo for this file, or eca solve on the data alone"
	code := withoutComments(file.Text)
	declaration := regexp.MustCompile(`\b(AbstractModel|ConcreteModel|Var|Objective|Constraint)\s*\(`).FindStringIndex(code)
	if declaration != nil && !strings.Contains(code, "UnitOn") && !strings.Contains(code, "ThermalGenerators") {
		return textfile.Errorf(file.Pos(declaration[0]), "this is another model, with neither ThermalGenerators nor UnitOn; %s", remedy)
	}
	known := strings.Fields(modelRows)
	missing := slices.Clone(known)
	var added []int
	for _, match := range regexp.MustCompile(`\.(\w+)\s*=\s*(?:\w+\.)?(?:Constraint|ConstraintList|Objective|Piecewise)\s*\(`).FindAllStringSubmatchIndex(code, -1) {
		name := code[match[2]:match[3]]
		missing = slices.DeleteFunc(missing, func(row string) bool { return row == name })
		if added == nil && !slices.Contains(known, name) {
			added = match[2:4]
		}
	}
	switch isCopy := len(missing) < len(known)/2; {
	case isCopy && added != nil:
		return textfile.Errorf(file.Pos(added[0]), "this model adds %s; %s", textfile.Clip(code[added[0]:added[1]]), remedy)
	case isCopy && len(missing) > 0:
		return textfile.Errorf(textfile.Pos{File: file.Name}, "this model lacks %s; %s", missing[0], remedy)
	}
	return nil
}

// withoutComments blanks comments and long strings, and keeps every offset.
func withoutComments(code string) string {
	return regexp.MustCompile(`(?s:""".*?"""|'''.*?''')|#.*`).ReplaceAllStringFunc(code, func(comment string) string {
		return strings.Repeat(" ", len(comment))
	})
}
