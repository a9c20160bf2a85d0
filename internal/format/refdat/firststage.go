package refdat

import (
	"strconv"
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// anyIndex is PySP's wild card.
const anyIndex = "*"

// readFirstStage notes the slices of UnitOn that the first stage lists, and refuses any other variable.
func (t *tree) readFirstStage(variables []datparser.Tuple) {
	if !t.has("StageVariables") {
		variables, t.firstStage = nil, map[[2]string]bool{{anyIndex, anyIndex}: true}
	} else if t.firstStage = map[[2]string]bool{}; len(variables) == 0 {
		t.report.Errorf(t.pos("StageVariables"), "the first stage has no variables, but eca decides UnitOn[*,*] in it")
	}
	for _, variable := range variables {
		text := strings.ReplaceAll(variable[0].Text(), " ", "")
		if text == "UnitOn" {
			text += "[*,*]"
		}
		index, named := strings.CutPrefix(strings.TrimSuffix(text, "]"), "UnitOn[")
		unit, period, paired := strings.Cut(index, ",")
		if !named || !paired {
			t.report.Errorf(variable[0].Pos(), "the first stage has %s, but eca decides UnitOn[*,*] in it and nothing else", textfile.Clip(text))
		}
		t.firstStage[[2]string{strings.Trim(unit, `'"`), period}] = true
	}
}

// checkFirstStage refuses a tree that leaves part of the commitment to the scenarios.
func (t *tree) checkFirstStage(data *Data) error {
	if t.firstStage[[2]string{anyIndex, anyIndex}] {
		return nil
	}
	for k := range data.Periods {
		period := strconv.Itoa(k + 1)
		for g := 0; g < len(data.Units) && !t.firstStage[[2]string{anyIndex, period}]; g++ {
			if unit := data.Units[g].Name; !t.firstStage[[2]string{unit, anyIndex}] && !t.firstStage[[2]string{unit, period}] {
				return textfile.Errorf(t.pos("StageVariables"), "the first stage lacks UnitOn[%s,%s], but eca decides the whole commitment in it; "+
					"list UnitOn[*,*]", textfile.Clip(unit), period)
			}
		}
	}
	return nil
}
