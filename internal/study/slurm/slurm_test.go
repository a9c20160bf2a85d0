//go:build !windows

package slurm

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// standIns puts scripts in the place of sbatch and squeue, and returns a way to read their calls.
func standIns(t *testing.T, sbatch, squeue string) (calls func() []string) {
	folder := t.TempDir()
	for name, script := range map[string]string{"sbatch": sbatch, "squeue": squeue} {
		script = "#!/bin/sh\ncd \"$(dirname \"$0\")\"\necho \"$* $SBATCH_ARRAY_INX\" >> calls\n" + script + "\n"
		if err := os.WriteFile(filepath.Join(folder, name), []byte(script), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder+":/bin:/usr/bin")
	for _, name := range []string{arrayVariable, "SBATCH_CLUSTERS", "SLURM_CLUSTERS"} {
		t.Setenv(name, "")
	}
	return func() []string {
		text, _ := os.ReadFile(filepath.Join(folder, "calls"))
		return strings.Split(strings.TrimSpace(string(text)), "\n")
	}
}

func submit(t *testing.T, arguments ...string) (Jobs, Options) {
	t.Helper()
	options, err := ParseOptions(arguments)
	if err != nil {
		t.Fatal(err)
	}
	jobs, err := Submit(t.Context(), Work{Task: []string{"task"}, Tasks: []int{1, 2, 3, 5}, Merge: []string{"merge"}, Logs: "/logs"}, options)
	if err != nil {
		t.Fatal(err)
	}
	return jobs, options
}

func TestArrayShapesTheTasksAndSparesTheMerge(t *testing.T) {
	for _, spelling := range []string{"--array=1-6%2", "--array 1-6%2", "--arr=1-6%2", "-a 1-6%2", "-a1-6%2", "--time=5"} {
		calls := standIns(t, "echo 7", "")
		if spelling == "--time=5" {
			t.Setenv(arrayVariable, "1-6%2")
		}
		_, options := submit(t, append(strings.Fields(spelling), "--account=a")...)
		array, merge := calls()[0], calls()[1]
		if options.MostTasks != 6 || !strings.HasSuffix(array, "--account=a --array=1-3,5%2 ") || strings.Contains(array+merge, "1-6") ||
			strings.Contains(merge, "--arr") || !strings.Contains(merge, "--account=a") || !strings.Contains(merge, "afterany:7") {
			t.Errorf("%s: %d tasks, submitted as\n%s\n%s", spelling, options.MostTasks, array, merge)
		}
	}
}

func TestArraySizes(t *testing.T) {
	for array, want := range map[string]int{"%4": UsualTasks, "1-5000": 5000, "0-99": 99, "0": 1, "1-9:4,20": 4,
		"": 0, "6-1": 0, "1-6%": 0, "1-6:0": 0, "x": 0} {
		options, err := ParseOptions([]string{"--array=" + array})
		if (err != nil) != (want == 0) || err == nil && options.MostTasks != want {
			t.Errorf("%q: %d tasks, %v; want %d", array, options.MostTasks, err, want)
		}
	}
}

func TestBothJobsAndTheWaitGoToTheClusterThatSlurmChose(t *testing.T) {
	calls := standIns(t, "echo '7;south'", "echo 'CLUSTER: south'; [ -e seen ] || echo 7; touch seen")
	jobs, _ := submit(t, "--clusters=north,south")
	looks := 0
	if err := jobs.Wait(t.Context(), func() { looks++ }); err != nil || looks != 1 {
		t.Errorf("saw the job queued %d times, want once; %v", looks, err)
	}
	for _, call := range calls()[1:] {
		if !strings.HasSuffix(strings.TrimSpace(call), "--clusters=south") {
			t.Errorf("not on the cluster south: %s", call)
		}
	}
}

func TestTheClusterIsKnownWhenAWrapperDropsItsName(t *testing.T) {
	for _, spelling := range []string{"--clusters=north", "--cluster=north", "--clusters north", "-M north", "-Mnorth", ""} {
		calls := standIns(t, "echo 7", "")
		if spelling == "" {
			t.Setenv("SBATCH_CLUSTERS", "north")
		}
		jobs, _ := submit(t, append(strings.Fields(spelling), "--cluster-constraint=x")...)
		if err := jobs.Wait(t.Context(), func() {}); err != nil || !slices.Contains(strings.Fields(calls()[2]), "--clusters=north") {
			t.Errorf("%q: %q, %v", spelling, calls(), err)
		}
	}
}
