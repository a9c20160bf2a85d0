package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/convert"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

type convertCommand struct {
	Files  []string    `arg:"" name:"file" help:"The case, in any format. Without -o, the last name is that of a new output."`
	Output string      `short:"o" placeholder:"FILE" help:"The file to write, or - for standard output. A name that ends in .gz is compressed. With --to eca, a name without .json is a folder."`
	To     string      `placeholder:"FORMAT" help:"eca, matpower, ucjl, pglib, egret or dat. By default .m is matpower, .json is ucjl and .dat is dat."`
	Read   flags.Read  `embed:""`
	Study  flags.Study `embed:""`
}

func (convertCommand) Help() string {
	return `Each line that starts with "lost:" names something that the target cannot hold. With none, the optimum is the same.

Examples:

	eca convert case118.m --profile load.csv --pieces 4 --contingencies all -o case118.json.gz
	eca convert testcases/ames-v5/day.dat --to eca -o tables
	eca convert day.dat --to pglib -o day.json
	eca convert grid.raw -o grid.m`
}

func (v convertCommand) Run(c *console.Call) error {
	if last := len(v.Files) - 1; v.Output == "" {
		if last == 0 || console.Exists(v.Files[last]) {
			return job.Refusef("name the file to write with -o")
		}
		v.Files, v.Output = v.Files[:last], v.Files[last]
	}
	named, err := flags.ParseChoice("to", v.To, string(convert.ECA), string(convert.Matpower), string(convert.UCJL), string(convert.PGLib), string(convert.Egret), string(convert.Dat))
	target := cmp.Or(convert.Target(named), convert.TargetOf(v.Output))
	if err != nil || target == "" {
		if extension := strings.ToLower(filepath.Ext(v.Output)); extension == ".lp" || extension == ".mps" {
			return job.Refusef("%s would hold equations, not a case; write it with eca export", v.Output)
		}
		return job.Refusef("choose the format of %s with --to eca, matpower, ucjl, pglib, egret or dat", v.Output)
	}
	conversion, err := v.convert(target)
	if err != nil {
		return err
	}
	out := c.Stdout
	var wrote []string
	switch {
	case conversion.Folder != "":
		wrote, err = []string{conversion.Folder}, saveFolder(conversion)
	case v.Output != job.StandardOutput:
		err = save(conversion.Files, conversion.Inputs)
		for _, file := range conversion.Files {
			wrote = append(wrote, file.Path)
		}
	case len(conversion.Files) > 1:
		err = job.Refusef("in that format the case is %d files, which cannot go to standard output; name a file", len(conversion.Files))
	default:
		out = c.Stderr
		_, err = c.Stdout.Write(conversion.Files[0].Content)
	}
	if err != nil {
		return err
	}
	list := func(label string, sentences []string) {
		for _, sentence := range sentences {
			fmt.Fprintf(out, "%s: %s\n", label, sentence)
		}
	}
	list("warning", conversion.Warnings)
	for _, path := range wrote {
		fmt.Fprintln(out, "wrote", path)
	}
	list("note", conversion.Notes)
	list("lost", conversion.Lost)
	return nil
}

func (v convertCommand) convert(target convert.Target) (*convert.Conversion, error) {
	options, err := v.Read.Options(referencemodel.Documented)
	if err != nil {
		return nil, err
	}
	if target == convert.ECA {
		return v.toNative(options)
	}
	// Tables go to MATPOWER's format as they are, unless a flag changes the problem that is made of them.
	if target == convert.Matpower && len(v.Files) == 1 && v.Study == (flags.Study{}) && options.Pieces == 0 {
		tables, err := open.ReadTables(v.Files[0])
		if err != nil {
			return nil, err
		}
		if tables != nil {
			return convert.Tables(tables, v.Output)
		}
	}
	problem, err := v.Study.Read(open.Read, open.Request{Paths: v.Files, Options: options, CostsOptional: true})
	if err != nil {
		return nil, err
	}
	return convert.Case(problem, target, v.Output)
}

// save writes all the files or none, and never over an input.
func save(files []convert.File, inputs []string) error {
	for _, file := range files {
		if err := job.CheckNotInput(file.Path, inputs); err != nil {
			return err
		}
	}
	for i, file := range slices.Backward(files) {
		err := textfile.WriteFile(file.Path, func(w io.Writer) error {
			_, err := w.Write(file.Content)
			return err
		})
		if err != nil {
			for _, written := range files[i+1:] {
				_ = textfile.Remove(written.Path) // The first error is the one to report.
			}
			return err
		}
	}
	return nil
}
