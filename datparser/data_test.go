package datparser_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/eca-solver/eca/datparser"
)

func mustShape(t *testing.T, text string) *datparser.Data {
	t.Helper()
	file, err := datparser.Parse("a.dat", []byte(text), datparser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	data, err := file.Shape(declared)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestConversions(t *testing.T) {
	for _, c := range []struct{ text, float, whole, truth string }{
		{"1", "1", "1", "true"},
		{"0.0", "0", "0", "false"},
		{"2.5", "2.5", "expected a whole number, found 2.5", "expected true, false, 1 or 0, found 2.5"},
		{"1e10", "1e+10", "the number 1e10 is too large", "expected true, false, 1 or 0, found 1e10"},
		{"True", "expected a number, found True", "expected a whole number, found True", "true"},
		{"NaN", `expected a number, found "NaN"`, `expected a whole number, found "NaN"`, `expected true, false, 1 or 0, found "NaN"`},
		{"'1'", `expected a number, found the text "1"; remove the quotes`,
			`expected a whole number, found the text "1"; remove the quotes`,
			`expected true, false, 1 or 0, found the text "1"; remove the quotes`},
	} {
		v, _ := mustShape(t, "param p0 :=\n  "+c.text+";").Params["p0"].Get()
		got := [3]string{converted(v.Float()), converted(v.Int()), converted(v.Bool())}
		if want := [3]string{c.float, c.whole, c.truth}; got != want {
			t.Errorf("%s: got %q, want %q", c.text, got, want)
		}
	}
}

// converted gives the value, or the message of an error that is placed where TestConversions puts its values.
func converted[T any](value T, err error) string {
	var d datparser.Diagnostic
	if errors.As(err, &d) && d.Pos.String() == "a.dat:2:3" {
		return d.Msg
	}
	return fmt.Sprint(value)
}

func TestLookUp(t *testing.T) {
	const n = 1000
	var b strings.Builder
	b.WriteString("set S := 7.0 '7' -1;\n")
	for i := range n {
		fmt.Fprintf(&b, "set F[%d] := m%[1]d; param p1 default -5 := %[1]d %d;\n", i, 2*i)
	}
	data := mustShape(t, b.String())
	for i, entry := range data.Sets["F"].Entries {
		v, _ := data.Params["p1"].Get(entry.Index...)
		if got, want := fmt.Sprint(data.Sets["F"].Members(entry.Index...), v), fmt.Sprintf("[m%d] %d", i, 2*i); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	keys := data.Sets["S"].Members()
	for i, want := range []string{"14", "-5", "-5"} {
		if v, ok := data.Params["p1"].Get(keys[i]...); !ok || v.Text() != want {
			t.Errorf("p1[%s] = %s, want %s", keys[i], v, want)
		}
	}
	if seven := data.Sets["F"].Entries[7].Index.Key(); keys[0].Key() != seven || keys[1].Key() == seven {
		t.Error(`7.0 must have the Key of 7, and "7" another`)
	}
	if _, ok := data.Params["q1"].Get(); ok || data.Sets["T"].Members() != nil {
		t.Error("absent names must be empty")
	}
}

func TestSelect(t *testing.T) {
	data := mustShape(t, `set S := top; param p0 := 0; param p1 default 9 := a 0 b 0;
		namespace first { param p1 := a 1; }
		namespace second { param p1 := b 2; param p0 := 2; }`)
	selected, err := data.Select("first", "second")
	if want := "S{top} p0=2 p1[a]=1 p1[else]=9"; err != nil || describe(selected) != want {
		t.Errorf("got %s, %v; want %s", describe(selected), err, want)
	}
	_, err = data.Select("frist")
	if want := `the data has no namespace "frist"; did you mean first?`; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
