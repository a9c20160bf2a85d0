//go:build !windows

package highs

import (
	"runtime"

	"github.com/ebitengine/purego"
)

const loadAdvice = "it must be built for this processor, and needs the C++ library (libstdc++ or libc++) and zlib"

func load(path string) (uintptr, error) {
	return purego.Dlopen(path, purego.RTLD_LAZY|purego.RTLD_LOCAL)
}

func unload(handle uintptr) { _ = purego.Dlclose(handle) }

func lookUp(handle uintptr, name string) (uintptr, error) { return purego.Dlsym(handle, name) }

// systemLibraries lists where an installed HiGHS may be. A bare name is searched for by the system's loader, except on
// macOS, whose loader would try the working folder too.
func systemLibraries() []string {
	if runtime.GOOS == "darwin" {
		return []string{"/opt/homebrew/lib/libhighs.dylib", "/usr/local/lib/libhighs.dylib", "/opt/local/lib/libhighs.dylib"}
	}
	return []string{"libhighs.so.1", "libhighs.so"}
}
