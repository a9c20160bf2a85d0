package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/eca-solver/eca/internal/ames/recording"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/cli/legacy"
	"github.com/eca-solver/eca/internal/job"
)

// recordFlags keep a run's calls, and set the real programs beside eca.
type recordFlags struct {
	Record        string `placeholder:"DIR" help:"Keep each call's inputs, outputs and result in this new folder, for eca compare."`
	Legacy        string `placeholder:"COMMAND" help:"Also run your real psst or pyomo on each call: a program, a command in quotes, or the folder of the programs."`
	Answer        string `placeholder:"WHO" choices:"legacy,eca" help:"With --legacy: whose answers AMES gets, legacy (the default) or eca."`
	LegacyTimeout string `placeholder:"TIME" help:"With --legacy: stop a call after this long. The default is 10m when eca answers, and otherwise none."`
}

const (
	// legacyPatience keeps a real program that hangs from stopping a run that does not need its answers.
	legacyPatience   = 10 * time.Minute
	defaultRecording = "eca-recording"
)

// plan checks the flags, and writes nothing.
func (f recordFlags) plan() (*legacy.Run, error) {
	run := &legacy.Run{Record: f.Record, Answer: recording.Side(f.Answer)}
	switch {
	case f.Answer != "" && run.Answer != recording.Legacy && run.Answer != recording.Eca:
		return nil, job.Refusef("--answer: expected legacy or eca, found %s", textfile.Quote(f.Answer))
	case f.Legacy == "" && (run.Answer == recording.Legacy || f.LegacyTimeout != ""):
		return nil, job.Refusef("--answer legacy and --legacy-timeout go with --legacy COMMAND")
	case f.Legacy == "":
		run.Answer = recording.Eca
		return run, nil
	}
	run.Answer = cmp.Or(run.Answer, recording.Legacy)
	limit, err := flags.Search{TimeLimit: f.LegacyTimeout}.Options()
	if err != nil {
		return nil, job.Refusef("--legacy-timeout: expected a time such as 90s, 5m or plain seconds, found %s", textfile.Quote(f.LegacyTimeout))
	}
	if run.Answer == recording.Eca {
		limit.TimeLimit = cmp.Or(limit.TimeLimit, legacyPatience)
	}
	if run.Real, err = legacy.FindReal(f.Legacy, limit.TimeLimit); err != nil {
		return nil, job.Refusef("--legacy: %v", err)
	}
	run.Record = cmp.Or(run.Record, unusedName(defaultRecording))
	return run, nil
}

func unusedName(stem string) string {
	name := stem
	for n := 2; ; n++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprint(stem, "-", n)
	}
}

// summariseRun says how a run went, and where its results are.
func summariseRun(w io.Writer, run *legacy.Run, took time.Duration, warnings int, results, recorded string) {
	row := func(label, format string, args ...any) {
		fmt.Fprintf(w, "%-12s%s\n", label, fmt.Sprintf(format, args...))
	}
	failures := func(t legacy.Tally) string {
		if t.Failures == 0 {
			return ""
		}
		return fmt.Sprintf(", and %d failed", t.Failures)
	}
	clock := run.Clock
	fmt.Fprintln(w)
	row("Calls", "%d: %d day-ahead and %d real-time, answered by %s", clock.Calls, clock.DayAheads, clock.Calls-clock.DayAheads, run.Answer)
	if clock.Calls == 0 {
		row("", "AMES asked eca for no solve; if it ran its markets, it found another psst or pyomo first")
	}
	if run.Infeasible > 0 {
		row("Infeasible", "%d by eca's model; the cause is printed above", run.Infeasible)
	}
	row("Time", "%.1f s in all", took.Seconds())
	row("", "eca's calls took %.1f s%s", run.Eca.Seconds, failures(run.Eca))
	if run.Real != nil {
		row("", "the legacy calls took %.1f s%s", run.Legacy.Seconds, failures(run.Legacy))
	}
	if warnings == 0 {
		row("Warnings", "none")
	} else {
		row("Warnings", "%d, kept defects included; each is printed once above", warnings)
	}
	row("Results", "%s", results)
	if recorded != "" {
		row("Recording", "%s; judge it with eca compare %s", recorded, console.QuoteWord(recorded))
	}
}
