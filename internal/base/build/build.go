// Package build says which build of eca is running.
package build

import "runtime/debug"

// release is set by the linker in release builds.
var release string

// Version returns the release, or what Go recorded of the source that was built.
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
