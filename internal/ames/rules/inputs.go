package rules

import (
	"fmt"
	"io"
	"strings"

	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/referencemodel"
)

// dayAheadFiles lays out a V4 commitment problem as eca solve reads it: a file, or a folder of named scenarios.
func dayAheadFiles(day int, scenarios []refdat.Scenario) []inputFile {
	name := fmt.Sprintf("day-%d/day-ahead", day)
	if scenarios[0].Name == "" {
		return []inputFile{{name + ".dat", scenarios[0].Data.Write}}
	}
	files := []inputFile{{name + "/ScenarioStructure.dat", func(w io.Writer) error { return writeTree(w, scenarios) }}}
	for _, s := range scenarios {
		files = append(files, inputFile{name + "/" + s.Name + ".dat", s.Data.Write})
	}
	return files
}

func writeTree(w io.Writer, scenarios []refdat.Scenario) error {
	var names, nodes, stages, probabilities, leaves strings.Builder
	for _, s := range scenarios {
		fmt.Fprintf(&names, " %s", s.Name)
		fmt.Fprintf(&nodes, " %sNode", s.Name)
		fmt.Fprintf(&stages, " %sNode SecondStage", s.Name)
		fmt.Fprintf(&probabilities, " %sNode %v", s.Name, s.Probability)
		fmt.Fprintf(&leaves, " %[1]s %[1]sNode", s.Name)
	}
	_, err := fmt.Fprintf(w, `set Stages := FirstStage SecondStage ;
set Nodes := RootNode%[2]s ;
param NodeStage := RootNode FirstStage%[3]s ;
set Children[RootNode] :=%[2]s ;
param ConditionalProbability := RootNode 1.0%[4]s ;
set Scenarios :=%[1]s ;
param ScenarioLeafNode :=%[5]s ;
set StageVariables[FirstStage] := UnitOn[*,*] ;
set StageVariables[SecondStage] := PowerGenerated[*,*] ;
param StageCostVariable := FirstStage StageCost[FirstStage] SecondStage StageCost[SecondStage] ;
param ScenarioBasedData := True ;
`, &names, &nodes, &stages, &probabilities, &leaves)
	return err
}

// commitmentFile has the orders of a real-time solve, for the --uc of eca solve.
func commitmentFile(name string, system *referencemodel.System) inputFile {
	return inputFile{name + ".uc", func(w io.Writer) error {
		var text strings.Builder
		for _, u := range system.Units {
			text.WriteString(u.Name + "\n")
			for t := range system.Periods {
				fmt.Fprintf(&text, "\t%d\n", commitment.Digit(u.Committed(t) == referencemodel.On))
			}
		}
		_, err := io.WriteString(w, text.String())
		return err
	}}
}
