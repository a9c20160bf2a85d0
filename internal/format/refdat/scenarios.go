package refdat

import (
	"math"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// StructureFile is the name of the file that lists a stochastic case's scenarios.
const StructureFile = "ScenarioStructure.dat"

// probabilitySlack is how far from 1 AMES lets the probabilities add up.
const probabilitySlack = 1e-3

// Locate returns the path itself or, for a folder that has one, its ScenarioStructure.dat.
func Locate(path string) string {
	inside := filepath.Join(path, StructureFile)
	if _, err := os.Stat(inside); err == nil {
		return inside
	}
	return path
}

func isStructure(file *datparser.File) bool {
	return file.Has("ScenarioLeafNode") || file.Has("Scenarios") || file.Has("ConditionalProbability")
}

// A tree is PySP's scenario tree, of which we take a root with one leaf for each scenario.
type tree struct {
	origin
	report textfile.Report
	root   datparser.Value
	// firstStage holds the indices of UnitOn, a unit and a period, that the first stage lists.
	firstStage map[[2]string]bool
}

func loadScenarios(file parsedFile, options Options) (*Input, error) {
	var t tree
	err := t.add(file, datparser.Declarations{
		Sets: map[string]datparser.SetShape{
			"Stages": {}, "Nodes": {}, "Scenarios": {}, "Children": {Index: 1}, "StageVariables": {Index: 1}, "StageDerivedVariables": {Index: 1},
		},
		Params: map[string]int{
			"NodeStage": 1, "ConditionalProbability": 1, "ScenarioLeafNode": 1, "StageCostVariable": 1, "StageCost": 1, "ScenarioBasedData": 0,
		},
		DecimalComma: true,
	}, nil)
	if err != nil {
		return nil, err
	}
	if t.checkStages(); t.report.Failed() {
		return nil, t.report.Err()
	}
	keys := t.sets["Scenarios"].Members()
	input := &Input{Scenarios: t.scenarios(keys)}
	if t.report.Failed() {
		return nil, t.report.Err()
	}
	size := 0
	for i, key := range keys {
		data, err := t.loadData(key[0], options)
		if err == nil && i == 0 {
			err = t.checkFirstStage(data)
		}
		if err != nil {
			return nil, err
		}
		if size += data.Periods * max(len(data.Units), len(data.Buses)/4); size > textfile.MaxUnitPeriods {
			return nil, textfile.Errorf(key[0].Pos(), "units times periods over all scenarios is above the limit of %d", textfile.MaxUnitPeriods)
		}
		input.Scenarios[i].Data = data
	}
	t.warnings = append(t.warnings, t.report.Warnings()...)
	input.structure = t.origin
	return input, nil
}

// checkStages refuses any tree but one of two stages with the commitment alone in the first, and finds the root.
func (t *tree) checkStages() {
	for _, id := range []string{"Stages", "Nodes", "NodeStage", "Scenarios", "ScenarioLeafNode", "ConditionalProbability"} {
		if !t.has(id) {
			t.report.Errorf(t.pos(id), "%s is missing", id)
		}
	}
	if t.report.Failed() {
		return
	}
	stages := t.sets["Stages"].Members()
	if len(stages) != 2 {
		t.report.Errorf(t.pos("Stages"), "Stages has %d members, but eca solves two-stage problems only", len(stages))
		return
	}
	t.readFirstStage(t.sets["StageVariables"].Members(stages[0]...))
	for _, node := range t.sets["Nodes"].Members() {
		if stage, ok := t.params["NodeStage"].Get(node...); ok && stage.String() == stages[0][0].String() {
			if t.root.Kind() != 0 {
				t.report.Errorf(stage.Pos(), "%s is a second node in the first stage", textfile.Clip(node.String()))
			}
			t.root = node[0]
		}
	}
	if t.root.Kind() == 0 {
		t.report.Errorf(t.pos("NodeStage"), "NodeStage puts no node in the first stage")
	}
}

func (t *tree) scenarios(keys []datparser.Tuple) []Scenario {
	if len(keys) == 0 || len(keys) > textfile.MaxScenarios {
		t.report.Errorf(t.pos("Scenarios"), "Scenarios has %d members, but must have from 1 to %d", len(keys), textfile.MaxScenarios)
		return nil
	}
	scenarios, sum := make([]Scenario, len(keys)), 0.0
	taken := map[string]bool{t.root.String(): true}
	for i, key := range keys {
		leaf, ok := t.params["ScenarioLeafNode"].Get(key...)
		if !ok {
			t.report.Errorf(key[0].Pos(), "ScenarioLeafNode[%s] is missing", textfile.Clip(key.String()))
			continue
		}
		value, ok := t.params["ConditionalProbability"].Get(leaf)
		if !ok || taken[leaf.String()] {
			t.report.Errorf(leaf.Pos(), "%s must be a leaf of this scenario alone, with a ConditionalProbability", textfile.Clip(leaf.String()))
			continue
		}
		taken[leaf.String()] = true
		p, err := value.Float()
		if err != nil || !fraction.allows(p) {
			t.report.Errorf(value.Pos(), "ConditionalProbability[%s] is %s, but must be %s", textfile.Clip(leaf.String()), textfile.Clip(value.Text()), fraction)
		}
		scenarios[i] = Scenario{Name: key[0].String(), Probability: p}
		sum += p
	}
	switch miss := math.Abs(sum - 1); {
	case t.report.Failed():
	case miss > probabilitySlack+tie:
		t.report.Errorf(t.pos("ConditionalProbability"), "the scenarios' probabilities add up to %.6g, not 1", sum)
	case miss > 1e-6:
		t.report.Warnf(t.pos("ConditionalProbability"), "the scenarios' probabilities add up to %.6g, and are used as they are", sum)
	}
	return scenarios
}

// loadData reads a scenario's own file or, if the data is given by node, the root's file and then the leaf's.
func (t *tree) loadData(scenario datparser.Value, options Options) (*Data, error) {
	parts := []datparser.Value{scenario}
	if value, ok := t.params["ScenarioBasedData"].Get(); ok {
		byScenario, err := value.Bool()
		if err != nil {
			return nil, err
		}
		if !byScenario {
			leaf, _ := t.params["ScenarioLeafNode"].Get(scenario)
			parts = []datparser.Value{t.root, leaf}
		}
	}
	var files []*textfile.File
	for _, part := range parts {
		file, err := textfile.Read(filepath.Join(filepath.Dir(t.file), part.Text()+".dat"))
		if err != nil {
			return nil, textfile.Errorf(part.Pos(), "the data of %s cannot be read: %v", textfile.Clip(part.Text()), err)
		}
		files = append(files, file)
	}
	parsed, err := parse(files)
	if err != nil {
		return nil, err
	}
	return load(parsed, options)
}
