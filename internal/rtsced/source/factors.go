package source

import (
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/psse"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// A constraint is a flowgate that the AOL file makes active, with the distribution factors by unit name.
type constraint struct {
	pos     textfile.Pos
	name    string
	factors map[string]float64
}

// readFactors reads the AOL file. After two lines of heading, each constraint has three blocks that start with an I row:
// its name, something unused, and its factors. A C row ends the file.
func (v *converter) readFactors(file *textfile.File) []constraint {
	const headingLines, blocksEach = 2, 3
	var constraints []constraint
	blocks := 0
	for _, r := range v.rows(file, headingLines, 0) {
		switch {
		case r.text(0) == "C":
			if blocks%blocksEach != 0 {
				v.report.Errorf(r.pos(), "the last constraint lacks its block of factors")
			}
			return constraints
		case r.text(0) == "I":
			if blocks++; blocks%blocksEach == 1 {
				constraints = append(constraints, constraint{pos: r.pos(), factors: map[string]float64{}})
			}
		case blocks == 0 || blocks%blocksEach == 0 && r.text(0) != "D":
			v.report.Errorf(r.pos(), "expected a row that starts with I, or with D after one, but found %s", textfile.Quote(r.text(0)))
		case blocks%blocksEach == 1:
			if c := &constraints[len(constraints)-1]; c.name == "" && r.has(4, "the constraint's name") {
				c.name, c.pos = r.text(4), r.cell(4).Pos
			}
		case blocks%blocksEach == 0:
			factors := constraints[len(constraints)-1].factors
			if _, repeated := factors[r.text(5)]; !repeated {
				factors[r.text(5)] = r.number(6, "the distribution factor")
			}
		}
	}
	v.report.Errorf(file.Pos(len(file.Text)), "the file ends without its last row, which starts with C; is it cut short?")
	return nil
}

// addFlowgates gives each constraint that can be placed in the network a contingency of its own.
func (v *converter) addFlowgates(raw *psse.Raw, gates []*flowgate, constraints []constraint) {
	branches := branchesByName(raw)
	for _, c := range constraints {
		at := slices.IndexFunc(gates, func(g *flowgate) bool { return g.name == c.name })
		if at < 0 {
			v.Warnings.Warnf(c.pos, "no flowgate is called %s; the constraint is skipped", textfile.Quote(c.name))
			continue
		}
		gate := gates[at]
		monitored := slices.IndexFunc(gate.monitored, func(name string) bool { _, ok := branches[name]; return ok })
		if monitored < 0 {
			v.Warnings.Warnf(gate.pos, "none of the branches that flowgate %d monitors is in the raw file; it is skipped", gate.number)
			continue
		}
		if !gate.hasLimit {
			v.report.Errorf(gate.pos, "flowgate %d has no row under [Limit Data]", gate.number)
		}
		position := len(v.Flowgates)
		made := data.Flowgate{Row: data.Row{Index: position + 1, Pos: gate.pos}, Contingency: position,
			Branch: branches[gate.monitored[monitored]], Limit: gate.limit}
		for _, u := range v.Units {
			made.Factors = append(made.Factors, c.factors[u.Name])
		}
		v.Flowgates = append(v.Flowgates, made)
		v.Contingencies = append(v.Contingencies, data.Contingency{Row: made.Row, Enabled: true,
			BaseCase: gate.baseCase && !v.Rules.Has(referencemodel.DefectBaseFlowgate)})
		for _, branch := range gate.outages(branches) {
			v.Outages = append(v.Outages, data.Outage{Row: data.Row{Index: len(v.Outages) + 1, Pos: gate.pos}, Contingency: position, Branch: branch})
		}
	}
}

func (g *flowgate) outages(branches map[string]int) (lost []int) {
	if g.baseCase {
		return []int{data.NoOutage}
	}
	for _, name := range g.lost {
		branch, known := branches[name]
		if !known {
			branch = data.UnknownBranch
		}
		lost = append(lost, branch)
	}
	return lost
}

// branchesByName returns the first branch with each name. A transformer's second name ends at " Y".
func branchesByName(raw *psse.Raw) map[string]int {
	branches := map[string]int{}
	for k, b := range slices.Backward(raw.Branches) {
		second, _, _ := strings.Cut(b.SecondName, " Y")
		branches[b.Name], branches[strings.TrimSpace(second)] = k, k
	}
	delete(branches, "")
	return branches
}
