package refdat

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/eca-solver/eca/referencemodel"
)

func TestDocsMapEveryNameAndDefect(t *testing.T) {
	docs := filepath.Join("..", "..", "..", "docs")
	read := func(page string) string {
		text, err := os.ReadFile(filepath.Join(docs, page))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	model, defects := read("model.md"), read("defects.md")
	for _, n := range names() {
		if n.in&inECA != 0 && !strings.Contains(model, "`"+n.name+"`") && !strings.Contains(model, "`"+n.name+"[") {
			t.Errorf("model.md lacks %s", n.name)
		}
	}
	for _, link := range regexp.MustCompile(`\]\((\.\./[^)]+)\)`).FindAllStringSubmatch(model, -1) {
		if _, err := os.Stat(filepath.Join(docs, link[1])); err != nil {
			t.Errorf("model.md links to nothing: %v", err)
		}
	}
	for _, defect := range referencemodel.Defects() {
		if defect.Program == "ReferenceModel.py" && !strings.Contains(defects, "`"+string(defect.ID)+"`") {
			t.Errorf("defects.md lacks %s", defect.ID)
		}
	}
}
