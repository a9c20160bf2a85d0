package console

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestPanicBecomesOneLine(t *testing.T) {
	var stderr bytes.Buffer
	c := &Call{Ctx: t.Context(), Program: "psst", Stderr: &stderr}
	code := c.Exit(Recovering(func() error {
		var none []error
		return none[stderr.Len()]
	}))
	want := regexp.MustCompile(`^psst \(eca\): internal error at console/exit_test.go:\d+: .*index out of range.*\n$`)
	if code != ExitFailure || !want.Match(stderr.Bytes()) {
		t.Errorf("exit code %d, stderr %q", code, &stderr)
	}
}

func TestMessageFitsTheSmallestPipe(t *testing.T) {
	var stderr bytes.Buffer
	c := &Call{Ctx: t.Context(), Program: "psst", Stderr: &stderr}
	c.Exit(errors.New(strings.Repeat("é", 100_000)))
	if stderr.Len() >= 4096 || !utf8.Valid(stderr.Bytes()) {
		t.Errorf("stderr has %d bytes, valid UTF-8: %t", stderr.Len(), utf8.Valid(stderr.Bytes()))
	}
}
