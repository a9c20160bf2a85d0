package datjson

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/textfile"
)

func TestFrozenSample(t *testing.T) {
	want, err := os.ReadFile("testdata/sample.v1.json")
	if err != nil {
		t.Fatal(err)
	}
	for _, declared := range []string{"testdata/declared.json", ""} {
		data, err := Load("testdata/sample.dat", declared)
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := Write(&got, data); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(string(want), got.String()); diff != "" {
			t.Errorf("declared by %q: -want +got:\n%s", declared, diff)
		}
	}
}

var declarationExamples = []struct{ text, want string }{
	{`{"sets": {"A": {"index": 1, "dimen": 2}}, "params": {"p": 3}}`, "map[A:{1 2}] map[p:3]"},
	{`{"origin": 1, "declared": {"params": {"p": 0}}}`, "map[] map[p:0]"},
	{"{\n\"params\" 1}", "d.json:2:10: this is not JSON: invalid character '1' after object key"},
	{`{"params": {"p": 1.5}}`, "d.json:1:20: unexpected number; the layout is " + declarationsLayout},
	{`{"data": {}}`, "d.json: found no declarations; the layout is " + declarationsLayout},
}

func TestDeclarations(t *testing.T) {
	for _, e := range declarationExamples {
		declared, err := parseDeclarations(&textfile.File{Name: "d.json", Text: e.text})
		got := fmt.Sprint(declared.Sets, declared.Params)
		if err != nil {
			got = err.Error()
		}
		if got != e.want {
			t.Errorf("%s:\ngot  %s\nwant %s", e.text, got, e.want)
		}
	}
}

func FuzzDeclarations(f *testing.F) {
	for _, e := range declarationExamples {
		f.Add(e.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := parseDeclarations(&textfile.File{Name: "d.json", Text: text})
		if err != nil && !strings.HasPrefix(err.Error(), "d.json:") {
			t.Errorf("error without a place: %v", err)
		}
	})
}
