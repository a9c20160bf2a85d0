// Package peersolver lets tests hand an LP or MPS file to another solver's program.
package peersolver

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
)

// A Program is the name of a solver's executable.
type Program string

// The solvers that our exported models are tested with.
const (
	CBC   Program = "cbc"
	GLPK  Program = "glpsol"
	HiGHS Program = "highs"
)

// Need skips the test if the program is not on the PATH.
func (p Program) Need(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath(string(p)); err != nil {
		t.Skipf("skipped: %s is not on the PATH", p)
	}
}

// Optimum returns the optimal objective of a .lp or .mps file, or false if the solver proves it infeasible.
func (p Program) Optimum(t testing.TB, model string) (objective float64, feasible bool) {
	t.Helper()
	p.Need(t)
	dir := t.TempDir()
	solution := filepath.Join(dir, "solution")
	var arguments []string
	var optimal, infeasible string
	switch p {
	case CBC:
		arguments = []string{model, "solve", "solution", solution}
		optimal, infeasible = `^Optimal - objective value (\S+)`, `^(Integer i|I)nfeasible`
	case GLPK:
		arguments = []string{"--lp", model, "-w", solution}
		if filepath.Ext(model) == ".mps" {
			arguments[0] = "--freemps"
		}
		optimal, infeasible = `(?m)^s (?:mip \d+ \d+ o|bas \d+ \d+ f f) (\S+)`, `(?m)^s mip \d+ \d+ n`
	case HiGHS:
		arguments = []string{model, "--solution_file", solution}
		optimal, infeasible = `(?s)^Model status\s+Optimal.*?Objective (\S+)`, `^Model status\s+Infeasible`
	}
	command := exec.CommandContext(t.Context(), string(p), arguments...)
	command.Dir = dir
	log, _ := command.CombinedOutput() // the solution file tells how it went
	text, _ := os.ReadFile(solution)
	if regexp.MustCompile(infeasible).Match(text) {
		return 0, false
	}
	match := regexp.MustCompile(optimal).FindSubmatch(text)
	if match == nil {
		t.Fatalf("%s found no optimum for %s:\n%s\n%.200s", p, model, log, text)
	}
	objective, err := strconv.ParseFloat(string(match[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return objective, true
}
