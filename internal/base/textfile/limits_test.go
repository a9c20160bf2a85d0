package textfile

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestTheManualStatesEachLimit(t *testing.T) {
	page, err := os.ReadFile("../../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(page), ",", "")
	for rowEnd, limit := range map[string]int{
		"includes": MaxFileBytes >> 20, "YAML": MaxNesting, "depth of `include`": MaxIncludeDepth, "`load` statements": MaxIncludes,
		"statements of a `.dat` file": MaxStatements, "cells of a table": MaxTableCells, "columns of a table": MaxTableColumns,
		"number of a `.dat` file": MaxTokenBytes, "key": MaxKeyWidth, "periods": MaxPeriods, "loads": MaxUnits, "buses": MaxBuses,
		"lines": MaxLines, "| scenarios": MaxScenarios, "curve": MaxCostSegments, "simulation": MaxDays, "study": MaxStudyRuns,
		"units × periods over all scenarios": MaxUnitPeriods, "lines × periods over all scenarios": MaxBusPeriods,
		"members × periods over all scenarios": MaxModelTerms,
	} {
		if row := fmt.Sprintf("%s | %d ", rowEnd, limit); !strings.Contains(text, row) {
			t.Errorf("no row ends in %q", row)
		}
	}
}
