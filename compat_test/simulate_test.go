package compat_test

import (
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

const exampleMarkets = "../testcases/market"

type simulatedDay struct {
	RealTime float64            `json:"total_cost"`
	DayAhead map[string]float64 `json:"day_ahead_costs"`
}

func (d simulatedDay) dayAhead() float64 {
	total := -2 * d.DayAhead["load_benefit"]
	for _, amount := range d.DayAhead {
		total += amount
	}
	return total
}

func simulateLegacy(t *testing.T, path string) []simulatedDay {
	t.Helper()
	out := t.TempDir()
	command{Program: "eca", Args: []string{"simulate", path, "--model", "legacy", "--out", out}}.succeed(t)
	return readJSON[struct{ Days []simulatedDay }](t, out, "summary.json").Days
}

// loggedCosts returns the objective of each solve that eca ames has printed.
func loggedCosts(t *testing.T, log string) (names []string, costs []float64) {
	for _, match := range regexp.MustCompile(`(\w+)\.dat: legacy model, optimal .*?, cost (\S+) \$`).FindAllStringSubmatch(log, -1) {
		names, costs = append(names, match[1]), append(costs, v4Number(t, strings.ReplaceAll(match[2], ",", "")))
	}
	return names, costs
}

// checkDailyCosts compares each day with AMES's solves, of which so many make up a day of real time.
func checkDailyCosts(t *testing.T, days []simulatedDay, log string, calls int) {
	t.Helper()
	var dayAhead, realTime []float64
	names, costs := loggedCosts(t, log)
	for i, name := range names {
		if strings.HasPrefix(name, "RT") {
			realTime = append(realTime, costs[i])
		} else {
			dayAhead = append(dayAhead, costs[i])
		}
	}
	if len(days) == 0 || len(dayAhead) < len(days) || len(realTime) < calls*len(days) {
		t.Fatalf("%d days here, but AMES had %d day-ahead and %d real-time solves", len(days), len(dayAhead), len(realTime))
	}
	const cent = 0.01
	for d, day := range days {
		sum := 0.0
		for _, cost := range realTime[d*calls : (d+1)*calls] {
			sum += cost
		}
		t.Logf("day %d: %.2f and %.2f here, %.2f and %.2f under AMES", d+2, day.dayAhead(), day.RealTime, dayAhead[d], sum)
		if math.Abs(day.dayAhead()-dayAhead[d]) > cent+1e-8*math.Abs(dayAhead[d]) || math.Abs(day.RealTime-sum) > cent*float64(calls) {
			t.Errorf("day %d differs", d+2)
		}
	}
}

func TestSimulationGivesTheCostsOfRealAMESV4(t *testing.T) {
	build := amesV4Build{"ECA_AMES_V4_2015", "AMESMarket-4.0-HEAD.jar", "legacy"}
	build.checkout(t)
	compare := func(t *testing.T, dir, file string) {
		o := build.launch(t, dir, file)
		checkDailyCosts(t, simulateLegacy(t, filepath.Join(dir, file)), o.Stdout+o.Stderr, 1)
	}
	t.Run("example", func(t *testing.T) { compare(t, scratchCopy(t, exampleMarkets), "v4.dat") })
	t.Run("drawn-load", func(t *testing.T) {
		dir := scratchCopy(t, exampleMarkets)
		writeText(t, filepath.Join(dir, "v4-control.dat"), strings.Replace(readText(t, dir, "v4-control.dat"), "ActualLoad :", "//", 1))
		writeText(t, filepath.Join(dir, "v4.dat"), strings.NewReplacer("Seed 1", "Seed 67657657", "Deterministic", "Stochastic").Replace(readText(t, dir, "v4.dat")))
		compare(t, dir, "v4.dat")
	})
	for _, path := range []string{"ames-v4/test-cases/mesh/det.dat", "isone-8zone/ames/det-rr4000.dat"} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			compare(t, scratchCopy(t, sharedcases.Path(t, filepath.Dir(path))), filepath.Base(path))
		})
	}
}

func TestSimulationGivesTheCostsOfRealAMESV5(t *testing.T) {
	amesV5Checkout(t)
	example := readText(t, exampleMarkets, "v5.dat")
	for name, c := range map[string]struct {
		text        string
		calls, days int
	}{
		"example": {example, 24, 2},
		// AMES hangs with more LSEs than periods in a call. It cuts its last hour short, so only the first day is whole.
		"half-hourly": {regexp.MustCompile(`LSE3.*\n`).ReplaceAllString(strings.Replace(example, "RTOPDur 60", "RTOPDur 30", 1), ""), 48, 1},
		"two-buses":   {readText(t, amesV5Checkout(t), "DATA", "2BusTestCase.dat"), 24, 2},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "case.dat")
			writeText(t, path, c.text)
			_, log := runRealAMESV5(t, name, c.text)
			checkDailyCosts(t, simulateLegacy(t, path)[:c.days], log, c.calls)
		})
	}
}

// folderContents returns a folder's files, but for Slurm's logs and the temporary files that a kill leaves.
func folderContents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(path, "slurm/") && !strings.HasPrefix(path, ".eca-unfinished/") && !strings.HasSuffix(path, ".tmp") {
			files[path] = readText(t, dir, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// simulations returns a folder with one simulation's results, and the command and the results of another.
func simulations(t *testing.T) (dir string, older map[string]string, next command, newer map[string]string) {
	dir = t.TempDir()
	simulation := func(reserve string) command {
		return command{Program: "eca", Args: []string{"simulate", exampleMarkets + "/v4.dat", "--days=3", "--gap=5%", "--reserve=" + reserve, "--out", dir}}
	}
	simulation("150").succeed(t)
	newer = folderContents(t, dir)
	simulation("0").succeed(t)
	return dir, folderContents(t, dir), simulation("150"), newer
}

func TestKilledSimulationLeavesNoMixedResults(t *testing.T) {
	dir, older, next, newer := simulations(t)
	next.killAtRandom(t, killCount(t, 24), func() {
		for name, text := range older {
			writeText(t, filepath.Join(dir, name), text)
		}
	}, func() {
		got := folderContents(t, dir)
		for name, text := range got {
			if text != older[name] && text != newer[name] {
				t.Errorf("%s is half written", name)
			}
		}
		if got["summary.json"] != "" && !maps.Equal(got, older) && !maps.Equal(got, newer) {
			t.Error("the folder has a summary, but tables of two runs")
		}
	})
}

func TestSimulationOnAFullDiskKeepsTheOlderResults(t *testing.T) {
	dir, older, next, _ := simulations(t)
	for _, blocks := range []int{0, 3, 20} {
		o := next.runOnFullDisk(t, blocks)
		if entries, _ := os.ReadDir(dir); o.Code != 1 || !strings.Contains(o.Stderr, dir) || len(entries) != len(older) || !maps.Equal(folderContents(t, dir), older) {
			t.Errorf("%d blocks: exit code %d, %d files\n%s", blocks, o.Code, len(entries), o.Stderr)
		}
	}
}
