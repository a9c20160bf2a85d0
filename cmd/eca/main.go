// Command eca solves unit commitment and economic dispatch problems. Under the name of a program that AMES calls, such
// as psst, it speaks that program's command line instead.
package main

import (
	"os"

	"github.com/eca-solver/eca/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args, os.Stdout, os.Stderr)) }
