package highs

import (
	"os"
	"path/filepath"
)

// PinnedVersion is the release of HiGHS that eca fetches and is tested with.
const PinnedVersion = "1.15.1"

// openLibrary finds the library and loads it.
func openLibrary() (path string, handle uintptr, err error) {
	if path = os.Getenv("ECA_HIGHS"); path == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return "", 0, err
		}
		path = filepath.Join(cache, "eca", "highs-"+PinnedVersion, "libhighs.so")
	}
	handle, err = load(path)
	return path, handle, err
}
