package textfile

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{"007": 7, "+1.": 1, "-.5": -0.5, "1.0E-4": 1e-4, "−2e−1": -0.2, "–3": -3} {
		if got, err := ParseNumber(text); err != nil || got != want {
			t.Errorf("%s: got %g, %v", text, got, err)
		}
	}
	for _, text := range []string{"Inf", "NaN", "0x10", "1_000", "1e", ".", "-", " 1", "1,2,3", "1.2,3", "3-4"} {
		if _, err := ParseNumberComma(text); fmt.Sprint(err) != fmt.Sprintf("expected a number, found %q", text) {
			t.Errorf("%s: got %v", text, err)
		}
	}
	for text, want := range map[string]string{
		"":      "expected a number, found nothing",
		"1e999": "the number 1e999 is too large",
		"1,5":   `expected a number, found "1,5"; write it with a decimal point and no commas`,
	} {
		if _, err := ParseNumber(text); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if got, err := ParseNumberComma("-1,25"); err != nil || got != -1.25 {
		t.Errorf("got %g, %v", got, err)
	}
}

func TestFormatNumber(t *testing.T) {
	for x, want := range map[float64]string{
		0.30000000000000004: "0.3", -1e-12: "0", 100: "100", 1e15: "1000000000000000", -1.5e-7: "-0.00000015",
		1234567.1200000048: "1234567.12", 0.9999999999999: "1", math.Inf(-1): "-Inf",
	} {
		if got := FormatNumber(x); got != want {
			t.Errorf("%v: got %s, want %s", x, got, want)
		}
	}
}

func TestFields(t *testing.T) {
	lines := slices.Collect((&File{Name: "f", Text: "\n é  1,5\t2.0 // note\n a ,, b"}).Lines())
	words := lines[1].Before("//").Fields()
	got := fmt.Sprint(len(lines), words, lines[2].Split(","))
	if want := "3 [{é f:2:2} {1,5 f:2:5} {2.0 f:2:9}] [{a f:3:2} { f:3:5} {b f:3:7}]"; got != want {
		t.Fatalf("got %s, want %s", got, want)
	}
	got = fmt.Sprintln(words[1].NumberComma()) + fmt.Sprintln(words[2].Int()) +
		fmt.Sprintln(words[1].Int()) + fmt.Sprintln(words[0].Number())
	want := "1.5 <nil>\n2 <nil>\n0 f:2:5: expected a whole number, found \"1,5\"\n0 f:2:2: expected a number, found \"é\"\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
