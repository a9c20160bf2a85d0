package compat_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// An amesV4Build is a checkout that holds compiled classes, the libraries in lib, and SCUCresources.
type amesV4Build struct{ variable, classes, model string }

func (b amesV4Build) checkout(t *testing.T) string {
	t.Helper()
	checkout := os.Getenv(b.variable)
	if checkout == "" {
		t.Skipf("skipped: %s does not name a build of AMES V4", b.variable)
	}
	if !filepath.IsAbs(checkout) || !exists(checkout, b.classes) {
		t.Fatalf("%s must be the absolute path of a folder that holds %s", b.variable, b.classes)
	}
	return checkout
}

func TestRealAMESV4(t *testing.T) {
	if os.Getenv("ECA_AMES_V4_2015") == "" && os.Getenv("ECA_AMES_V4_2017") == "" {
		t.Skip("skipped: neither ECA_AMES_V4_2015 nor ECA_AMES_V4_2017 names a build of AMES V4")
	}
	for name, build := range map[string]amesV4Build{
		"2015": {"ECA_AMES_V4_2015", "AMESMarket-4.0-HEAD.jar", "legacy"},
		"2017": {"ECA_AMES_V4_2017", filepath.Join("build", "classes"), "documented"},
	} {
		t.Run(name, func(t *testing.T) {
			build.checkout(t)
			for _, c := range []struct{ name, folder, file string }{
				{"mesh", "ames-v4/test-cases/mesh", "det.dat"},
				{"mesh-stochastic", "ames-v4/test-cases/mesh", "sto.dat"},
				{"8bus", "ames-v4/test-cases/8bus", "8BusTestCase_8gen.dat"},
				{"76-units", "isone-8zone/ames", "det-rr4000.dat"},
				{"76-units-stochastic", "isone-8zone/ames", "sto.dat"},
			} {
				t.Run(c.name, func(t *testing.T) { build.run(t, scratchCopy(t, sharedcases.Path(t, c.folder)), c.file) })
			}
			// The legacy programs' files crash AMES on both of these grids.
			t.Run("ring", func(t *testing.T) { build.run(t, writeV4Ring(t, 4, 4), "case.dat") })
			t.Run("eleven-buses", func(t *testing.T) { build.run(t, writeV4Ring(t, 11, 13), "case.dat") })
		})
	}
}

// launch runs a test case to its last day.
func (b amesV4Build) launch(t *testing.T, dir, file string) outcome {
	checkout := b.checkout(t)
	if err := os.CopyFS(filepath.Join(dir, "SCUCresources"), os.DirFS(filepath.Join(checkout, "SCUCresources"))); err != nil {
		t.Fatal(err)
	}
	driver, err := filepath.Abs(filepath.Join("testdata", "RunAMESV4.java"))
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"ames", "--"}
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		args = append(args, "xvfb-run", "-a")
	}
	classPath := filepath.Join(checkout, b.classes) + string(os.PathListSeparator) + filepath.Join(checkout, "lib", "*")
	o := command{Program: "eca", Args: append(args, "java", "-DDEL_INTER_FILES=false", "-XX:TieredStopAtLevel=1", "-cp", classPath, driver, filepath.Join(dir, file)), Dir: dir}.run(t)
	log := o.Stdout + o.Stderr
	if o.Code != 0 {
		t.Fatalf("AMES ended with code %d:\n%s", o.Code, log[max(0, len(log)-3000):])
	}
	return o
}

// run checks that AMES holds the last day's dispatch as we wrote it.
func (b amesV4Build) run(t *testing.T, dir, file string) {
	o := b.launch(t, dir, file)
	log := o.Stdout + o.Stderr
	setting := func(key string) float64 {
		return v4Number(t, regexp.MustCompile(`(?m)^` + key + `\s+(\S+)`).FindStringSubmatch(readText(t, dir, file))[1])
	}
	if got, want := strings.Count(log, ".dat: "+b.model+" model, optimal"), 2*int(setting("Max_Day")-1); got != want {
		t.Errorf("%d optimal solves, want %d:\n%s", got, want, log[max(0, len(log)-3000):])
	}
	base := setting("BASE_S")
	power, prices := readAsAMESDispatch(t, readText(t, dir, "RTSCED.dat"), 1000)
	checkHeld(t, o.Stdout, "power", "GenCo", power, base)
	checkHeld(t, o.Stdout, "price", "Bus", prices, 1/base)
}

func checkHeld(t *testing.T, log, quantity, prefix string, written map[string][]float64, scale float64) {
	t.Helper()
	held := map[string][]float64{}
	for _, match := range regexp.MustCompile(`(?m)^held `+quantity+`(.*)`).FindAllStringSubmatch(log, -1) {
		for i, value := range strings.Fields(match[1]) {
			name := fmt.Sprint(prefix, i+1)
			held[name] = append(held[name], v4Number(t, value)/scale)
		}
	}
	if len(written) == 0 {
		t.Errorf("RTSCED.dat has no %s", quantity)
	}
	for name, want := range written {
		checkSeries(t, "AMES's "+quantity+" of "+name, held[name], want, 1e-6)
	}
}

// writeV4Ring writes a two-day test case with a unit and a load at each bus. Branches beyond the ring are chords.
func writeV4Ring(t *testing.T, buses, branches int) string {
	var text, zones, load strings.Builder
	section := func(name string, rows int, row func(i int) string) {
		fmt.Fprintf(&text, "#%sStart\n", name)
		for i := range rows {
			text.WriteString(strings.ReplaceAll(row(i), " ", "\t") + "\n")
		}
		fmt.Fprintf(&text, "#%sEnd\n", name)
	}
	demand := func(value string) func(int) string {
		return func(i int) string {
			return fmt.Sprintf("LSE%d %[1]d Z%[1]d%s", i%buses+1, strings.Repeat(" "+value, 8))
		}
	}
	text.WriteString("BASE_S 100\nBASE_V 10\nMax_Day 2\nRandom_Seed 1\nThreshold_Probability 0.999\nReserve_Requirement 0\n" +
		"Load_Case_Control_File control.dat\nLSEDemandSource LoadCase\n")
	section("ZoneNames", buses, func(i int) string { return fmt.Sprint("Z", i+1) })
	section("NodeData", 1, func(int) string { return fmt.Sprint(buses, " 0.05") })
	section("BranchData", branches, func(i int) string {
		return fmt.Sprintf("Branch%d Z%d Z%d 60 0.05", i+1, i%buses+1, (i+1+i/buses)%buses+1)
	})
	section("GenData", buses, func(i int) string { return fmt.Sprintf("GenCo%d %[1]d Z%[1]d 0 %d 0.01 0 150 1000000", i+1, 10+3*i) })
	section("GenCost", buses, func(i int) string { return fmt.Sprintf("GenCo%d 0 0 0 0", i+1) })
	section("LSEDataFixedDemand", 3*buses, demand("50"))
	section("LSEDataHybridDemand", 3*buses, demand("1"))
	section("ScucInputData", buses, func(i int) string { return fmt.Sprintf("GenCo%d 50 1 1 1 150 150 150 150 1 1", i+1) })
	for i := range buses {
		fmt.Fprint(&zones, " Z", i+1)
	}
	for i := range 2 * 24 {
		fmt.Fprintf(&load, "%d\t%d%s\n", i/24+1, i%24+1, strings.Repeat("\t50", buses))
	}
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "case.dat"), text.String())
	writeText(t, filepath.Join(dir, "control.dat"),
		fmt.Sprintf("CaseName : ring\nNumZones : %d\nNumScenarios : 1\nMaxDay : 2\nScenario 1 Prob : 1.0\nScenario 1 File : load.dat\n", buses))
	writeText(t, filepath.Join(dir, "load.dat"), "AllOf : ring, Scenario 1 Load\nDay Hour"+zones.String()+"\n"+load.String())
	return dir
}
