package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/internal/format/ucjl"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// standardOutput is the file name that stands for stdout.
const standardOutput = "-"

// A resultFile is one output of a job.
type resultFile struct {
	path  string // empty if the file is not wanted
	write func(io.Writer, *referencemodel.Case, *referencemodel.Result) error
	// needsSchedule leaves the file unwritten when the case is infeasible.
	needsSchedule bool
	// isPage marks the output of --html, which cannot share standard output with the summary.
	isPage bool
	// isLegacy marks a legacy program's own output, which is removed whatever it holds: AMES would read what is left.
	isLegacy bool
}

// outputs are all that a job writes. A run leaves either all of them or none, unless it is killed.
type outputs struct {
	csvFolder string
	csv       csvTables
	files     []resultFile
	stdout    io.Writer
}

// csvTables is a layout of the tables in a folder.
type csvTables struct {
	paths  func(folder string) []string
	remove func(folder string) error
	write  func(folder string, c *referencemodel.Case, result *referencemodel.Result) error
}

func (j job) outputs(stdout io.Writer) outputs {
	o := outputs{csvFolder: j.flags.Output.CSV, csv: csvTables{results.CSVPaths, results.RemoveCSV, results.WriteCSV}, stdout: stdout}
	flagged := j.flags.Output.files()
	for i, file := range append(flagged, j.files...) {
		if file.path != "" {
			file.isLegacy = i >= len(flagged) && !file.isPage
			o.files = append(o.files, file)
		}
	}
	return o
}

// files lists the single files that the flags ask for.
func (f outputFlags) files() []resultFile {
	return []resultFile{
		{path: f.JSON, write: results.WriteJSON},
		{path: f.UCJL, write: ucjl.WriteSolution, needsSchedule: true},
	}
}

// clear removes the outputs of an earlier run, so that nobody takes them for those of a run that then fails.
func (o outputs) clear(inputs []string) error {
	var paths []string
	if o.csvFolder != "" {
		paths = o.csv.paths(o.csvFolder)
	}
	for _, file := range o.files {
		paths = append(paths, file.path)
	}
	seen := map[string]bool{}
	for _, path := range paths {
		if err := checkNotInput(path, inputs); err != nil {
			return err
		}
		place, _ := filepath.Abs(path)
		if seen[place] && place != os.DevNull {
			return usagef("%s is named for two outputs", path)
		}
		seen[place] = true
	}
	for _, file := range o.files {
		if !file.isLegacy && file.path != standardOutput && open.IsInput(file.path) {
			legacy := outputs{files: slices.DeleteFunc(slices.Clone(o.files), func(f resultFile) bool { return !f.isLegacy })}
			return errors.Join(usagef("%s holds input data, which a result would replace; give the output another name", file.path), legacy.remove())
		}
	}
	return o.remove()
}

func checkNotInput(output string, inputs []string) error {
	written, err := os.Stat(output)
	if err != nil || !written.Mode().IsRegular() {
		return nil //nolint:nilerr // What is not there cannot be lost.
	}
	for _, input := range inputs {
		if read, err := os.Stat(input); err == nil && os.SameFile(read, written) {
			return usagef("%s is both an input and an output; give the output another name", output)
		}
	}
	return nil
}

func (o outputs) remove() error {
	var errs []error
	for _, file := range o.files {
		if file.path != standardOutput {
			errs = append(errs, textfile.Remove(file.path))
		}
	}
	if o.csvFolder != "" {
		errs = append(errs, o.csv.remove(o.csvFolder))
	}
	return errors.Join(errs...)
}

// prepare finds a missing or read-only folder before the solve, which may be long, rather than after it. It follows
// [outputs.clear].
func (o outputs) prepare() error {
	if o.csvFolder != "" {
		if err := o.prepareCSV(); err != nil {
			return err
		}
	}
	for _, file := range o.files {
		if file.path == standardOutput {
			if file.isPage {
				return badValue("html", file.path, "the name of a file")
			}
			continue
		}
		if info, err := os.Stat(filepath.Dir(file.path)); err != nil || !info.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s", file.path, filepath.Dir(file.path))
		}
		if err := textfile.CheckWritable(file.path); err != nil {
			return err
		}
	}
	return nil
}

func (o outputs) prepareCSV() error {
	if o.csvFolder == standardOutput {
		return badValue("csv", o.csvFolder, "the name of a folder")
	}
	if err := textfile.MakeFolder(o.csvFolder); err != nil {
		return err
	}
	paths := o.csv.paths(o.csvFolder)
	for _, path := range paths {
		// Earlier results are gone by now, so what is left is the user's own.
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			return usagef("%s is not a table of an earlier run, and would be lost; move it, or give --csv another folder", path)
		}
	}
	return textfile.CheckWritable(paths[0])
}

func (o outputs) write(problem *referencemodel.Case, result *referencemodel.Result) (err error) {
	defer func() {
		if err != nil {
			_ = o.remove() // The first error is the one to report.
		}
	}()
	if o.csvFolder != "" {
		if err := o.csv.write(o.csvFolder, problem, result); err != nil {
			return err
		}
	}
	for _, file := range o.files {
		switch {
		case file.needsSchedule && result.Status == referencemodel.Infeasible:
		case file.path == standardOutput:
			err = file.write(o.stdout, problem, result)
		default:
			err = textfile.WriteFile(file.path, func(w io.Writer) error { return file.write(w, problem, result) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ofSystem adapts a writer that is for deterministic cases.
func ofSystem(write func(io.Writer, *referencemodel.System, *referencemodel.Result) error) func(io.Writer, *referencemodel.Case, *referencemodel.Result) error {
	return func(w io.Writer, c *referencemodel.Case, result *referencemodel.Result) error {
		return write(w, c.System(), result)
	}
}
