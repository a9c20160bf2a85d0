package console

import (
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job"
)

// The exit codes of eca.
const (
	ExitSuccess    = 0
	ExitFailure    = 1
	ExitUsage      = 2
	ExitInfeasible = 3
	ExitDifferent  = 4 // only for compare --check
)

// An ExitCode is an error that ends the program with that code and no message.
type ExitCode int

func (e ExitCode) Error() string { return fmt.Sprintf("exit code %d", int(e)) }

// ErrInfeasible ends a command that has already reported an infeasible case.
var ErrInfeasible = ExitCode(ExitInfeasible)

// Exit prints the error that ended a run, and returns the exit code.
func (c *Call) Exit(err error) int {
	if err == nil {
		return ExitSuccess
	}
	if code, ok := errors.AsType[ExitCode](err); ok {
		return int(code)
	}
	fmt.Fprint(c.Stderr, shorten(c.message(err)))
	if _, ok := errors.AsType[job.Refusal](err); ok {
		return ExitUsage
	}
	return ExitFailure
}

// message words an error so that it makes sense alone in AMES's log: it starts with a place or with our name.
func (c *Call) message(err error) string {
	text := err.Error()
	if errors.Is(err, context.Canceled) && c.Ctx.Err() != nil {
		text = "interrupted before there was a result"
	}
	if d, ok := errors.AsType[textfile.Diagnostic](err); ok && d.Pos.File != "" {
		return text
	}
	if c.Program != "eca" {
		return c.Program + " (eca): " + text
	}
	return "eca: " + text
}

// maxMessageBytes is less than the smallest pipe, the 4 KiB that Java gives a child on Windows. AMES reads stderr only
// after we have ended, so a longer message would hang both programs.
const maxMessageBytes = 3500

func shorten(message string) string {
	if len(message) > maxMessageBytes {
		message = strings.ToValidUTF8(message[:maxMessageBytes], "") + " ..."
	}
	return strings.TrimRight(message, "\n") + "\n"
}

// Recovering turns a panic into an error of one line.
func Recovering(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error%s: %v; please report it with your input", panicSite(), cause)
		}
	}()
	return run()
}

// panicSite returns " at FILE:LINE" for the code whose panic is being recovered.
func panicSite() string {
	const ownFrames = 3 // runtime.Callers, panicSite and the deferred function
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if frame.File != "" && !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf(" at %s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
	return ""
}
