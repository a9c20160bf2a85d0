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

// Versions name what made a result. An empty one is unknown.
type Versions struct {
	Eca   string `json:"eca_version"`
	HiGHS string `json:"highs_version"`
}

// Names returns the keys or columns under which results hold the versions.
func Names() []string { return []string{"eca_version", "highs_version"} }

// Values follows [Names].
func (v Versions) Values() []string { return []string{v.Eca, v.HiGHS} }
