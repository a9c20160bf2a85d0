package format

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/sharedcases"
)

func TestPublishedJSONCasesAreRead(t *testing.T) {
	refusals := map[string]string{
		"case14-flex.json.gz":      `does not model "flexiramp"`,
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
