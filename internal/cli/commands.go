package cli

import (
	"reflect"
	"strings"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/job"
)

// commands lists what eca can do, in the order of its help. A command's Help method adds examples to its own page.
type commands struct {
	Solve      solveCommand      `cmd:"" help:"Solve a case in any format, and print a summary."`
	Compare    compareCommand    `cmd:"" help:"Judge legacy results or a recorded run, or show what differs between two results."`
	Simulate   simulateCommand   `cmd:"" help:"Simulate day-ahead and real-time markets, day by day."`
	Study      studyCommand      `cmd:"" help:"Run a sweep of solves or simulations, and sum it up in a table and a plot."`
	Rtsced     rtscedCommand     `cmd:"" help:"Run the real-time dispatch of an RT-SCED folder, with prices."`
	Ames       amesCommand       `cmd:"" help:"Run AMES with eca as its solver."`
	Shims      shimsCommand      `cmd:"" help:"Put eca in a folder under the names that AMES calls."`
	New        newCommand        `cmd:"" help:"Write a small case of your own, as tables to edit."`
	Examples   examplesCommand   `cmd:"" help:"Write the example systems to a folder."`
	Check      checkCommand      `cmd:"" help:"Look for contradictory or odd data, without solving."`
	Convert    convertCommand    `cmd:"" help:"Write a case in another format, and say what that cannot hold."`
	Export     exportCommand     `cmd:"" help:"Write a case's equations as an LP or MPS file, for other solvers."`
	Dat        datCommand        `cmd:"" help:"Print what a .dat file holds, as JSON."`
	Schema     schemaCommand     `cmd:"" help:"Print the JSON Schema of a native case."`
	Completion completionCommand `cmd:"" help:"Print a script that completes commands and flags in a shell."`
	Version    versionCommand    `cmd:"" help:"Print the versions of eca and HiGHS."`
}

const overview = `Unit commitment and economic dispatch, and a replacement for the Pyomo back end of AMES.

Examples:

	eca solve testcases/eight-zone/day.dat
	eca solve day.dat --gap 0.01% --csv results
	eca ames -- java -jar dist/AMES-V5.0.jar DATA/2BusTestCase.dat

Exit codes: 0 solved, 1 bad input or failure, 2 bad usage, 3 infeasible.`

func runEca(c *console.Call, args []string) error {
	switch {
	case len(args) == 0:
		return job.Refusef("name a command, such as solve; eca --help lists them")
	case args[0] == "help":
		args = append(args[1:len(args):len(args)], "--help")
	case args[0] == completeWord:
		return complete(c, args[1:])
	case args[0] == "--version":
		args = []string{"version"}
	}
	parsed, err := c.Parse(grammarFor(args[0]), overview, args)
	if err != nil {
		return err
	}
	return parsed.Run(c)
}

// grammarFor returns the one command that a word names, or else all. Building all takes a third of a small solve.
func grammarFor(word string) any {
	for field := range reflect.TypeFor[commands]().Fields() {
		if strings.ToLower(field.Name) == word {
			return reflect.New(reflect.StructOf([]reflect.StructField{field})).Interface()
		}
	}
	return &commands{}
}
