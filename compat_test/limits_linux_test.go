package compat_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// The caps under which each refusal must come. A process that passes one is killed, and so fails the test.
const (
	memoryCapKiB  = 1 << 20
	cpuCapSeconds = 30
)

// numbered repeats a pattern with 1, 2... n for its %d.
func numbered(pattern string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, pattern, i+1)
	}
	return text.String()
}

// gzipOf returns head, then a mebibyte of body as often as asked, compressed.
func gzipOf(head, body string, mebibytes int) string {
	member := func(text string) string {
		var b bytes.Buffer
		w := gzip.NewWriter(&b)
		fmt.Fprint(w, text)
		w.Close()
		return b.String()
	}
	return member(head) + strings.Repeat(member(strings.Repeat(body, 1<<20/len(body))), mebibytes)
}

// An excess is an input beyond a limit.
type excess struct {
	name, command string // in the command, FILE is the input and CASES the test cases
	content       func() string
	limit         int // which the message must state
	large         bool
}

func excesses(t *testing.T) []excess {
	edited := func(name string, pairs ...string) func() string {
		return func() string {
			text := readText(t, "..", "testcases", name)
			for i := 0; i < len(pairs); i += 2 {
				if !strings.Contains(text, pairs[i]) {
					t.Fatalf("%s has no %q", name, pairs[i])
				}
				text = strings.Replace(text, pairs[i], pairs[i+1], 1)
			}
			return text
		}
	}
	given := func(parts ...string) func() string { return func() string { return strings.Join(parts, "") } }
	packed := func(head, body string, mebibytes int) func() string {
		return func() string { return gzipOf(head, body, mebibytes) }
	}
	const (
		solve    = "solve FILE"
		profile  = "solve CASES/three-bus/three_bus.m --profile FILE"
		simulate = "simulate FILE --out out"
		study    = "study FILE --data CASES/market/v4.dat --out out"

		v5, reference, pglib, ucjl = "ames-v5/day.dat", "reference-model/day.dat", "pglib-uc/four-hours.json", "unitcommitment-jl/calm.json"
		v5Loads                    = "NetFixedLoadForecast :=\n"
		billion                    = "1000000000"
	)
	deep := strings.Repeat("[", 10_000)
	return []excess{
		{"gzip bomb", solve, packed("", "0 ", 10_000), textfile.MaxFileBytes >> 20, false},
		{"nested JSON", solve, given(`{"time_periods": 1, "thermal_generators": `, deep), textfile.MaxNesting, false},
		{"nested YAML", study, given("version: 1\nsweep: ", deep), textfile.MaxNesting, false},
		{"nested result", "compare CASES/reference-model/day.dat FILE", given("Solver: ", deep), textfile.MaxNesting, false},
		{"nested lists", "compare CASES/reference-model/day.dat FILE", given("Solver:\n", strings.Repeat("- ", 1e6)), textfile.MaxNesting, false},
		{"long name", solve, edited(reference, "Town", strings.Repeat("x", 100_000)), textfile.MaxTokenBytes, false},
		{"wide key", "dat FILE", given("set S := (1", numbered(",%d", 1000), ") ;"), textfile.MaxKeyWidth, false},
		{"many includes", "dat FILE", given(strings.Repeat("include empty.dat ;\n", 20_000)), textfile.MaxIncludes, false},
		{"wide table", profile, given("hour,load", strings.Repeat(",x", 600_000), "\n1,1\n"), textfile.MaxTableColumns, false},

		{"periods, AMES V5", solve, edited(v5, v5Loads, v5Loads+numbered("Bus1 1%05d 1\n", 30_000)), textfile.MaxPeriods, false},
		{"periods, ReferenceModel", solve, edited(reference, "NumTimePeriods := 2", "NumTimePeriods := "+billion), textfile.MaxPeriods, false},
		{"periods, Prescient", solve, edited("prescient/day.dat", "NumTimePeriods := 2", "NumTimePeriods := "+billion), textfile.MaxPeriods, false},
		{"periods, PGLib-UC", solve, edited(pglib, `"time_periods": 4`, `"time_periods": `+billion), textfile.MaxPeriods, false},
		{"periods, UnitCommitment.jl", solve, edited(ucjl, `(h)": 3`, `(h)": 1000000`), textfile.MaxPeriods, false},
		{"periods, profile", profile, given("hour,load\n", numbered("%d,100\n", 30_000)), textfile.MaxPeriods, false},

		{"units", solve, edited(reference, "Cheap Dear ;", numbered("G%d ", 100_001)+";"), textfile.MaxUnits, false},
		{"buses", solve, edited(reference, "Town ;", numbered("B%d ", 200_001)+";"), textfile.MaxBuses, false},
		{"lines", solve, edited(reference, "param Num", "param NumTransmissionLines := "+billion+" ; param Num"), textfile.MaxLines, false},
		{"units times periods", solve, edited(reference, "NumTimePeriods := 2", "NumTimePeriods := 20000", "Cheap Dear ;", numbered("G%d ", 50_000)+";"),
			textfile.MaxUnitPeriods, false},
		{"buses times periods", solve, edited(reference, "NumTimePeriods := 2", "NumTimePeriods := 20000", "Town ;", numbered("B%d ", 50_000)+"Town ;"),
			textfile.MaxBusPeriods, false},
		{"buses times periods, UnitCommitment.jl", solve, edited(ucjl, `(h)": 3`, `(h)": 20000`, `"north": {`, numbered(`"b%d": {"Load (MW)": 0}, `, 20_000)+`"north": {`),
			textfile.MaxBusPeriods, false},
		{"segments", solve, edited(reference, "param Num", "param NumGeneratorCostCurvePieces := "+billion+" ; param Num"), textfile.MaxCostSegments, false},
		{"segments, flag", "solve CASES/three-bus/three_bus.m --pieces " + billion, given(), textfile.MaxCostSegments, false},
		{"segments, market", simulate, edited("market/v5.dat", "0.004\t4", "0.004\t"+billion), textfile.MaxCostSegments, false},
		{"buses, market", simulate, edited("market/v5.dat", "NumberOfBuses 3", "NumberOfBuses "+billion), textfile.MaxBuses, false},
		{"days", simulate, edited("market/v5.dat", "MaxDay 3", "MaxDay "+billion), textfile.MaxDays, false},
		{"scenarios", solve, edited("two-stage/ScenarioStructure.dat", "set Scenarios := ", "set Scenarios := "+numbered("S%d ", 10_001)), textfile.MaxScenarios, false},
		{"runs", study, given("version: 1\ncase: x\nsweep:\n  reserve: [0", numbered(",%d", 1500), "]\n  segments: [1000", numbered(",%d", 999), "]\n"),
			textfile.MaxStudyRuns, false},

		{"values, .dat", "dat FILE", packed("set S := ", "1 ", 200), textfile.MaxTableCells, true},
		{"statements", "dat FILE", packed("", "set S := 1 ;\n", 200), textfile.MaxStatements, true},
		{"values, JSON", solve, packed(`{"time_periods": 1, "thermal_generators": [`, "0,", 200), textfile.MaxTableCells, true},
		{"values, MATPOWER", solve, packed("function mpc = x\nmpc.bus = [", "1 1 1 1;\n", 200), textfile.MaxTableCells, true},
		{"cells", profile, packed("hour,load\n", "1,1\n", 200), textfile.MaxTableCells, true},
	}
}

func TestInputBeyondALimitIsRefusedUnderAMemoryCap(t *testing.T) {
	cases, err := filepath.Abs(filepath.Join("..", "testcases"))
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range excesses(t) {
		t.Run(e.name, func(t *testing.T) {
			memory := memoryCapKiB
			if e.large { // These fill a file of the largest size with the smallest values.
				if memory *= 4; os.Getenv("ECA_LARGE_CASES") == "" {
					t.Skip("set ECA_LARGE_CASES=1")
				}
			}
			dir := t.TempDir()
			writeText(t, filepath.Join(dir, "input"), e.content())
			writeText(t, filepath.Join(dir, "empty.dat"), "")
			args := strings.Fields(e.command)
			for i := range args {
				args[i] = strings.NewReplacer("FILE", "input", "CASES", cases).Replace(args[i])
			}
			capped := command{Program: "eca", Args: args, Dir: dir}.prepare(t)
			caps := fmt.Sprintf(`ulimit -d %d && ulimit -t %d && exec "$@"`, memory, cpuCapSeconds)
			capped.Path, capped.Args = "/bin/sh", append([]string{"sh", "-c", caps, "sh"}, capped.Args...)
			output, err := capped.CombinedOutput()
			if failed, ok := errors.AsType[*exec.ExitError](err); !ok || failed.ExitCode() < 1 || bytes.Contains(output, []byte("goroutine")) {
				t.Fatalf("%v\n%.300s", err, output)
			}
			if !regexp.MustCompile(fmt.Sprintf(`\b%d\b`, e.limit)).Match(bytes.ReplaceAll(output, []byte(","), nil)) {
				t.Errorf("the message does not state the limit of %d: %.400s", e.limit, output)
			}
			t.Logf("%v of CPU: %.200s", capped.ProcessState.UserTime()+capped.ProcessState.SystemTime(), output)
		})
	}
}
