// Package cli is the command line: flags, messages and exit codes.
//
// An eca command is a struct with kong tags and a method Run(*console.Call) error, in a file of its own, and one line in
// [commands]. A legacy program is a function and one line in [legacy.Programs]. Neither prints its errors nor exits: it
// returns an error, and [Main] does the rest.
package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/legacy"
)

// Main runs the command line, whose first word is the executable's name, and returns the exit code.
func Main(commandLine []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal asks for the best answer so far. A second one gets the default action, and kills.
	context.AfterFunc(ctx, stop)

	c := &console.Call{Ctx: ctx, Program: "eca", Args: commandLine[1:], Stdout: stdout, Stderr: stderr}
	run := runEca
	for _, program := range legacy.Programs() {
		if program.Name == programName(commandLine[0]) {
			c.Program, run = program.Name, program.Serve
		}
	}
	if c.Program != "eca" {
		defer c.CopyToLog()()
	}
	return c.Exit(console.Recovering(func() error { return run(c, commandLine[1:]) }))
}

// programName reduces the executable's path, in the spelling of any system, to a bare name.
func programName(path string) string {
	name := path[strings.LastIndexAny(path, `/\`)+1:]
	return strings.TrimSuffix(strings.ToLower(name), ".exe")
}
