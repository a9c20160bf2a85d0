// Command bench times eca beside other programs, whole process, in one run:
//
//	go run ./internal/tools/bench SUBCOMMAND
//
// A subcommand is a struct with kong tags and a method Run(*bench) error, in a file of its own, and one line in
// [subcommands].
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

type subcommands struct {
	Eca   string `type:"existingfile" placeholder:"FILE" help:"The executable to time. By default this checkout is built."`
	Cases string `type:"path" default:"../shared/cases" placeholder:"DIR" help:"The folder of the reference cases."`

	Ames      amesBenchmark      `cmd:"" help:"Time AMES V5's calls beside another psst."`
	Pglib     pglibBenchmark     `cmd:"" help:"Time PGLib-UC cases beside Egret."`
	Egret     egretBenchmark     `cmd:"" help:"Time Egret's own files, such as a day of RTS-GMLC, beside Egret."`
	Families  familiesBenchmark  `cmd:"" help:"Time whole families of PGLib-UC, alone or beside another build."`
	Hull      hullBenchmark      `cmd:"" help:"Time convex-hull prices on PGLib-UC beside the commitment, and beside Egret."`
	Small     smallBenchmark     `cmd:"" help:"Time seeded small hard cases beside HiGHS on the literal model."`
	N1        n1Benchmark        `cmd:"" name:"n1" help:"Time N-1 secure commitment beside Egret."`
	Dcopf     dcopfBenchmark     `cmd:"" help:"Time DC optimal power flows beside PyPSA and Egret."`
	Literal   literalBenchmark   `cmd:"" help:"Time the 8-zone cases beside HiGHS on the literal model."`
	Parse     parseBenchmark     `cmd:"" help:"Time the reading of a large .dat file beside Pyomo."`
	Scale     scaleBenchmark     `cmd:"" help:"Time a case beside one with ten times its units and one of 168 hours."`
	Python    pythonBenchmark    `cmd:"" help:"Time the Python package beside the command, and beside psst."`
	Prescient prescientBenchmark `cmd:"" help:"Time production-cost simulations beside Prescient."`
	Year      yearBenchmark      `cmd:"" help:"Time a year of RTS-GMLC, or parts of it."`
	Rtsced    rtscedBenchmark    `cmd:"" help:"Time the real-time dispatch beside RT-SCED, and on a generated large case."`
}

// A bench is what each subcommand is given.
type bench struct {
	ctx     context.Context // ends at Ctrl-C
	out     io.Writer       // for the table; progress goes to stderr
	eca     string          // the executable's absolute path
	cases   string          // the absolute path of the reference cases
	scratch string          // a folder that is removed at the end
}

func main() {
	var flags subcommands
	parsed := kong.Parse(&flags, kong.Name("bench"), kong.Description("Time eca beside other programs."))
	parsed.FatalIfErrorf(run(parsed, flags))
}

func run(parsed *kong.Context, flags subcommands) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	scratch, err := os.MkdirTemp("", "eca-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	b := &bench{ctx: ctx, out: os.Stdout, eca: flags.Eca, cases: flags.Cases, scratch: scratch}
	if b.eca == "" {
		b.eca = executable(scratch, "eca")
		build := exec.CommandContext(ctx, "go", "build", "-o", b.eca, "github.com/eca-solver/eca/cmd/eca")
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("go build: %w\n%s", err, output)
		}
	}
	// This also fetches HiGHS, if need be, before anything is timed.
	versions, err := exec.CommandContext(ctx, b.eca, "version").CombinedOutput()
	if err != nil {
		return fmt.Errorf("eca version: %w\n%s", err, versions)
	}
	fmt.Fprintf(os.Stderr, "%s%d cores\n", versions, runtime.NumCPU())
	return parsed.Run(b)
}

func executable(folder, name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(folder, name)
}

// folder returns a new empty folder for one run.
func (b *bench) folder() (string, error) { return os.MkdirTemp(b.scratch, "run-") }

// tableHeader starts a Markdown table.
func (b *bench) tableHeader(titles ...string) {
	b.tableRow(titles...)
	fmt.Fprintln(b.out, strings.Repeat("|---", len(titles))+"|")
}

func (b *bench) tableRow(cells ...string) {
	fmt.Fprintln(b.out, "| "+strings.Join(cells, " | ")+" |")
}
