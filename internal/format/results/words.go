package results

import (
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

func span(from, to string) string {
	if from == to {
		return from
	}
	return from + " to " + to
}

func defectList(defects []referencemodel.Defect, separator string) string {
	names := make([]string, len(defects))
	for i, defect := range defects {
		names[i] = string(defect)
	}
	return strings.Join(names, separator)
}
