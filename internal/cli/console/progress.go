package console

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// redrawInterval is also the time before the first line, so a quick solve shows none.
const redrawInterval = 500 * time.Millisecond

// firstLine is the time before the first line of progress off a terminal.
const firstLine = 10 * time.Second

// IsTerminal reports whether a person is watching w.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A Line is one line of a terminal that is written over. It uses no escape codes, which old Windows consoles lack.
type Line struct {
	Terminal io.Writer
	width    int
}

// Show replaces the line's text.
func (l *Line) Show(text string) {
	l.width = max(l.width, len(text))
	fmt.Fprintf(l.Terminal, "\r%-*s", l.width, text)
}

// Wipe clears the line, and the echo of a Ctrl-C after it.
func (l *Line) Wipe() {
	if l.width > 0 {
		fmt.Fprintf(l.Terminal, "\r%s\r", strings.Repeat(" ", l.width+len("^C")))
	}
}

// A meter keeps a line up to date with a solve.
type meter struct {
	latest         atomic.Pointer[scuc.Progress]
	stopping, done chan struct{}
}

// startMeter runs a way to show progress until the meter is stopped.
func startMeter(show func(m *meter, start time.Time)) *meter {
	m := &meter{stopping: make(chan struct{}), done: make(chan struct{})}
	go func(start time.Time) {
		defer close(m.done)
		show(m, start)
	}(time.Now())
	return m
}

// watcher returns how to follow each solve. Off a terminal that is a whole line now and then, and under a legacy name it
// goes to standard output, unless a result does.
func (c *Call) watcher(resultOnStdout bool) func() (func(scuc.Progress), func()) {
	show := func(m *meter, start time.Time) { m.print(c.Stderr, "", start, firstLine) }
	switch {
	case c.Program != "eca" && resultOnStdout:
		return nil
	case c.Program != "eca":
		show = func(m *meter, start time.Time) { m.print(c.Stdout, c.Program+" (eca): ", start, firstLine) }
	case IsTerminal(c.Stderr):
		show = func(m *meter, start time.Time) { m.draw(c.Stderr, start) }
	}
	return func() (func(scuc.Progress), func()) {
		m := startMeter(show)
		return m.update, m.stop
	}
}

// print waits longer before each line, so that even a solve of hours fills no log and no pipe.
func (m *meter) print(out io.Writer, prefix string, start time.Time, first time.Duration) {
	for {
		select {
		case <-time.After(max(first, time.Since(start)/2)):
			fmt.Fprintln(out, prefix+progressLine(time.Since(start), m.latest.Load()))
		case <-m.stopping:
			return
		}
	}
}

func (m *meter) update(progress scuc.Progress) { m.latest.Store(&progress) }

// stop returns when the line has been wiped.
func (m *meter) stop() {
	close(m.stopping)
	<-m.done
}

func (m *meter) draw(terminal io.Writer, start time.Time) {
	ticker := time.NewTicker(redrawInterval)
	defer ticker.Stop()
	line := Line{Terminal: terminal}
	for {
		select {
		case <-ticker.C:
			line.Show(progressLine(time.Since(start), m.latest.Load()))
		case <-m.stopping:
			line.Wipe()
			return
		}
	}
}

func progressLine(elapsed time.Duration, progress *scuc.Progress) string {
	known := func(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
	line := elapsed.Truncate(time.Second).String() + "  "
	switch {
	case progress == nil, !known(progress.Cost) && !known(progress.Bound):
		return line + "solving"
	case !known(progress.Cost):
		return line + "no schedule yet  bound " + textfile.Amount(progress.Bound)
	}
	return fmt.Sprintf("%scost %s  bound %s  gap %s", line,
		textfile.Amount(progress.Cost), textfile.Amount(progress.Bound), textfile.Percent(progress.Gap))
}
