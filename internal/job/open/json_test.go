package open

import (
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/pglib"
	"github.com/eca-solver/eca/internal/format/ucjl"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

func TestPublishedJSONCasesAreRead(t *testing.T) {
	refusals := map[string]string{
		"case118-initcond.json.gz": `"Initial status (h)" is missing`,
	}
	for _, folder := range []string{"pglib-uc", "ucjl"} {
		paths, err := filepath.Glob(sharedcases.Path(t, folder, "*", "*.json.gz"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no cases in %s: %v", folder, err)
		}
		for _, path := range paths {
			c, err := Read(Request{Paths: []string{path}})
			switch refusal := refusals[filepath.Base(path)]; {
			case refusal != "":
				if err == nil || !strings.Contains(err.Error(), refusal) {
					t.Errorf("%s: got %v, want %s", path, err, refusal)
				}
			case err != nil:
				t.Error(err)
			case len(c.System().Units) == 0:
				t.Errorf("%s: no units", path)
			}
		}
	}
}

func readText(t *testing.T, text string) (*textfile.File, format) {
	t.Helper()
	file, err := textfile.Decode("case.json", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	f, err := recognise(file)
	if err != nil {
		t.Fatal(err)
	}
	return file, f
}

func TestCommentAboveJSONIsNamed(t *testing.T) {
	file, f := readText(t, "// exported on Monday\n{\"time_periods\": 1}")
	if _, err := f.read(file, Request{}); err == nil || !strings.Contains(err.Error(), "case.json:1:1: JSON has no comments") {
		t.Error(err)
	}
}

// TestEachJSONValueReplaced puts odd values in each place of the examples. What is read must be valid, and writable.
func TestEachJSONValueReplaced(t *testing.T) {
	value := regexp.MustCompile(`(?:: |\[|, )(-?\d+|true|false|null|"\w+"[,\]}]|\[[^\[\]]*\]|\{[^{}]*\})`)
	for _, path := range []string{"pglib-uc/four-hours.json", "unitcommitment-jl/calm.json"} {
		example, err := textfile.Read(filepath.Join("..", "..", "..", "testcases", path))
		if err != nil {
			t.Fatal(err)
		}
		text, accepted := example.Text, 0
		for from := 0; ; {
			place := value.FindStringSubmatchIndex(text[from:])
			if place == nil {
				break
			}
			start, end := from+place[2], from+place[3]
			if from = start; text[start] == '"' {
				end--
			}
			for _, odd := range []string{"null", `""`, "[]", "[[]]", "{}", "true", "-1", "0", "0.5", "1e9"} {
				file, f := readText(t, text[:start]+odd+text[end:])
				c, err := f.read(file, Request{Paths: []string{file.Name}})
				if err != nil {
					continue
				}
				accepted++
				if err := c.System().Validate(); err != nil {
					t.Errorf("%s with %s is read, but: %v", example.Pos(start), odd, err)
					continue
				}
				if _, err := pglib.Write(io.Discard, c.System()); err != nil {
					t.Error(err)
				}
				if _, err := ucjl.Write(io.Discard, c.Scenarios[0]); err != nil {
					t.Error(err)
				}
			}
		}
		if accepted == 0 {
			t.Errorf("%s: no variant was read", path)
		}
	}
}
