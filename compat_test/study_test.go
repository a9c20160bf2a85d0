package compat_test

import (
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

func exampleStudy(out string, flags ...string) command {
	return command{Program: "eca", Args: append([]string{"study", exampleMarkets + "/sweep.yaml", "--gap=2%", "--out", out}, flags...)}
}

func finishStudy(t *testing.T, study command) outcome {
	t.Helper()
	o := study.run(t)
	if o.Code != 0 {
		t.Fatalf("exit code %d\n%s%s", o.Code, o.Stdout, o.Stderr)
	}
	return o
}

// cleanStudy returns the files of an undisturbed study, and how long it took.
func cleanStudy(t *testing.T) (map[string]string, time.Duration) {
	dir := t.TempDir()
	study := exampleStudy(dir)
	study.prepare(t) // Building is no part of the run's length.
	start := time.Now()
	finishStudy(t, study)
	return folderContents(t, dir), time.Since(start)
}

func checkSameStudy(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := folderContents(t, dir)
	for name := range maps.Keys(want) {
		if got[name] != want[name] {
			t.Errorf("%s differs from that of a clean run", name)
		}
	}
	if strays, _ := filepath.Glob(filepath.Join(dir, "*", "*.tmp")); len(got) != len(want) || len(strays) > 0 {
		t.Errorf("%d files and %d temporary ones, want %d files", len(got), len(strays), len(want))
	}
}

// finishedWork returns the runs and the solves in a study's folder.
func finishedWork(t *testing.T, dir string) map[string]os.FileInfo {
	work := map[string]os.FileInfo{}
	paths, _ := filepath.Glob(filepath.Join(dir, "*", "*"))
	for _, path := range paths {
		if extension := filepath.Ext(path); extension == "" || extension == ".json" {
			info, err := os.Stat(path)
			if err != nil {
				t.Fatal(err)
			}
			work[path] = info
		}
	}
	return work
}

func TestKilledStudyLosesAndRedoesNothing(t *testing.T) {
	want, length := cleanStudy(t)
	random := rand.New(rand.NewPCG(1, 2))
	for kills := killCount(t, 24); kills > 0 && !t.Failed(); {
		dir := filepath.Join(t.TempDir(), "out")
		done := map[string]os.FileInfo{}
		// Each attempt may live a little longer, so the study ends however busy the machine is.
		for reach, ended := length/4, false; !ended; reach += reach / 8 {
			cmd := exampleStudy(dir).prepare(t)
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			timer := time.AfterFunc(time.Duration(random.Float64()*float64(reach)), func() { _ = cmd.Process.Kill() })
			err := cmd.Wait()
			if ended = err == nil; timer.Stop() && !ended {
				t.Fatalf("the study failed by itself: %v", err)
			}
			if !ended {
				kills--
			}
			now := finishedWork(t, dir)
			for path, before := range done {
				cleared := filepath.Ext(path) == "" && exists(dir, "table.csv") // The solves go once the table is there.
				if !cleared && (now[path] == nil || !now[path].ModTime().Equal(before.ModTime())) {
					t.Errorf("%s was lost or redone", path)
				}
			}
			done = now
		}
		checkSameStudy(t, dir, want)
	}
}

func TestStudyResumesAfterAFullDisk(t *testing.T) {
	want, _ := cleanStudy(t)
	dir := t.TempDir()
	for _, blocks := range []int{0, 1, 4} {
		if o := exampleStudy(dir).runOnFullDisk(t, blocks); o.Code != 1 || !strings.Contains(o.Stderr, dir) || exists(dir, "table.csv") {
			t.Errorf("%d blocks: exit code %d\n%s", blocks, o.Code, o.Stderr)
		}
	}
	finishStudy(t, exampleStudy(dir))
	checkSameStudy(t, dir, want)
}

func slurm(t *testing.T, program string, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return strings.TrimSpace(string(output))
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !holds(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until " + what)
		}
	}
}

func TestStudyThroughSlurm(t *testing.T) {
	if os.Getenv("ECA_SLURM") == "" {
		t.Skip("skipped: run it under .ci/with-slurm")
	}
	want, _ := cleanStudy(t)

	t.Run("awkward-folder", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), `it's 100%j "$HOME" here`)
		o := finishStudy(t, exampleStudy(dir, "--slurm", "--wait", "--sbatch=--time=5"))
		if logs, _ := os.ReadDir(filepath.Join(dir, "slurm")); len(logs) != 13 || !strings.Contains(o.Stdout, "saving") {
			t.Errorf("%d logs, want those of 12 tasks and the merge\n%s", len(logs), o.Stdout)
		}
		checkSameStudy(t, dir, want)
	})

	t.Run("killed-task", func(t *testing.T) {
		// A pipe in the place of its record stops task 5 at a known point, as nothing ever writes to it.
		dir := t.TempDir()
		o := finishStudy(t, exampleStudy(dir, "--slurm", "--sbatch=--hold"))
		jobs := regexp.MustCompile(`job (\d+)`).FindAllStringSubmatch(o.Stdout, -1)
		array, merge, pipe := jobs[0][1], jobs[1][1], filepath.Join(dir, "runs", "00005.json")
		slurm(t, "mkdir", filepath.Dir(pipe))
		slurm(t, "mkfifo", pipe)
		slurm(t, "scontrol", "release", array+","+merge)
		eventually(t, "task 5 runs, and a later one has ended", func() bool {
			return exists(dir, "runs", "00007.json") && slurm(t, "squeue", "--noheader", "--format=%T", "--jobs="+array+"_5") == "RUNNING"
		})
		slurm(t, "rm", pipe)
		slurm(t, "scancel", "--signal=KILL", array+"_5")
		eventually(t, "the queue is empty", func() bool { return slurm(t, "squeue", "--noheader") == "" })
		if log := readText(t, dir, "slurm", "merge-"+merge+".log"); !strings.Contains(log, "runs: 12, of which 11 from before") {
			t.Errorf("the merge job should have done exactly the killed task's run:\n%s", log)
		}
		checkSameStudy(t, dir, want)
	})

	t.Run("refused", func(t *testing.T) {
		if o := exampleStudy(t.TempDir(), "--slurm", "--sbatch=--partition=none").run(t); o.Code != 1 || !strings.Contains(o.Stderr, "nvalid partition") {
			t.Errorf("exit code %d\n%s", o.Code, o.Stderr)
		}
	})
}
