package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/eca-solver/eca/internal/mip/highs"
)

// release is set by the linker in release builds.
var release string

// version returns the release, or what Go recorded of the source that was built.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

type versionCommand struct{}

func (versionCommand) Help() string {
	return `It also says where HiGHS is, and fetches it if there is none. Example:

	eca version`
}

func (versionCommand) Run(c *call) error {
	fmt.Fprintf(c.stdout, "eca %s (%s, %s/%s)\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return c.reportHiGHS()
}

// reportHiGHS loads the solver, fetching it if need be, and says where it is.
func (c *call) reportHiGHS() error {
	version, path, err := highs.Version()
	if err != nil {
		return err
	}
	fmt.Fprintf(c.stdout, "HiGHS %s (%s)\n", version, path)
	return nil
}
