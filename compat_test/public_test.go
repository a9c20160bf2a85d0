package compat_test

import (
	"cmp"
	"encoding/json"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// checkout returns the folder of a public repository, by its own name, within ECA_CHECKOUTS.
func checkout(t *testing.T, name string) string {
	t.Helper()
	root := os.Getenv("ECA_CHECKOUTS")
	if root == "" || !exists(root, name) {
		t.Skipf("set ECA_CHECKOUTS to a folder with a checkout of %s", name)
	}
	return filepath.Join(root, name)
}

// refusals returns the words with which each file in the list is refused.
func refusals(t *testing.T) map[string]string {
	t.Helper()
	words := map[string]string{}
	rows := regexp.MustCompile("(?m)^\\| `(.*)` \\| (.*) \\| .* \\|$")
	for _, row := range rows.FindAllStringSubmatch(readText(t, "testdata", "refused.md"), -1) {
		words[row[1]] = row[2]
	}
	return words
}

func TestPublicFilesOpen(t *testing.T) {
	// Most of MATPOWER's .m files are code. A case is a function without arguments that fills a bus table.
	isCase := regexp.MustCompile(`(?s)\Afunction (mpc|\[baseMVA,[^\n]*\]) = \w+(\(\))?\s*\n.*\n(mpc\.)?bus = \[`)
	refused := refusals(t)
	for repository, inputs := range map[string]string{
		"matpower":        `^(data|lib/t|most/lib/t|most/examples)/.*\.(m|raw)$`,
		"pglib-opf":       `\.m$`,
		"PowerModels.jl":  `^test/data/.*\.(m|raw)$`,
		"Prescient":       `/(ScenarioStructure|Scenario_(actuals|forecasts|expected))\.dat$`,
		"ERCOTTestSystem": `TestCase[^/]*\.dat$`,
	} {
		t.Run(repository, func(t *testing.T) {
			folder, isInput, opened, tried := checkout(t, repository), regexp.MustCompile(inputs), 0, 0
			err := fs.WalkDir(os.DirFS(folder), ".", func(path string, _ fs.DirEntry, err error) error {
				isCode := func() bool {
					return repository == "matpower" && strings.HasSuffix(path, ".m") && !isCase.MatchString(readText(t, folder, path))
				}
				if err != nil || !isInput.MatchString(path) || isCode() {
					return err
				}
				want := ""
				for pattern, words := range refused {
					if listed, _ := filepath.Match(filepath.FromSlash(pattern), filepath.Join(repository, path)); listed {
						want = words
					}
				}
				o := command{Program: "eca", Args: []string{"check", path}, Dir: folder}.run(t)
				tried++
				switch opens := o.Code == 0 || o.Code == 3; {
				case opens && want == "":
					opened++
				case o.Code != 1 || want == "" || !strings.Contains(o.Stderr, want):
					t.Errorf("%s: exit code %d, want %s\n%s", path, o.Code, cmp.Or(want, "it to open"), o.Stderr)
				}
				return nil
			})
			if t.Logf("%d of %d files open", opened, tried); err != nil || opened == 0 {
				t.Errorf("the walk failed: %v", err)
			}
		})
	}
}

// expectBaseline compares with a cost of BASELINE.md, which has five digits, or says "inf." for an infeasible case.
func expectBaseline(t *testing.T, path, published string) {
	t.Helper()
	var result gridResult
	o := command{Program: "eca", Args: []string{"solve", path, "--dc-model", "powermodels", "--json", "-"}}.run(t)
	if err := json.Unmarshal([]byte(o.Stdout), &result); err != nil {
		t.Fatalf("%v\n%s", err, o.Stderr)
	}
	want, err := strconv.ParseFloat(published, 64)
	if err != nil {
		if result.Status != "infeasible" {
			t.Errorf("%s at %.4f, want infeasible", result.Status, result.Objective)
		}
		return
	}
	const solvers = 1e-6 // the relative error that either may have
	lastDigit := math.Pow(10, math.Floor(math.Log10(math.Abs(want)))-4)
	if result.Status != "optimal" || math.Abs(result.Objective-want) > lastDigit/2+solvers*math.Abs(want) {
		t.Errorf("%s at %.4f, want %s", result.Status, result.Objective, published)
	}
}

func TestPublicBaselineOfPGLibOPF(t *testing.T) {
	folder, mostBuses := checkout(t, "pglib-opf"), 3500
	if os.Getenv("ECA_LARGE_CASES") != "" {
		mostBuses = math.MaxInt
	}
	rows := regexp.MustCompile(`(?m)^\| (pglib_\w+?(?:__(api|sad))?) \| (\d+) \| \d+ \| (\S+) \|`).FindAllStringSubmatch(readText(t, folder, "BASELINE.md"), -1)
	if len(rows) == 0 {
		t.Fatal("BASELINE.md has no rows")
	}
	for _, row := range rows {
		if buses, _ := strconv.Atoi(row[3]); buses <= mostBuses {
			t.Run(row[1], func(t *testing.T) { expectBaseline(t, filepath.Join(folder, row[2], row[1]+".m"), row[4]) })
		}
	}
}

// Each of these small inputs stands for a kind of file that was once refused or misread.
func TestFaultsOfFiles(t *testing.T) {
	folder := scratchCopy(t, sharedcases.Path(t, "faults"))
	for _, fault := range readJSON[[]struct {
		Kind, Group, Folder string
		Args                []string
		Expect              struct {
			Exit      json.RawMessage
			Objective *float64
			Says      []string
		}
	}](t, folder, "index.json") {
		if fault.Group != "files" {
			continue
		}
		t.Run(fault.Kind, func(t *testing.T) {
			dir := filepath.Join(folder, fault.Folder)
			if fault.Expect.Objective != nil {
				fault.Args = append(fault.Args, "--json", "result.json")
			}
			o := command{Program: "eca", Args: fault.Args, Dir: dir}.run(t)
			if (o.Code != 0) != (string(fault.Expect.Exit) == `"nonzero"`) {
				t.Fatalf("%+v", o)
			}
			for _, word := range fault.Expect.Says {
				if !strings.Contains(strings.ToLower(o.Stdout+o.Stderr), strings.ToLower(word)) {
					t.Errorf("nothing says %q: %+v", word, o)
				}
			}
			if want := fault.Expect.Objective; want != nil {
				if got := readJSON[gridResult](t, dir, "result.json").Objective; !within(got, *want, 1e-9) {
					t.Errorf("the cost is %g, want %g", got, *want)
				}
			}
		})
	}
}

func TestBaselineOfTheReferenceCases(t *testing.T) {
	folder := sharedcases.Path(t, "matpower")
	for name, c := range readJSON[struct {
		Cases map[string]struct {
			Buses    int
			Baseline json.RawMessage `json:"baseline_dc"`
		}
	}](t, folder, "expected.json").Cases {
		if c.Baseline != nil && c.Buses < 2000 {
			t.Run(filepath.Base(name), func(t *testing.T) { expectBaseline(t, filepath.Join(folder, name), string(c.Baseline)) })
		}
	}
}
