package open

import (
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// ForeignFixes warns of each fix that is not for the program which has the defect own. An empty own stands for a format
// without defects. A list of all defects is meant for any format.
func ForeignFixes(fixes []referencemodel.Defect, own referencemodel.Defect) (warnings []string) {
	asked := slices.DeleteFunc(referencemodel.Defects(), func(d referencemodel.DefectInfo) bool { return !slices.Contains(fixes, d.ID) })
	if len(asked) == len(referencemodel.Defects()) {
		return nil
	}
	program, known := own.Info()
	for _, defect := range asked {
		if !known || !strings.Contains(defect.Program, program.Program) {
			warnings = append(warnings, fmt.Sprintf("--fix %s has no effect on this case: it is a defect of %s", defect.ID, defect.Program))
		}
	}
	return warnings
}

// WarnOfForeignFixes is [ForeignFixes] for a case that was read as ReferenceModel.dat, of which Prescient's dialect has
// only the bound on angles.
func WarnOfForeignFixes(c *referencemodel.Case, fixes []referencemodel.Defect) {
	own := referencemodel.DefectOffUnitOutput
	if c.Model == "" {
		own = referencemodel.DefectAngleBound
	}
	c.Warnings = append(c.Warnings, ForeignFixes(fixes, own)...)
}

// warnOfFixesBut warns of the fixes that are not for the program which has the defect own.
func warnOfFixesBut(own referencemodel.Defect) func(*referencemodel.Case, []referencemodel.Defect) {
	return func(c *referencemodel.Case, fixes []referencemodel.Defect) {
		c.Warnings = append(c.Warnings, ForeignFixes(fixes, own)...)
	}
}
