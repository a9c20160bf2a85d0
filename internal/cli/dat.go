package cli

import (
	"fmt"

	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/format/datjson"
)

type datCommand struct {
	File     string `arg:"" help:"A Pyomo data file."`
	Declared string `placeholder:"FILE" help:"JSON that declares the sets and parameters. Without it their shapes are inferred."`
}

func (datCommand) Help() string {
	return `Examples:

	eca dat ReferenceModel.dat
	eca dat data.dat --declared model.json`
}

func (d datCommand) Run(c *console.Call) error {
	data, err := datjson.Load(d.File, d.Declared, datjson.Dialect{Recognise: v5.Recognise, Shape: v5.Shape})
	if err != nil {
		return err
	}
	for _, warning := range data.Warnings {
		fmt.Fprintln(c.Stderr, "warning:", warning)
	}
	return datjson.Write(c.Stdout, data)
}
