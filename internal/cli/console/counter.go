package console

import (
	"fmt"
	"io"
	"time"
)

// A Counter shows how many of some things are done, and the time left. It keeps one line of a terminal up to date, and
// elsewhere writes a line now and then.
type Counter struct {
	line Line
	noun string

	start, shown time.Time
	before       int // what was done at the start
}

// NewCounter takes the things' name in the plural.
func NewCounter(out io.Writer, noun string) *Counter {
	return &Counter{line: Line{Terminal: out}, noun: noun}
}

// Update takes the first count as work from before.
func (c *Counter) Update(done, total int) {
	if c.start.IsZero() {
		c.start, c.before = time.Now(), done
	}
	text := fmt.Sprintf("%d of %d %s done", done, total, c.noun)
	if done > c.before && done < total {
		left := time.Since(c.start) / time.Duration(done-c.before) * time.Duration(total-done)
		text += fmt.Sprintf(", about %s left", max(left.Round(time.Second), time.Second))
	}
	switch {
	case IsTerminal(c.line.Terminal):
		c.line.Show(text)
	case time.Since(c.shown) >= firstLine:
		c.shown = time.Now()
		fmt.Fprintln(c.line.Terminal, text)
	}
}

// Wipe clears the line for other output.
func (c *Counter) Wipe() { c.line.Wipe() }
