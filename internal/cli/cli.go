// Package cli is the command line: flags, messages and exit codes.
//
// An eca command is a struct with kong tags and a method Run(*call) error, in a file of its own, and one line in
// [commands]. A legacy program is a function and one line in [legacyPrograms]. Neither prints its errors nor exits: it
// returns an error, and [Main] does the rest.
package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
)

// A call is one run of the program.
type call struct {
	ctx     context.Context // ends at Ctrl-C or SIGTERM
	program string          // "eca" or a legacy name
	args    []string
	stdout  io.Writer
	// stderr is for progress on a terminal. Under a legacy name nothing may write to it: AMES takes each line for an
	// error, and hangs when the pipe is full.
	stderr io.Writer
}

// A legacyProgram is a program that AMES calls, and that eca stands in for when it is given that name.
type legacyProgram struct {
	name string
	run  func(c *call, args []string) error
}

func legacyPrograms() []legacyProgram {
	return []legacyProgram{
		{"psst", runPsst},
		{"pyomo", runPyomo},
		{"runef", runRunef},
		{"coopr_python", runCooprPython},
	}
}

// Main runs the command line, whose first word is the executable's name, and returns the exit code.
func Main(commandLine []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal asks for the best answer so far. A second one gets the default action, and kills.
	context.AfterFunc(ctx, stop)

	c := &call{ctx: ctx, program: "eca", args: commandLine[1:], stdout: stdout, stderr: stderr}
	run := runEca
	for _, legacy := range legacyPrograms() {
		if legacy.name == programName(commandLine[0]) {
			c.program, run = legacy.name, legacy.run
		}
	}
	if c.program != "eca" {
		defer c.copyToLog()()
	}
	return c.exit(recovering(func() error { return run(c, commandLine[1:]) }))
}

// programName reduces the executable's path, in the spelling of any system, to a bare name.
func programName(path string) string {
	name := path[strings.LastIndexAny(path, `/\`)+1:]
	return strings.TrimSuffix(strings.ToLower(name), ".exe")
}
