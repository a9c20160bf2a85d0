package cli

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode/utf8"
)

func TestProgramName(t *testing.T) {
	for _, path := range []string{"psst", "/usr/bin/psst", `C:\Program Files\eca\PSST.EXE`, "./Psst.exe"} {
		if got := programName(path); got != "psst" {
			t.Errorf("programName(%q) = %q, want psst", path, got)
		}
	}
}

func TestPanicBecomesOneLine(t *testing.T) {
	var stderr bytes.Buffer
	c := &call{ctx: t.Context(), program: "psst", stderr: &stderr}
	code := c.exit(recovering(func() error {
		var none []error
		return none[stderr.Len()]
	}))
	want := regexp.MustCompile(`^psst \(eca\): internal error at cli/cli_test.go:\d+: .*index out of range.*\n$`)
	if code != exitFailure || !want.Match(stderr.Bytes()) {
		t.Errorf("exit code %d, stderr %q", code, &stderr)
	}
}

func TestMessageFitsTheSmallestPipe(t *testing.T) {
	var stderr bytes.Buffer
	c := &call{ctx: t.Context(), program: "psst", stderr: &stderr}
	c.exit(errors.New(strings.Repeat("é", 100_000)))
	if stderr.Len() >= 4096 || !utf8.Valid(stderr.Bytes()) {
		t.Errorf("stderr has %d bytes, valid UTF-8: %t", stderr.Len(), utf8.Valid(stderr.Bytes()))
	}
}

func TestParseGap(t *testing.T) {
	for text, want := range map[string]float64{"0": 0, "0.001": 0.001, "1e-4": 1e-4, "1%": 0.01, "0,5 %": 0.005} {
		if got, err := parseGap(text); err != nil || *got != want {
			t.Errorf("parseGap(%q) = %v, %v; want %g", text, got, err, want)
		}
	}
	for _, text := range []string{"-1", "5", "NaN", "%", "tight"} {
		if _, err := parseGap(text); err == nil {
			t.Errorf("parseGap(%q) gave no error", text)
		}
	}
}

func TestParseTimeLimit(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"": 0, "90s": 90 * time.Second, "5m": 5 * time.Minute, "1.5": 1500 * time.Millisecond, "1e-30": 1,
		"1e30": 100 * 365 * 24 * time.Hour,
	} {
		if got, err := parseTimeLimit(text); err != nil || got != want {
			t.Errorf("parseTimeLimit(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"0", "-5", "-5s", "Inf", "soon"} {
		if _, err := parseTimeLimit(text); err == nil {
			t.Errorf("parseTimeLimit(%q) gave no error", text)
		}
	}
}
