package cli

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

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A meter keeps one line of a terminal up to date with a solve. It uses no escape codes, which old Windows consoles lack.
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
	width := 0
	for {
		select {
		case <-ticker.C:
			line := progressLine(time.Since(start), m.latest.Load())
			width = max(width, len(line))
			fmt.Fprintf(terminal, "\r%-*s", width, line)
		case <-m.stopping:
			if width > 0 {
				const echo = len("^C")
				fmt.Fprintf(terminal, "\r%s\r", strings.Repeat(" ", width+echo))
			}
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
