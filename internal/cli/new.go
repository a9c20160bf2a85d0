package cli

import (
	"fmt"
	"io/fs"
	"os"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/testcases"
)

type newCommand struct {
	Folder string `arg:"" help:"The folder to write the tables to."`
}

func (newCommand) Help() string {
	return `It has three buses, three units, wind and a battery. Edit its tables in any spreadsheet. No file is overwritten.

Example:

	eca new towns
	eca solve towns --html towns.html`
}

func (n newCommand) Run(c *console.Call) error {
	if taken := native.Files(n.Folder); len(taken) > 0 {
		return fmt.Errorf("%s is already there; choose another folder", taken[0])
	}
	example, err := fs.Sub(testcases.Files(), "three-towns")
	if err != nil {
		return err
	}
	if err := os.CopyFS(n.Folder, example); err != nil {
		return err
	}
	fmt.Fprintf(c.Stdout, "Wrote a small case. Edit its tables, and run: eca solve %s\n", n.Folder)
	return nil
}
