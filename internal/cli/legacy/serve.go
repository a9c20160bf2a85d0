package legacy

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/ames/recording"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/referencemodel"
)

// Serve answers a call. Under eca ames it also labels and counts it, records it, and asks the real program.
func (p Program) Serve(c *console.Call, args []string) error {
	path := os.Getenv(console.RunVariable)
	if path == "" || asksForHelp(args) {
		return p.run(c, args)
	}
	s := &serving{Program: p, c: c, args: args, files: p.files(args)}
	if len(s.files.data) == 0 {
		return p.run(c, args)
	}
	err := s.ames.update(path, func() {
		s.ames.Clock.Calls++
		s.call = recording.Call{Number: s.ames.Clock.Calls, Label: s.ames.Clock.Next(s.files.market)}
	})
	if err != nil { // A process that has outlived eca ames still gets its answer.
		return p.run(c, args)
	}
	err = s.answer()
	s.warn(s.ames.update(path, func() {
		s.ames.Clock.Pass(s.files.market, s.minutes)
		if s.ames.Eca.add(s.call.Eca); s.call.Legacy != nil {
			s.ames.Legacy.add(*s.call.Legacy)
		}
		if s.result != nil && s.result.Status == referencemodel.Infeasible {
			s.ames.Infeasible++
		}
	}))
	return err
}

// serving is the work on one call of a run.
type serving struct {
	Program
	c     *console.Call
	args  []string
	files callFiles
	ames  Run
	call  recording.Call

	problem *referencemodel.Case
	result  *referencemodel.Result
	minutes int
}

// warn reports trouble with the recording, which never stops AMES.
func (s *serving) warn(err error) {
	if err != nil {
		fmt.Fprintf(s.c.Log, "warning: call %d is not recorded whole: %v\n", s.call.Number, err)
	}
}

// answer lets the side that AMES listens to go last, so that its files are the ones left.
func (s *serving) answer() error {
	if s.ames.Record == "" {
		return s.askEca(s.c)
	}
	s.warn(s.begin())
	defer func() { s.warn(s.call.End()) }()
	if s.ames.Answer == recording.Legacy {
		aside := *s.c
		aside.Stdout, aside.Stderr = s.c.Log, s.c.Log
		aside.Exit(s.recordEca(aside))
		return s.recordLegacy(true)
	}
	if s.ames.Real != nil {
		_ = s.recordLegacy(false) // Its failure is in the recording.
	}
	return s.recordEca(*s.c)
}

func (s *serving) begin() error {
	call := &s.call
	call.Command, call.Result = append([]string{s.Name}, s.args...), filepath.Base(s.files.outputs[0])
	for _, path := range s.files.data {
		call.Data = append(call.Data, filepath.Base(path))
	}
	if s.files.commitment != "" {
		call.Commitment = filepath.Base(s.files.commitment)
	}
	if given, err := s.c.EnvironmentFlags(); err == nil {
		options, _ := given.Read.Options("") // The solve reports a bad value.
		call.Fix = options.Fix
	}
	return errors.Join(call.Begin(s.ames.Record), call.Keep(recording.InputsFolder, s.files.inputs()...))
}

func (s *serving) askEca(c *console.Call) error {
	c.Solved = func(problem *referencemodel.Case, result *referencemodel.Result) string {
		system := problem.System()
		s.problem, s.result, s.minutes = problem, result, int(math.Round(60*system.PeriodHours*float64(system.Periods)))
		s.call.Label, s.call.Model = s.call.Over(s.minutes), problem.Model
		return s.call.String()
	}
	start := time.Now()
	err := console.Recovering(func() error { return s.run(c, s.args) })
	if s.call.Eca.Seconds = secondsSince(start); err != nil {
		s.call.Eca.Failure = firstLine(err.Error())
		fmt.Fprintf(c.Log, "%s (eca): %s: failed\n", s.Name, s.call.Label)
	}
	return err
}

func (s *serving) recordEca(c console.Call) error {
	var messages bytes.Buffer
	c.Stdout = io.MultiWriter(&messages, c.Stdout)
	err := s.askEca(&c)
	if err != nil {
		fmt.Fprintln(&messages, err)
	} else {
		s.warn(s.call.Keep(string(recording.Eca), s.files.outputs...))
	}
	s.warn(os.WriteFile(s.call.Path(string(recording.Eca), recording.MessagesFile), messages.Bytes(), 0o666))
	if s.result != nil {
		s.warn(textfile.WriteFile(s.call.Path(string(recording.Eca), recording.ResultFile), func(w io.Writer) error {
			return results.WriteJSON(w, s.problem, s.result, console.Versions())
		}))
	}
	return err
}

// recordLegacy returns what AMES would have got from the real program. If that answers, AMES gets its messages too.
func (s *serving) recordLegacy(answers bool) error {
	attempt := &recording.Attempt{}
	s.call.Legacy = attempt
	// Neither yesterday's files nor eca's may pass for its answer, and an input is never removed.
	if err := removeOld(s.files.outputs, slices.Concat(s.files.data, []string{s.files.commitment})); err != nil {
		attempt.Failure = err.Error()
		return err
	}
	start := time.Now()
	stdout, stderr, err := s.ames.Real.call(s.c.Ctx, s.Name, s.args)
	attempt.Seconds = secondsSince(start)
	s.warn(s.call.Keep(string(recording.Legacy), s.files.outputs...))
	s.warn(os.WriteFile(s.call.Path(string(recording.Legacy), recording.MessagesFile), slices.Concat(stdout, stderr), 0o666))

	if _, missing := os.Stat(s.files.outputs[0]); err != nil {
		attempt.Failure = err.Error()
	} else if missing != nil {
		attempt.Failure = "it wrote no " + s.call.Result
	}
	if attempt.Failure != "" {
		if said := textfile.LastLine(string(stderr)); said != "" {
			attempt.Failure += ": " + said
		}
		fmt.Fprintf(s.c.Log, "%s (legacy): %s: %s\n", s.Name, s.call.Label, attempt.Failure)
	}
	if !answers {
		return err
	}
	s.c.Relay(stdout, stderr)
	if failed, ok := errors.AsType[exitError](err); ok {
		return console.ExitCode(failed)
	}
	return err
}

func secondsSince(start time.Time) float64 { return float64(time.Since(start).Microseconds()) / 1e6 }

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
