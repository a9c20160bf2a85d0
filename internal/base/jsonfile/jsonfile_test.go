package jsonfile

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
)

func parse(text string) (*Document, error) {
	file, err := textfile.Decode("a.json", []byte(text))
	if err != nil {
		return nil, err
	}
	return Parse(file)
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		`{"a": 1,}`:              `1:8: JSON allows no comma before }; remove it`,
		"{\"a\": 1\n \"b\": 2}":  `2:2: expected a comma or }, found "b"`,
		`{"a": [1, 2`:            `1:12: expected a comma or ], found the end of the file; is the file cut short?`,
		`{"a": "b`:               `1:7: this string has no closing quote on its line; is the file cut short?`,
		`{"a": NaN}`:             `1:7: JSON has no NaN; write a number, or leave the key out`,
		`{"a": "C:\data"}`:       `1:7: this string has an escape that JSON does not know; write a backslash as \\`,
		`{a: 1}`:                 `1:2: expected a key in double quotes, found a`,
		`{// note`:               `1:2: JSON has no comments; remove this one`,
		`{} {}`:                  `1:4: expected the end of the file, found {`,
		strings.Repeat("[", 200): `1:101: brackets are nested deeper than the limit of 100`,
	} {
		if _, err := parse(text); err == nil || err.Error() != "a.json:"+want {
			t.Errorf("%s:\n got %v\nwant a.json:%s", text, err, want)
		}
	}
}

func TestAllFaultsAreReportedWithTheirKeys(t *testing.T) {
	doc, err := parse("{\"u\": {\"size\": \"5\",\n\"count\": 1.5, \"big\": 1e999,\n\"big\": 2, \"colour\": 1}}")
	if err != nil {
		t.Fatal(err)
	}
	o := doc.Root().Object().Need("u").Object()
	o.Need("size").Float()
	o.Need("count").Int(0, 9)
	o.Need("big").Float()
	o.Get("color")
	o.WarnOfUnread()
	want := `a.json:1:16: u > size: expected a number, found the text "5"
a.json:2:10: u > count: expected a whole number from 0 to 9, found 1.5
a.json:2:22: u > big: the number 1e999 is too large
a.json:3:8: u > big: this key is also on line 2; remove or rename one of the two`
	if err := doc.Err(); err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
	if got := strings.Join(doc.Messages(), "\n"); !strings.Contains(got, "u > colour: this key is unknown and is ignored; did you mean") {
		t.Errorf("warnings: %s", got)
	}
}

func TestWriteKeepsOrderAndText(t *testing.T) {
	var text strings.Builder
	if err := Write(&text, Named[[]float64]{{"z [\n 1 ]<\"", []float64{1, 2.5}}, {"a", []float64{}}}); err != nil {
		t.Fatal(err)
	}
	if want := "{\n  \"z [\\n 1 ]<\\\"\": [1, 2.5],\n  \"a\": []\n}\n"; text.String() != want {
		t.Errorf("got %q, want %q", text.String(), want)
	}
	text.Reset()
	if err := Write(&text, Named[float64]{{"a", math.NaN()}}); err == nil || text.Len() > 0 {
		t.Errorf("NaN: wrote %q, error %v", text.String(), err)
	}
}

// FuzzParse checks that whatever encoding/json accepts is accepted, and that every value can be visited.
func FuzzParse(f *testing.F) {
	f.Add(`{"a": [1, -2.5e3, true, null, {"b\u00e9\"": "c"}], "d": {}}`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := textfile.Decode("a.json", []byte(text))
		if err != nil {
			return
		}
		doc, err := Parse(file)
		if err == nil {
			visit(doc.Root())
		} else if json.Valid([]byte(file.Text)) && !strings.Contains(err.Error(), "limit") {
			t.Errorf("valid JSON is refused: %v", err)
		}
	})
}

func visit(v Value) {
	switch v.Kind() {
	case List:
		for _, item := range v.Items() {
			visit(item)
		}
	case Map:
		for _, member := range v.Members() {
			visit(member)
		}
	case String:
		v.Warnf("%s", v.Text())
	default:
		v.Float()
	}
}
