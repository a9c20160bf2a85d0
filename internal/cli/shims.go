package cli

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/eca-solver/eca/internal/ames/shims"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/legacy"
	"github.com/eca-solver/eca/internal/mip/highs"
)

type shimsCommand struct {
	Dir   string `arg:"" help:"The folder, which is made if need be."`
	Force bool   `help:"Replace other programs of these names."`
}

func (shimsCommand) Help() string {
	return `With the folder first on PATH, AMES calls eca instead of its Python back end.

Example:

	eca shims ~/eca-shims`
}

func (s shimsCommand) Run(c *console.Call) error {
	folder, err := filepath.Abs(s.Dir)
	if err != nil {
		return err
	}
	version, library, err := highs.Version()
	if err != nil {
		return err
	}
	if err := shims.Install(folder, LegacyNames(), library, s.Force); err != nil {
		return err
	}
	fmt.Fprintf(c.Stdout, "%s now has %s. They use HiGHS %s.\nPut it first on PATH before you start AMES:\n\n",
		folder, strings.Join(LegacyNames(), ", "), version)
	if runtime.GOOS == "windows" {
		fmt.Fprintf(c.Stdout, "  set \"PATH=%s;%%PATH%%\"\n\nor, in PowerShell:\n\n  $env:Path = '%s;' + $env:Path\n",
			folder, strings.ReplaceAll(folder, "'", "''"))
	} else {
		fmt.Fprintf(c.Stdout, "  export PATH='%s':\"$PATH\"\n", strings.ReplaceAll(folder, "'", `'\''`))
	}
	return nil
}

// LegacyNames lists the programs that eca stands in for.
func LegacyNames() []string {
	var names []string
	for _, program := range legacy.Programs() {
		names = append(names, program.Name)
	}
	return names
}
