package cli

import (
	"fmt"
	"runtime"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/mip/highs"
)

type versionCommand struct{}

func (versionCommand) Help() string {
	return `It also says where HiGHS is, and fetches it if there is none. Example:

	eca version`
}

func (versionCommand) Run(c *console.Call) error {
	fmt.Fprintf(c.Stdout, "eca %s (%s, %s/%s)\n", build.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return reportHiGHS(c)
}

// reportHiGHS loads the solver, fetching it if need be, and says where it is.
func reportHiGHS(c *console.Call) error {
	version, path, err := highs.Version()
	if err != nil {
		return err
	}
	fmt.Fprintf(c.Stdout, "HiGHS %s (%s)\n", version, path)
	return nil
}
