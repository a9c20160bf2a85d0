//go:build !windows

package highs

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
)

func writeFile(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o755); err != nil {
		t.Fatal(err)
	}
}

// fakePip leaves on PATH only a python3 without pip, and a pip that runs the script to download. It returns that folder.
func fakePip(t *testing.T, script string) string {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "python3"), []byte("#!/bin/sh\nexit 1\n"))
	writeFile(t, filepath.Join(folder, "pip"), []byte("#!/bin/sh\n[ $1 = --version ] && exit\nPATH=/bin:/usr/bin\n"+script))
	t.Setenv("PATH", folder)
	t.Setenv("FAKE", folder)
	return folder
}

// fakeCache returns an empty cache, for which pip has a wheel, and the file in which pip logs a line for each download.
func fakeCache(t *testing.T) (c cache, log string) {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, name := range []string{"bin/highs.dll", "share/doc/HIGHS/LICENSE.txt"} {
		member, err := archive.Create("highsbox-" + PinnedVersion + ".data/purelib/highsbox/highs_dist/" + name)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(member, name)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	folder := fakePip(t, `echo "$@" >> "$FAKE/log"; cp "$FAKE/a.whl" .`)
	writeFile(t, filepath.Join(folder, "a.whl"), content.Bytes())
	w := wheel{goos: "windows", platform: "win_amd64", librarySize: int64(len("bin/highs.dll")), sha256: fmt.Sprintf("%x", sha256.Sum256(content.Bytes()))}
	return cache{folder: filepath.Join(t.TempDir(), "new"), wheel: w}, filepath.Join(folder, "log")
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func TestEightAtOnceDownloadOnce(t *testing.T) {
	c, log := fakeCache(t)
	var group errgroup.Group
	for range 8 {
		group.Go(func() error { return c.fill(t.Context()) })
	}
	if err := group.Wait(); err != nil || !c.filled() || !isFile(filepath.Join(c.folder, LicenceName)) {
		t.Fatalf("the cache is not complete: %v", err)
	}
	if calls, _ := os.ReadFile(log); bytes.Count(calls, []byte("--platform win_amd64")) != 1 {
		t.Errorf("want one download, got\n%s", calls)
	}
}

func TestShortLibraryIsReplaced(t *testing.T) {
	c, _ := fakeCache(t)
	c.folder = t.TempDir()
	writeFile(t, c.library(), []byte("bin"))
	err := c.fill(t.Context())
	if content, _ := os.ReadFile(c.library()); err != nil || string(content) != "bin/highs.dll" {
		t.Errorf("got %q, %v", content, err)
	}
}

func TestOtherWheelIsRefused(t *testing.T) {
	fakeCache(t)
	folder := t.TempDir()
	wantError(t, Fetch(t.Context(), "windows", "amd64", folder), "SHA-256")
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestFailuresSayWhatToDo(t *testing.T) {
	wantError(t, Fetch(t.Context(), "plan9", "386", t.TempDir()), "plan9/386")
	if _, _, found := openFromSystem(); found {
		t.Skip("skipped: the system has HiGHS, or this process has loaded it")
	}
	t.Setenv("ECA_HIGHS", "")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	fakePip(t, "echo retrying; echo no route >&2; exit 1")
	_, _, err := openLibrary()
	wantError(t, err, "pip could not download highsbox=="+PinnedVersion+" (no route)", "beside eca", "ECA_HIGHS")
	t.Setenv("PATH", t.TempDir())
	_, _, err = openLibrary()
	wantError(t, err, "install Python with pip", LibraryName(runtime.GOOS))
}

func TestChosenLibraryHasNoFallback(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("ECA_HIGHS", folder)
	_, _, err := openLibrary()
	wantError(t, err, "ECA_HIGHS is set, but there is no file "+folder)
	writeFile(t, filepath.Join(folder, LibraryName(runtime.GOOS)), []byte("text"))
	_, _, err = openLibrary()
	wantError(t, err, "cannot load the solver HiGHS from "+folder)
}
