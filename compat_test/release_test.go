package compat_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// releases has a folder for each release, with what it offered and wrote. Its README says how they are made.
const releases = "testdata/releases"

var freeze = flag.String("freeze", "", "record this build as a release, in this new folder of "+releases)

// eachRelease holds today's build to the folder of every release.
func eachRelease(t *testing.T, check func(t *testing.T, release string)) {
	lists, _ := filepath.Glob(filepath.Join(releases, "*", apiList))
	if len(lists) == 0 {
		t.Fatal("found no release")
	}
	for _, list := range lists {
		release := filepath.Dir(list)
		t.Run(filepath.Base(release), func(t *testing.T) { check(t, release) })
	}
}

// checkFacts wants each line of a release's list among today's. New lines are additions, and pass.
func checkFacts(t *testing.T, list string, today []string) {
	t.Helper()
	holds := map[string]bool{}
	for _, fact := range today {
		holds[fact] = true
	}
	for fact := range strings.SplitSeq(strings.TrimSpace(readText(t, list)), "\n") {
		if !holds[fact] {
			t.Errorf("the release had, and this build has not: %s", fact)
		}
	}
}

func TestFreezeARelease(t *testing.T) {
	if *freeze == "" {
		t.Skip("skipped: -freeze names no release")
	}
	release := filepath.Join(releases, *freeze)
	if err := os.Mkdir(release, 0o777); err != nil {
		t.Fatal(err)
	}
	writeText(t, filepath.Join(release, apiList), strings.Join(apiFacts(t), "\n")+"\n")
	writeText(t, filepath.Join(release, commandList), strings.Join(commandFacts(t), "\n")+"\n")
	for name, args := range writingCalls {
		copyFolder(t, writtenBy(t, args), filepath.Join(release, "outputs", name))
	}
	freezeStudy(t, filepath.Join(release, "study"))
}

func copyFolder(t *testing.T, from, to string) {
	t.Helper()
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
}
