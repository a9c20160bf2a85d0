package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/testcases"
)

const projectRoot = "../.."

// manual returns the text of each page by its path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(projectRoot, "README.md"), filepath.Join(projectRoot, "testcases", "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

func grammar(t *testing.T) *kong.Node {
	t.Helper()
	parser, err := kong.New(&commands{})
	if err != nil {
		t.Fatal(err)
	}
	return parser.Model.Node
}

// TestCommandsInTheManual runs each page's code blocks in order, in a folder of its own that holds the test cases.
// A command that needs the reader's own files, or stands inside a sentence, only has its flags checked.
func TestCommandsInTheManual(t *testing.T) {
	for path, page := range manual(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var script []string
			for i, part := range strings.Split(page, "```") {
				if i%2 == 1 {
					script = append(script, part)
					continue
				}
				for _, span := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(part, -1) {
					checkFlags(t, parseExample(span[1]))
				}
			}
			runExamples(t, strings.Join(script, "\n"))
		})
	}
}

func TestEveryCommandHasExamplesThatWork(t *testing.T) {
	for _, command := range grammar(t).Children {
		t.Run(command.Name, func(t *testing.T) {
			var help bytes.Buffer
			Main([]string{"eca", command.Name, "--help"}, &help, &help)
			if _, examples, _ := strings.Cut(help.String(), "Example"); !strings.Contains(examples, "eca "+command.Name) {
				t.Errorf("the help has no example:\n%s", &help)
			}
			runExamples(t, indented(command.Detail))
		})
	}
	t.Run("eca", func(t *testing.T) { runExamples(t, indented(overview)) })
}

func indented(help string) string {
	return strings.Join(regexp.MustCompile(`(?m)^\t.*`).FindAllString(help, -1), "\n")
}

func TestLinksInTheManual(t *testing.T) {
	for path, page := range manual(t) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s links to %s, which is not there", path, link[1])
			}
		}
	}
}

// An example is a command line from the manual.
type example struct {
	variables []string
	words     []string // empty unless the program is ours
}

func parseExample(line string) (e example) {
	line = strings.TrimPrefix(strings.Replace(line, "go run ./cmd/eca ", "eca ", 1), "pip install . && ")
	for _, word := range regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`).FindAllString(line, -1) {
		switch {
		case strings.ContainsAny(word[:1], "#|>&"):
			return e
		case len(e.words) > 0 || word == "eca" || slices.Contains(LegacyNames(), word):
			e.words = append(e.words, strings.Trim(word, `'"`))
		case strings.HasPrefix(word, "ECA_"):
			e.variables = append(e.variables, word)
		case word != "$":
			return e
		}
	}
	return e
}

func checkFlags(t *testing.T, e example) {
	t.Helper()
	if len(e.words) < 2 || e.words[0] != "eca" || !regexp.MustCompile(`^[a-z]+$`).MatchString(e.words[1]) || e.words[1] == "help" {
		return
	}
	flags := candidates(grammar(t), e.words[1:2], "-")
	if flags == nil {
		t.Errorf("%q: there is no such command", e.words)
	}
	for _, word := range e.words[2:] {
		name, _, _ := strings.Cut(strings.Trim(word, "[]"), "=")
		if name == "--" {
			break
		}
		if strings.HasPrefix(name, "--") && !slices.Contains(flags, name) {
			t.Errorf("%q: there is no flag %s", e.words, name)
		}
	}
}

// runnable reports whether the example works on the test cases, or on what an earlier one wrote.
func (e example) runnable() bool {
	switch {
	case len(e.words) < 2 || slices.Contains(e.words, "--slurm") || slices.Contains([]string{"ames", "shims", "examples"}, e.words[1]):
		return false
	case regexp.MustCompile(`--data [A-Z]`).MatchString(strings.Join(e.words, " ")): // other people's data
		return false
	case len(e.words) == 2:
		return e.words[1] == "version"
	}
	_, err := os.Stat(e.words[2])
	return err == nil || e.words[1] == "completion" || strings.Contains(strings.Join(e.words, " "), " testcases/")
}

// long reports whether the example runs for a month, or does more with the 8-zone system than the README's one solve.
func (e example) long() bool {
	return len(e.words) > 3 && regexp.MustCompile(`eight-zone|testcases/studies|--days \d\d`).MatchString(strings.Join(e.words, " "))
}

// alreadyRun holds the examples without flags. They write nothing, so once is enough.
var alreadyRun = map[string]bool{}

func runExamples(t *testing.T, script string) {
	t.Chdir(t.TempDir())
	if err := os.CopyFS("testcases", testcases.Files()); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", " ")) {
		e := parseExample(line)
		command := strings.Join(slices.Concat(e.variables, e.words), " ")
		if checkFlags(t, e); !e.runnable() || alreadyRun[command] {
			continue
		}
		alreadyRun[command] = len(e.words) == 3
		t.Run(e.words[1], func(t *testing.T) {
			if e.long() && os.Getenv("ECA_LARGE_CASES") == "" {
				t.Skip("set ECA_LARGE_CASES=1 to run ", line)
			}
			for _, variable := range e.variables {
				name, value, _ := strings.Cut(variable, "=")
				t.Setenv(name, value)
			}
			want := console.ExitSuccess
			if strings.Contains(line, "infeasible") {
				want = console.ExitInfeasible
			}
			var stdout, stderr bytes.Buffer
			if code := Main(e.words, &stdout, &stderr); code != want {
				t.Errorf("%s\nexit code %d\n%s", line, code, &stderr)
			}
		})
	}
}
