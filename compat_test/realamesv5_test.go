package compat_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// runRealAMESV5 runs the unmodified jar of the checkout that ECA_AMES_V5 names, on the text of a test case, with eca as
// its psst. It returns the output file and the log.
func runRealAMESV5(t *testing.T, name, testCase string, flags ...string) (output, log string) {
	t.Helper()
	// With FNCS on, AMES would wait for a broker on the network.
	testCase = regexp.MustCompile(`FNCSActive[ \t]+\S+`).ReplaceAllString(testCase, "FNCSActive false")
	dir := t.TempDir()
	path := filepath.Join(dir, name+".dat")
	writeText(t, path, testCase)

	args := append(append([]string{"ames"}, flags...), "--")
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		if _, err := exec.LookPath("xvfb-run"); err != nil {
			t.Fatal("AMES needs a display, or xvfb-run")
		}
		args = append(args, "xvfb-run", "-a")
	}
	args = append(args, "java", "-jar", filepath.Join(amesV5Checkout(t), "dist", "AMES-V5.0.jar"), path)
	o := command{Program: "eca", Args: args, Dir: dir}.run(t)
	log = o.Stdout + o.Stderr
	if o.Code != 0 || !exists(dir, "Output", name+".out") {
		t.Fatalf("AMES ended with code %d and no output:\n%s", o.Code, log[max(0, len(log)-3000):])
	}
	return readText(t, dir, "Output", name+".out"), log
}

func amesV5Checkout(t *testing.T) string {
	t.Helper()
	checkout := os.Getenv("ECA_AMES_V5")
	if checkout == "" {
		t.Skip("skipped: ECA_AMES_V5 does not name a checkout of AMES V5")
	}
	if !filepath.IsAbs(checkout) {
		t.Fatalf("ECA_AMES_V5 is %s, but must be an absolute path", checkout)
	}
	return checkout
}

func checkV5Calls(t *testing.T, log string, want int) {
	t.Helper()
	if got := strings.Count(log, "ReferenceModel.dat: legacy model, optimal"); got != want {
		t.Errorf("eca ames printed %d optimal solves, want %d", got, want)
	}
}

func TestRealAMESV5TwoBuses(t *testing.T) {
	got, log := runRealAMESV5(t, "2BusTestCase", readText(t, amesV5Checkout(t), "DATA", "2BusTestCase.dat"))
	checkV5Calls(t, log, 3+48)
	want := readText(t, sharedcases.Path(t, "ames-v5", "_simulations", "2BusTestCase.legacy.out"))
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("line %d is %q, want %q", i+1, gotLines[i], wantLines[i])
		}
	}
	if len(gotLines) != len(wantLines) {
		t.Errorf("%d lines, want %d", len(gotLines), len(wantLines))
	}
}

// The legacy run stopped at a gap of 1% among many identical units, so only the total output can be compared.
func TestRealAMESV5ERCOT(t *testing.T) {
	const name = "8BusERCOTTestCase"
	twoDays := regexp.MustCompile(`(?m)^MaxDay\s+\d+`).ReplaceAllString(readText(t, amesV5Checkout(t), "DATA", name+".dat"), "MaxDay 2")
	got, log := runRealAMESV5(t, name, twoDays)
	checkV5Calls(t, log, 2+24)
	want := readText(t, sharedcases.Path(t, "ames-v5", "_simulations", name+".legacy.out"))
	for _, section := range []string{"GeneratorDAMDispatchData", "GeneratorRealTimeDispatchData"} {
		ours, theirs := totalOutputs(t, got, section), totalOutputs(t, want, section)
		if len(ours) != len(theirs) || len(ours) == 0 {
			t.Fatalf("%s has %d rows, want %d", section, len(ours), len(theirs))
		}
		const rounding = 95 * 0.01 // MW, in the sum of two sets of 95 printed outputs
		for i := range ours {
			if math.Abs(ours[i]-theirs[i]) > rounding {
				t.Errorf("row %d of %s adds up to %.2f MW, want %.2f", i+1, section, ours[i], theirs[i])
			}
		}
	}
}

// totalOutputs adds up each row of a section of AMES's output, leaving out the two columns that give the time.
func totalOutputs(t *testing.T, output, section string) []float64 {
	t.Helper()
	_, text, _ := strings.Cut(output, "#"+section+"Start\n")
	text, _, _ = strings.Cut(text, "#"+section+"End")
	var totals []float64
	for line := range strings.Lines(text) {
		fields, total := strings.Fields(line), 0.0
		if len(fields) < 2 || fields[0] == "//" {
			continue
		}
		for _, field := range fields[2:] {
			power, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			total += power
		}
		totals = append(totals, total)
	}
	return totals
}
