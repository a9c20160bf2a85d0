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

	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// redrawInterval is also the time before the first line, so a quick solve shows none.
const redrawInterval = 500 * time.Millisecond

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

func startMeter(terminal io.Writer) *meter {
	m := &meter{stopping: make(chan struct{}), done: make(chan struct{})}
	go m.draw(terminal, time.Now())
	return m
}

func (m *meter) update(progress scuc.Progress) { m.latest.Store(&progress) }

// stop returns when the line has been wiped.
func (m *meter) stop() {
	close(m.stopping)
	<-m.done
}

func (m *meter) draw(terminal io.Writer, start time.Time) {
	defer close(m.done)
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
		return line + "no schedule yet  bound " + results.Amount(progress.Bound)
	}
	return fmt.Sprintf("%scost %s  bound %s  gap %s", line,
		results.Amount(progress.Cost), results.Amount(progress.Bound), results.Percent(progress.Gap))
}
