package highs

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// PinnedVersion is the release of HiGHS that eca fetches and is tested with.
const PinnedVersion = "1.15.1"

// fetchTimeout bounds the one download, and the wait for another process that is making it.
const fetchTimeout = 10 * time.Minute

// LibraryName returns the name of the library's file on an operating system.
func LibraryName(goos string) string {
	switch goos {
	case "windows":
		return "highs.dll"
	case "darwin":
		return "libhighs.dylib"
	}
	return "libhighs.so"
}

// openLibrary loads the library from the first place that has it: ECA_HIGHS, the executable's folder or its Python
// environment, the user's cache, the system. If none has, it fetches the library into the cache.
func openLibrary() (path string, handle uintptr, err error) {
	if path = os.Getenv("ECA_HIGHS"); path != "" {
		return openChosen(path)
	}
	if path, found := besideExecutable(); found {
		return openFile(path)
	}
	cache, err := userCache()
	if err == nil && cache.filled() {
		return openFile(cache.library())
	}
	if path, handle, found := openFromSystem(); found {
		return path, handle, nil
	}
	if err == nil {
		ctx, cancel := context.WithTimeout(context.Background(), fetchTimeout)
		defer cancel()
		err = cache.fill(ctx)
	}
	if err != nil {
		return "", 0, fmt.Errorf("the solver HiGHS was not found, and fetching it failed: %w\n"+
			"To do without fetching, put %s of HiGHS %s (the Python package highsbox has it) beside eca, or set ECA_HIGHS to its path",
			err, LibraryName(runtime.GOOS), PinnedVersion)
	}
	return openFile(cache.library())
}

// Preload starts to load a library that is at hand, while the caller reads its case. It never fetches one, and leaves a
// failure for the first solve to report.
func Preload() {
	go func() {
		_, beside := besideExecutable()
		if cache, err := userCache(); beside || os.Getenv("ECA_HIGHS") != "" || err == nil && cache.filled() {
			_, _ = library()
		}
	}()
}

func openFile(path string) (string, uintptr, error) {
	handle, err := load(path)
	if err != nil {
		return "", 0, fmt.Errorf("cannot load the solver HiGHS from %s: %w; %s", path, err, loadAdvice)
	}
	return path, handle, nil
}

// openChosen takes the library's path or its folder. It never falls back: the user asked for this one.
func openChosen(chosen string) (string, uintptr, error) {
	path, err := filepath.Abs(strings.Trim(chosen, `"`)) // The command prompt of Windows keeps the quotes.
	if err != nil {
		return "", 0, fmt.Errorf("ECA_HIGHS: %w", err)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, LibraryName(runtime.GOOS))
	}
	if !isFile(path) {
		return "", 0, fmt.Errorf("ECA_HIGHS is set, but there is no file %s; correct it, or unset it to let eca find HiGHS", path)
	}
	return openFile(path)
}

// besideExecutable also looks where a link, such as a legacy name, points.
func besideExecutable() (path string, found bool) {
	executable, err := os.Executable()
	if err != nil {
		return "", false
	}
	places := []string{executable}
	if target, err := filepath.EvalSymlinks(executable); err == nil {
		places = append(places, target)
	}
	for _, place := range places {
		if path := filepath.Join(filepath.Dir(place), LibraryName(runtime.GOOS)); isFile(path) {
			return path, true
		}
		if path, found := inPythonPackages(filepath.Dir(place)); found {
			return path, true
		}
	}
	return "", false
}

// openFromSystem passes over other releases than the pinned one and its patches. Nobody chose them for eca, and the
// data that callbacks receive differ between releases.
func openFromSystem() (path string, handle uintptr, found bool) {
	series := PinnedVersion[:strings.LastIndex(PinnedVersion, ".")+1]
	for _, path := range systemLibraries() {
		handle, err := load(path)
		if err != nil {
			continue
		}
		if c, err := bindAll(path, handle); err == nil && strings.HasPrefix(strings.TrimPrefix(c.version(), "v"), series) {
			return path, handle, true
		}
		unload(handle)
	}
	return "", 0, false
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
