package highs

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// inPythonPackages looks for the package highsbox where pip puts it when it puts eca in the given folder: in a virtual
// environment or a prefix, with --user, or with --target.
func inPythonPackages(scripts string) (path string, found bool) {
	root, folder := filepath.Dir(scripts), "lib"
	if runtime.GOOS == "windows" {
		folder = "bin"
	}
	for _, packages := range []string{"lib*/python3*/*-packages/", "lib/python/site-packages/", "Lib/site-packages/", "site-packages/", ""} {
		// The root stays out of the pattern, as its name may have brackets.
		matches, _ := fs.Glob(os.DirFS(root), packages+"highsbox-"+PinnedVersion+".dist-info") // The pattern is sound.
		for _, match := range matches {
			if path := filepath.Join(root, filepath.Dir(match), "highsbox", "highs_dist", folder, LibraryName(runtime.GOOS)); isFile(path) {
				return path, true
			}
		}
	}
	return "", false
}
