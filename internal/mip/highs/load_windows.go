package highs

import (
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

const loadAdvice = "it must be built for this processor, and needs the Microsoft Visual C++ Redistributable (2015 or later)"

// load takes an absolute path. What the library depends on is looked for beside it first.
func load(path string) (uintptr, error) {
	handle, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	return uintptr(handle), err
}

func unload(handle uintptr) { _ = windows.FreeLibrary(windows.Handle(handle)) }

func lookUp(handle uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(handle), name)
}

// systemLibraries lists the copies on PATH. The working folder, which holds other people's data, is not searched.
func systemLibraries() []string {
	var paths []string
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		if path := filepath.Join(folder, LibraryName("windows")); filepath.IsAbs(path) && isFile(path) {
			paths = append(paths, path)
		}
	}
	return paths
}
