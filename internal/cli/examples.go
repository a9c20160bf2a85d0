package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/testcases"
)

type examplesCommand struct {
	Dir string `arg:"" optional:"" default:"testcases" help:"The folder to write them to."`
}

func (examplesCommand) Help() string {
	return `No file is overwritten.

Example:

	eca examples
	eca solve testcases/eight-zone/day.dat`
}

func (e examplesCommand) Run(c *console.Call) error {
	err := os.CopyFS(e.Dir, testcases.Files())
	if failed, ok := errors.AsType[*fs.PathError](err); ok && errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s is already there; choose another folder", failed.Path)
	}
	if err != nil {
		return err
	}
	fmt.Fprintf(c.Stdout, "Wrote the examples. Try: eca solve %s\n", filepath.Join(e.Dir, "eight-zone", "day.dat"))
	return nil
}
