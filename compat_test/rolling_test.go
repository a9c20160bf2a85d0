package compat_test

import (
	"bufio"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// rollingMonth simulates the first days of the example in a folder of its own.
func rollingMonth(t *testing.T, flags ...string) command {
	t.Helper()
	month, err := filepath.Abs(filepath.Join("..", "testcases", "month"))
	if err != nil {
		t.Fatal(err)
	}
	words := strings.Fields("--days 4 --gap 10% --commit-hour 11 --out out --html out/page.html")
	return command{Program: "eca", Args: append(append([]string{"simulate", month}, words...), flags...), Dir: t.TempDir()}
}

// sameResults compares all files but one.
func sameResults(t *testing.T, want, got command, but string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Join(want.Dir, "out"))
	if err != nil || len(entries) != 14 {
		t.Fatal(entries, err)
	}
	for _, entry := range entries {
		if name := entry.Name(); name != but && readText(t, want.Dir, "out", name) != readText(t, got.Dir, "out", name) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestAKilledRollingSimulationEndsWithTheSameBytes(t *testing.T) {
	whole, killed := rollingMonth(t, "--stretches=2", "--warm-up=1"), rollingMonth(t, "--stretches=2", "--warm-up=1")
	whole.succeed(t)
	killed.killAtRandom(t, killCount(t, 3), func() {}, func() {
		killed.succeed(t)
		sameResults(t, whole, killed, "")
	})
}

func TestARollingSimulationGoesOnAfterAFullDiskOrCtrlC(t *testing.T) {
	whole := rollingMonth(t)
	whole.succeed(t)
	resume := func(t *testing.T, c command) {
		if o := c.succeed(t); !strings.Contains(o.Stdout, "resuming: ") {
			t.Errorf("it started again:\n%s", o.Stdout)
		}
		sameResults(t, whole, c, "")
	}
	t.Run("full disk", func(t *testing.T) {
		c := rollingMonth(t)
		half := len(readText(t, whole.Dir, "out", "dispatch.csv")) / 2
		if o := c.runOnFullDisk(t, half/512); o.Code != 1 || !strings.Contains(o.Stderr, "the same command goes on") || exists(c.Dir, "out", "summary.json") {
			t.Errorf("exit code %d: %s", o.Code, o.Stderr)
		}
		resume(t, c)
	})
	t.Run("Ctrl-C", func(t *testing.T) {
		if runtime.GOOS == "windows" {
			t.Skip("skipped: a test cannot press Ctrl-C on Windows")
		}
		c := rollingMonth(t)
		cmd := c.prepare(t)
		stdout, err := cmd.StdoutPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("it did not start: ", err)
		}
		for lines := bufio.NewScanner(stdout); lines.Scan(); {
			if strings.HasPrefix(lines.Text(), "2030-04-01:") {
				_ = cmd.Process.Signal(os.Interrupt) // It may have ended.
			}
		}
		if cmd.Wait() == nil {
			t.Skip("skipped: it ended before the signal came")
		}
		if !strings.Contains(readText(t, c.Dir, "out", "summary.json"), `"status": "stopped"`) {
			t.Error("the summary does not say that it stopped")
		}
		resume(t, c)
	})
	t.Run("one thread", func(t *testing.T) {
		c := rollingMonth(t, "--threads=1")
		c.succeed(t)
		sameResults(t, whole, c, "page.html") // It shows the command.
	})
}
