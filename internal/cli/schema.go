package cli

import (
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/format/native"
)

type schemaCommand struct{}

func (schemaCommand) Help() string {
	return `An editor completes and checks the keys of a case that has "$schema": "case.schema.json".

Example:

	eca schema > case.schema.json`
}

func (schemaCommand) Run(c *console.Call) error { return native.WriteSchema(c.Stdout) }
