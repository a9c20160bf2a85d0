package textfile

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestReportSortsAndMerges(t *testing.T) {
	var inner, r Report
	if r.Add(nil); r.Err() != nil || r.Failed() {
		t.Fatal("an empty report failed")
	}
	inner.Errorf(Pos{"f", 2, 10}, "third")
	r.Errorf(Pos{File: "f"}, "about the file")
	r.Add(inner.Err())
	r.Add(Errorf(Pos{"f", 2, 9}, "second: %s", "a\n\x1b"))
	r.Errorf(Pos{"f", 1, 0}, "first")
	r.Errorf(Pos{"f", 1, 0}, "first")
	r.Add(errors.New("plain"))
	want := "f:1: first\nf:2:9: second: a\\n\\x1b\nf:2:10: third\nplain\nf: about the file"
	if got := r.Err().Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	var first Diagnostic
	if !errors.As(r.Err(), &first) || first.Msg != "first" {
		t.Errorf("errors.As gave %v", first)
	}
}

func TestReportKeepsTheEarliestErrors(t *testing.T) {
	var r Report
	var want strings.Builder
	for line := 100; line > 0; line-- {
		r.Errorf(Pos{"f", line, 1}, "bad")
	}
	for line := 1; line <= MaxErrors; line++ {
		fmt.Fprintf(&want, "f:%d:1: bad\n", line)
	}
	if got := r.Err().Error(); got != want.String()+"and more errors" || !r.Full() {
		t.Errorf("got\n%s", got)
	}
}

func TestReportCapsWarnings(t *testing.T) {
	var r Report
	for line := 2; line < 1000; line++ {
		r.Warnf(Pos{"f", line, 1}, "odd %d", line)
	}
	r.AddWarnings(Diagnostic{Pos{"f", 1, 1}, "other"})
	want := "[f:1:1: other f:2:1: odd 2 f:3:1: odd 3 f:4:1: odd 4 (and 995 more like it)]"
	if got := fmt.Sprint(r.Warnings()); got != want || r.Failed() {
		t.Errorf("got %s, want %s", got, want)
	}
	for i := range MaxWarnings {
		r.Warnf(Pos{}, "%v", i)
	}
	if got := r.Warnings(); len(got) != MaxWarnings+1 || got[MaxWarnings].Error() != "and 4 more warnings" {
		t.Errorf("got %v", got)
	}
}

func TestDidYouMean(t *testing.T) {
	candidates := []string{"Demand", "MinimumUpTime", "MinimumDownTime", "cost2", "cost1", "a"}
	for name, want := range map[string]string{
		"Demnad":        "; did you mean Demand?",
		"DEMAND":        "; did you mean Demand?",
		"MinimumDnTime": "; did you mean MinimumDownTime?",
		"cost3":         "; did you mean cost1?",
		"Supply":        "",
		"b":             "",
	} {
		if got := DidYouMean(name, candidates); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestQuote(t *testing.T) {
	if got, want := Quote("C:\\é\u00a0"+strings.Repeat("x", 99)), `"C:\é\u00a0`+strings.Repeat("x", 55)+`..."`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
