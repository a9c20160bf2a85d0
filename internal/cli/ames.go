package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"syscall"
	"time"

	"github.com/eca-solver/eca/internal/ames/recording"
	"github.com/eca-solver/eca/internal/ames/shims"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/cli/legacy"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/mip/highs"
)

type amesCommand struct {
	Flags   flags.Solve `embed:""`
	Log     string      `env:"ECA_LOG" placeholder:"FILE" help:"Also keep each solve's messages in this file."`
	Record  recordFlags `embed:""`
	FNCS    bool        `name:"fncs" help:"Start AMES although its case says FNCSActive true: an FNCS broker is running."`
	Command []string    `arg:"" passthrough:"partial" help:"The command that starts AMES, after --."`
}

func (amesCommand) Help() string {
	return `The flags apply to every solve of the run. Each solve's outcome is printed, as AMES V5 hides it, and then a
summary. The exit code is the command's. AMES V5's own cases say FNCSActive true: change that to false first.

Examples:

	eca ames -- java -jar dist/AMES-V5.0.jar DATA/2BusTestCase.dat
	eca ames --model documented --gap 0.01% -- java -jar dist/AMES-V5.0.jar DATA/8BusERCOTTestCase.dat
	eca ames --record run --legacy psst -- java -jar dist/AMES-V5.0.jar DATA/2BusTestCase.dat`
}

// shutdownGrace is how long AMES gets to end after it has been asked to.
const shutdownGrace = 5 * time.Second

func (a amesCommand) Run(c *console.Call) error {
	if a.Command[0] == "--" {
		a.Command = a.Command[1:]
	}
	if len(a.Command) == 0 {
		return job.Refusef("name the command that starts AMES; see eca ames --help")
	}
	// AMES would hide these faults, and find them only at its first solve.
	if err := a.Flags.Check(); err != nil {
		return err
	}
	run, err := a.Record.plan()
	if err != nil {
		return err
	}
	ames := newLaunch(a.Command)
	if err := ames.check(a.FNCS); err != nil {
		return err
	}
	results := c.Outputs(a.Flags)
	if err := results.Clear(nil); err != nil {
		return err
	}
	if err := a.Flags.Output.Check(); err != nil {
		return err
	}
	if err := results.Prepare(); err != nil {
		return err
	}
	_, library, err := highs.Version()
	if err != nil {
		return err
	}

	folder, err := os.MkdirTemp("", "eca-shims-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if err := shims.Install(folder, LegacyNames(), library, false); err != nil {
		return err
	}
	log := absolute(cmp.Or(a.Log, filepath.Join(folder, "messages.log")))
	err = errors.Join(
		os.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH")),
		os.Setenv(console.LogVariable, log),
		os.Setenv(console.RunVariable, filepath.Join(folder, "run.json")),
		export(reflect.ValueOf(a.Flags)))
	// AMES calls us in another folder, from which a relative path would lead elsewhere.
	if given := os.Getenv("ECA_HIGHS"); given != "" {
		err = errors.Join(err, os.Setenv("ECA_HIGHS", absolute(given)))
	}
	if err != nil {
		return err
	}
	return a.watch(c, ames, run, log)
}

// watch runs AMES, shows what its calls print, and sums them up.
func (a amesCommand) watch(c *console.Call, ames launch, run *legacy.Run, log string) error {
	if _, err := exec.LookPath(a.Command[0]); errors.Is(err, exec.ErrNotFound) {
		return fmt.Errorf("%s is not on PATH; install it, or give its full path", a.Command[0])
	} else if err != nil {
		return fmt.Errorf("cannot start %s: %w", a.Command[0], err)
	}
	recorded, state := run.Record, os.Getenv(console.RunVariable)
	if recorded != "" {
		manifest := recording.Manifest{Command: a.Command, Legacy: a.Record.Legacy, Answer: run.Answer, Versions: console.Versions()}
		if err := recording.Create(recorded, manifest); err != nil {
			return err
		}
		run.Record = absolute(recorded)
	}
	if err := run.Save(state); err != nil {
		return err
	}
	stop, err := console.FollowLog(log, c.Stdout)
	if err != nil {
		return err
	}
	start := time.Now()
	err = runChild(c, a.Command)
	if warnings := stop(); run.Load(state) == nil && (run.Clock.Calls > 0 || ames.testCase != nil) && a.Flags.Output.JSON != job.StandardOutput {
		summariseRun(c.Stdout, run, time.Since(start), warnings, ames.results(), recorded)
	}
	return err
}

// export sets the environment variable of each flag that was given. Paths are made absolute.
func export(flags reflect.Value) error {
	var errs []error
	for field, value := range flags.Fields() {
		switch placeholder := field.Tag.Get("placeholder"); {
		case value.Kind() == reflect.Struct:
			errs = append(errs, export(value))
		case value.IsZero():
		case (placeholder == "FILE" || placeholder == "DIR") && value.String() != job.StandardOutput:
			errs = append(errs, os.Setenv(field.Tag.Get("env"), absolute(value.String())))
		default:
			errs = append(errs, os.Setenv(field.Tag.Get("env"), fmt.Sprint(value)))
		}
	}
	return errors.Join(errs...)
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// runChild runs a command on our own streams, and passes on its exit code.
func runChild(c *console.Call, words []string) error {
	child := exec.CommandContext(c.Ctx, words[0], words[1:]...)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, c.Stdout, c.Stderr
	child.Cancel, child.WaitDelay = func() error { return child.Process.Signal(syscall.SIGTERM) }, shutdownGrace
	err := child.Run()
	switch state := child.ProcessState; {
	case state == nil:
		return fmt.Errorf("cannot start %s: %w", words[0], err)
	case state.Exited():
		return console.ExitCode(state.ExitCode())
	}
	return fmt.Errorf("%s ended by %s", words[0], child.ProcessState)
}
