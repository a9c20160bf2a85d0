// Package sharedcases lets tests find the outside reference cases, which are under other people's licences and so lie
// beside the checkout, in ../shared/cases, rather than in it.
package sharedcases

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the place of a file or folder among the reference cases, and skips the test when it is absent.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	_, source, _, _ := runtime.Caller(0)
	root := filepath.Join(filepath.Dir(source), "..", "..", "..", "..", "shared", "cases")
	if _, err := os.Stat(root); err != nil {
		t.Skip("skipped: the reference cases are not in ../shared/cases")
	}
	return filepath.Join(append([]string{root}, elements...)...)
}

// Require skips the test when the reference cases are absent. A test whose subtests all need them starts with it, as
// Go reports PASS for a test whose subtests have all skipped.
func Require(t testing.TB) {
	t.Helper()
	Path(t)
}
