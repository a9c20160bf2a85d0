package cli

import (
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// The exit codes of eca.
const (
	exitSuccess    = 0
	exitFailure    = 1
	exitUsage      = 2
	exitInfeasible = 3
)

// An exitCode is an error that ends the program with that code and no message.
type exitCode int

func (e exitCode) Error() string { return fmt.Sprintf("exit code %d", int(e)) }

// errInfeasible ends a command that has already reported an infeasible case.
var errInfeasible = exitCode(exitInfeasible)

// A usageError is a fault in the command line or in an ECA_ variable.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// exit prints the error that ended a run, and returns the exit code.
func (c *call) exit(err error) int {
	if err == nil {
		return exitSuccess
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	fmt.Fprint(c.stderr, shorten(c.message(err)))
	if _, ok := errors.AsType[usageError](err); ok {
		return exitUsage
	}
	return exitFailure
}

// message words an error so that it makes sense alone in AMES's log: it starts with a place or with our name.
func (c *call) message(err error) string {
	text := err.Error()
	if errors.Is(err, context.Canceled) && c.ctx.Err() != nil {
		text = "interrupted before there was a result"
	}
	if d, ok := errors.AsType[textfile.Diagnostic](err); ok && d.Pos.File != "" {
		return text
	}
	if c.program != "eca" {
		return c.program + " (eca): " + text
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

// recovering turns a panic into an error of one line.
func recovering(run func() error) (err error) {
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
