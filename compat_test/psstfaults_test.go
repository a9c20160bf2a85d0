package compat_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

const yesterday = "yesterday's result\n"

// psstDay is a day-ahead call on our own three-bus case, with the files that a clean run writes.
func psstDay(t *testing.T) (call command, complete map[string]string) {
	call = command{Program: "psst", Dir: scratchCopy(t, "../testcases/ames-v5"), Env: []string{"ECA_JSON=result.json"},
		Args: strings.Fields("scuc --uc uc.dat --data day.dat --output out.dat --solver cplex")}
	call.succeed(t)
	complete = map[string]string{}
	for _, name := range []string{"out.dat", "uc.dat", "result.json"} {
		complete[name] = readText(t, call.Dir, name)
	}
	return call, complete
}

func plantYesterday(t *testing.T, dir string, files map[string]string) {
	for name := range files {
		writeText(t, filepath.Join(dir, name), yesterday)
	}
}

// Nothing can remove a file before the process has begun. From then on, the file that AMES reads is the first to go and
// the last to come.
func TestKilledPsstLeavesNoPartialOrStaleResult(t *testing.T) {
	call, complete := psstDay(t)
	seen := map[string]int{}
	call.killAtRandom(t, killCount(t, 40), func() { plantYesterday(t, call.Dir, complete) }, func() {
		state, counts := map[string]string{}, map[string]int{}
		for name, want := range complete {
			switch content, err := os.ReadFile(filepath.Join(call.Dir, name)); {
			case err != nil:
				state[name] = "absent"
			case string(content) == want:
				state[name] = "new"
			case string(content) == yesterday:
				state[name] = "old"
			default:
				t.Errorf("%s is partial: %q", name, content)
			}
			counts[state[name]]++
		}
		result := state["out.dat"]
		if seen[result]++; result != "absent" && counts[result] < len(complete) || counts["old"] > 0 && counts["new"] > 0 {
			t.Errorf("the files are of different runs: %v", state)
		}
	})
	t.Logf("out.dat after each run: %v", seen)
	if seen["absent"] == 0 {
		t.Error("no kill struck between the removal and the writing")
	}
}

// A solve that has not ended shows that the old result went first. Its stdin stays open and silent, as AMES leaves it.
func TestPsstRemovesTheOldResultBeforeItSolves(t *testing.T) {
	call := command{Program: "psst", Dir: scratchCopy(t, "../testcases/eight-zone"), Env: []string{"ECA_GAP=0"},
		Args: strings.Fields("scuc --uc uc.dat --data day.dat --output out.dat")}
	writeText(t, filepath.Join(call.Dir, "out.dat"), yesterday)
	cmd := call.prepare(t)
	if _, err := cmd.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); exists(call.Dir, "out.dat") && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_ = cmd.Process.Kill()
	if err := cmd.Wait(); err == nil || exists(call.Dir, "out.dat") {
		t.Errorf("out.dat was there all through the run (%v)", err)
	}
}

func TestPsstOnAFullDiskLeavesNoResult(t *testing.T) {
	call, complete := psstDay(t)
	// With no block the first file fails, and with one the JSON fails half-way.
	for _, c := range []struct {
		blocks int
		env    []string
	}{{0, nil}, {1, call.Env}} {
		call.Env = c.env
		plantYesterday(t, call.Dir, complete)
		if c.env == nil {
			os.Remove(filepath.Join(call.Dir, "result.json"))
		}
		o := call.runOnFullDisk(t, c.blocks)
		if o.Code != 1 || !strings.Contains(o.Stderr, "cannot write") || strings.Count(o.Stderr, "\n") != 1 {
			t.Errorf("%d blocks: exit code %d, stderr %q", c.blocks, o.Code, o.Stderr)
		}
		left, _ := filepath.Glob(filepath.Join(call.Dir, ".eca-*"))
		for name := range complete {
			if exists(call.Dir, name) {
				left = append(left, name)
			}
		}
		if len(left) > 0 {
			t.Errorf("%d blocks: left %v", c.blocks, left)
		}
	}
}

// Ctrl-C before the first schedule is a failure, and after it gives that schedule. The test waits ever longer for one.
func TestInterruptGivesTheBestSchedule(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Windows cannot send Ctrl-C to one process")
	}
	call := command{Program: "eca", Dir: scratchCopy(t, "../testcases/eight-zone"), Args: strings.Fields("solve day.dat --gap 0 --json result.json")}
	for delay := 100 * time.Millisecond; delay < time.Minute; delay *= 2 {
		cmd := call.prepare(t)
		var stderr strings.Builder
		if cmd.Stderr = &stderr; cmd.Start() != nil {
			t.Fatal("cannot start eca")
		}
		time.Sleep(delay)
		_ = cmd.Process.Signal(os.Interrupt)
		if cmd.Wait() == nil {
			got := readJSON[struct {
				Status           string
				Objective, Bound float64
			}](t, call.Dir, "result.json")
			if got.Status != "feasible" || got.Bound > got.Objective {
				t.Errorf("after Ctrl-C: %+v", got)
			}
			return
		}
		if exists(call.Dir, "result.json") || cmd.ProcessState.Exited() && stderr.String() != "eca: interrupted before there was a result\n" {
			t.Fatalf("after Ctrl-C at %v: %v, stderr %q", delay, cmd.ProcessState, &stderr)
		}
	}
	t.Error("Ctrl-C never gave a schedule")
}
