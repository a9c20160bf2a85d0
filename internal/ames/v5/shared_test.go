package v5

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	"github.com/eca-solver/eca/referencemodel"
)

// What AMES and TESP write reads without a complaint, storage and a zero reactance aside, and survives being written again.
func TestFilesThatAMESWrote(t *testing.T) {
	paths, _ := filepath.Glob(sharedcases.Path(t, "ames-v5", "*", "*ReferenceModel.dat"))
	if len(paths) == 0 {
		t.Fatal("found no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			file, err := textfile.Read(path)
			if err != nil {
				t.Fatal(err)
			}
			if !Recognise(file) {
				t.Error("not recognised")
			}
			commitment := ""
			if strings.HasPrefix(filepath.Base(path), "RT") {
				commitment = filepath.Join(filepath.Dir(path), "uc.dat")
			}
			c, err := Read(file, commitment, referencemodel.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			for _, warning := range c.Warnings {
				if !strings.Contains(warning, "storage") && !strings.Contains(warning, "Reactance[5] is 0") {
					t.Error(warning)
				}
			}
			checkRoundTrip(t, file)
		})
	}
}

func checkRoundTrip(t *testing.T, file *textfile.File) {
	t.Helper()
	data, err := Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := data.Write(&text, "a comment"); err != nil {
		t.Fatal(err)
	}
	again, err := Parse(&textfile.File{Name: "again.dat", Text: text.String()})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(data, again); diff != "" {
		t.Errorf("(-read +written and read again)\n%s", diff)
	}
}
