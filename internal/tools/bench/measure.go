package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A process is a command to time.
type process struct {
	words []string
	dir   string        // empty means ours
	env   []string      // added to ours, from which the user's own ECA_ settings are left out
	cap   time.Duration // it is killed after this long; 0 means never
}

// A measurement is the cost of one run, from start to exit, its child processes included.
type measurement struct {
	wall, cpu time.Duration
	// peakBytes is the resident memory of the largest process, or 0 where the system does not tell.
	peakBytes int64
	capped    bool // it was killed at the cap, which is then its wall time
	stdout    string
}

// measure runs a process once. An exit code other than 0 is an error, and reaching the cap is not.
func (b *bench) measure(p process) (measurement, error) {
	ctx := b.ctx
	if p.cap > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, p.cap)
		defer cancel()
	}
	program := p.words[0]
	if strings.ContainsAny(program, `/\`) {
		program, _ = filepath.Abs(program) // The user's relative path starts in our folder, not in p.dir.
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, p.words[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = p.dir, &stdout, &stderr, time.Second
	cmd.Env = append(slices.DeleteFunc(os.Environ(), isSetting), p.env...)
	killWithChildren(cmd)

	start := time.Now()
	err := cmd.Run()
	m := measurement{wall: time.Since(start), stdout: stdout.String()}
	if state := cmd.ProcessState; state != nil {
		m.cpu, m.peakBytes = state.UserTime()+state.SystemTime(), peakBytes(state)
	}
	switch {
	case b.ctx.Err() != nil:
		return m, b.ctx.Err()
	case err != nil && ctx.Err() != nil:
		m.wall, m.capped = p.cap, true
	case err != nil:
		return m, fmt.Errorf("%s: %w\n%s", strings.Join(p.words, " "), err, &stderr)
	}
	return m, nil
}

func isSetting(variable string) bool {
	return strings.HasPrefix(variable, "ECA_") && !strings.HasPrefix(variable, "ECA_HIGHS=")
}

// median runs a process up to so many times, and returns the run with the middle wall time. Noise matters less to a
// slow process, so there are no more runs once they have taken half a minute.
func (b *bench) median(p process, runs int) (measurement, error) {
	const enough = 30 * time.Second
	var all []measurement
	for spent := time.Duration(0); len(all) < max(runs, 1) && spent < enough; {
		m, err := b.measure(p)
		if err != nil {
			return m, err
		}
		all, spent = append(all, m), spent+m.wall
	}
	slices.SortFunc(all, func(a, b measurement) int { return cmp.Compare(a.wall, b.wall) })
	return all[len(all)/2], nil
}

// wallText marks a capped time as a lower limit.
func (m measurement) wallText() string {
	if m.capped {
		return "> " + seconds(m.wall)
	}
	return seconds(m.wall)
}

func (m measurement) memoryText() string {
	if m.peakBytes == 0 {
		return "unknown"
	}
	return fmt.Sprintf("%.0f MB", float64(m.peakBytes)/1e6)
}

// speedup says how many times faster we were than the peer.
func speedup(ours, peer measurement) string {
	ratio := threeDigits(peer.wall.Seconds()/ours.wall.Seconds()) + "×"
	if peer.capped {
		return "> " + ratio
	}
	return ratio
}

// memoryShare is our peak as a percentage of the peer's.
func memoryShare(ours, peer measurement) string {
	if ours.peakBytes == 0 || peer.peakBytes == 0 {
		return "unknown"
	}
	return fmt.Sprintf("%.0f%%", 100*float64(ours.peakBytes)/float64(peer.peakBytes))
}

func seconds(d time.Duration) string { return threeDigits(d.Seconds()) + " s" }

func threeDigits(x float64) string {
	if x <= 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return fmt.Sprint(x)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}
