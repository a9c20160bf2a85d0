package console

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

// LogVariable names a file to which the legacy programs add all that they print. AMES V5 shows their messages only in
// its window, which it never opens when it is given a case on the command line.
const LogVariable = "ECA_LOG"

// RunVariable names the file through which eca ames and the calls of its run share their state.
const RunVariable = "ECA_AMES_RUN"

// CopyToLog returns the function that closes the log. Trouble with the log never stops a solve.
func (c *Call) CopyToLog() (closeLog func()) {
	path := os.Getenv(LogVariable)
	if c.Log = io.Discard; path == "" {
		return func() {}
	}
	log, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		fmt.Fprintf(c.Stdout, "warning: %s: %v\n", LogVariable, err)
		return func() {}
	}
	c.Stdout, c.Stderr, c.Log = logged{c.Stdout, log}, logged{c.Stderr, log}, log
	return func() { log.Close() }
}

// Relay passes another program's output on to AMES, but not to the log. It cuts what would fill the pipe of errors.
func (c *Call) Relay(stdout, stderr []byte) {
	unlogged := func(w io.Writer) io.Writer {
		if l, ok := w.(logged); ok {
			return l.stream
		}
		return w
	}
	_, _ = unlogged(c.Stdout).Write(stdout)
	_, _ = unlogged(c.Stderr).Write(stderr[max(0, len(stderr)-maxMessageBytes/2):])
}

type logged struct{ stream, log io.Writer }

func (l logged) Write(p []byte) (int, error) {
	_, _ = l.log.Write(p)
	return l.stream.Write(p)
}

// FollowLog prints what is added to a log from now on, until stop is called. A note is printed only the first time, as
// most hold for each call of a run. stop returns the number of notes.
func FollowLog(path string, out io.Writer) (stop func() (notes int), err error) {
	log, err := os.OpenFile(path, os.O_RDONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if _, err := log.Seek(0, io.SeekEnd); err != nil {
		log.Close()
		return nil, err
	}
	f := follower{in: bufio.NewReader(log), out: out, notes: map[string]bool{}}
	stopping, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		defer log.Close()
		for running := true; running; f.catchUp() {
			select {
			case <-time.After(100 * time.Millisecond):
			case <-stopping:
				running = false
			}
		}
	}()
	return func() int { close(stopping); <-done; return len(f.notes) }, nil
}

type follower struct {
	in    *bufio.Reader
	out   io.Writer
	line  string // the part of a line that has come so far
	notes map[string]bool
}

func (f *follower) catchUp() {
	for {
		more, err := f.in.ReadString('\n')
		if f.line += more; err != nil {
			return
		}
		if !f.notes[f.line] {
			fmt.Fprint(f.out, f.line)
		}
		if strings.HasPrefix(f.line, "warning: ") || strings.HasPrefix(f.line, "kept defect ") {
			f.notes[f.line] = true
		}
		f.line = ""
	}
}
