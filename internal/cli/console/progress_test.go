package console

import (
	"bufio"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/eca-solver/eca/referencemodel/scuc"
)

func TestProgressLine(t *testing.T) {
	inf := math.Inf(1)
	for want, progress := range map[string]*scuc.Progress{
		"1m5s  solving":                                   nil,
		"1m5s  no schedule yet  bound 990.00":             {Cost: inf, Bound: 990, Gap: inf},
		"1m5s  cost 1,000.00  bound unknown  gap unknown": {Cost: 1000, Bound: -inf, Gap: inf},
		"1m5s  cost 1,000.00  bound 990.00  gap 1%":       {Cost: 1000, Bound: 990, Gap: 0.01},
	} {
		if got := progressLine(65500*time.Millisecond, progress); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMeterDrawsAndWipesItsLine(t *testing.T) {
	screen, terminal := io.Pipe()
	m := startMeter(func(m *meter, start time.Time) { m.draw(terminal, start) })
	m.update(scuc.Progress{Cost: 2, Bound: 1, Gap: 0.5})
	in := bufio.NewReader(screen)
	if drawn, _ := in.ReadString('%'); !strings.HasSuffix(drawn, "cost 2.00  bound 1.00  gap 50%") {
		t.Errorf("drew %q", drawn)
	}
	go func() {
		m.stop()
		terminal.Close()
	}()
	if rest, _ := io.ReadAll(in); !strings.HasSuffix(string(rest), strings.Repeat(" ", 30)+"\r") {
		t.Errorf("ended with %q", rest)
	}
}

func TestOffATerminalProgressIsWholeLines(t *testing.T) {
	log, out := io.Pipe()
	m := startMeter(func(m *meter, start time.Time) { m.print(out, "psst (eca): ", start, 20*time.Millisecond) })
	m.update(scuc.Progress{Cost: 2, Bound: 1, Gap: 0.5})
	line, _ := bufio.NewReader(log).ReadString('\n')
	log.Close()
	if m.stop(); !strings.HasPrefix(line, "psst (eca): ") || strings.Contains(line, "\r") {
		t.Errorf("printed %q", line)
	}
}

func TestFollowerJoinsLinesAndShowsANoteOnce(t *testing.T) {
	var shown strings.Builder
	f := follower{in: bufio.NewReader(strings.NewReader("")), out: &shown, notes: map[string]bool{}}
	for _, piece := range []string{"solved\nwarn", "ing: odd\nsolved\n", "warning: odd\n"} {
		f.in.Reset(strings.NewReader(piece))
		f.catchUp()
	}
	if want := "solved\nwarning: odd\nsolved\n"; shown.String() != want {
		t.Errorf("showed %q, want %q", &shown, want)
	}
}
