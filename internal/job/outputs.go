package job

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// StandardOutput is the file name that stands for stdout.
const StandardOutput = textfile.StandardStream

// A File is one output of a job.
type File struct {
	Path  string // empty if the file is not wanted
	Write func(io.Writer, *referencemodel.Case, *referencemodel.Result) error
	// NeedsSchedule leaves the file unwritten when the case is infeasible.
	NeedsSchedule bool
	// IsLegacy marks a legacy program's own output, which is removed whatever it holds: AMES would read what is left.
	IsLegacy bool
}

// Outputs are all that a job writes. A run leaves either all of them or none, unless it is killed.
type Outputs struct {
	CSVFolder string
	CSV       CSVTables
	Files     []File
	Stdout    io.Writer
}

// CSVTables is a layout of the tables in a folder.
type CSVTables struct {
	Paths  func(folder string) []string
	Remove func(folder string) error
	Write  func(folder string, c *referencemodel.Case, result *referencemodel.Result) error
}

// Clear removes the outputs of an earlier run, so that nobody takes them for those of a run that then fails.
func (o Outputs) Clear(inputs []string) error {
	var paths []string
	if o.CSVFolder != "" {
		paths = o.CSV.Paths(o.CSVFolder)
	}
	for _, file := range o.wanted() {
		paths = append(paths, file.Path)
	}
	seen, all := map[string]bool{}, withParts(inputs)
	for _, path := range paths {
		if err := checkNotAmong(path, all); err != nil {
			return err
		}
		place, _ := filepath.Abs(path)
		if seen[place] && place != os.DevNull {
			return Refusef("%s is named for two outputs", path)
		}
		seen[place] = true
	}
	for _, file := range o.wanted() {
		if !file.IsLegacy && file.Path != StandardOutput && open.IsInput(file.Path) {
			legacy := Outputs{Files: slices.DeleteFunc(slices.Clone(o.Files), func(f File) bool { return !f.IsLegacy })}
			return errors.Join(Refusef("%s holds input data, which a result would replace; give the output another name", file.Path), legacy.remove())
		}
	}
	return o.remove()
}

// CheckNotInput refuses an output that would replace one of the inputs, or a file that they load or include.
func CheckNotInput(output string, inputs []string) error {
	return checkNotAmong(output, withParts(inputs))
}

// withParts puts off reading the inputs until there is a file to lose.
func withParts(inputs []string) func() []string {
	return sync.OnceValue(func() []string { return slices.Concat(inputs, open.Parts(inputs)) })
}

func checkNotAmong(output string, inputs func() []string) error {
	written, err := os.Stat(output)
	if err != nil || !written.Mode().IsRegular() {
		return nil //nolint:nilerr // What is not there cannot be lost.
	}
	for _, input := range inputs() {
		if read, err := os.Stat(input); err == nil && os.SameFile(read, written) {
			return Refusef("%s is both an input and an output; give the output another name", output)
		}
	}
	return nil
}

// wanted returns the files that have a path.
func (o Outputs) wanted() []File {
	return slices.DeleteFunc(slices.Clone(o.Files), func(f File) bool { return f.Path == "" })
}

// UsesStdout reports whether one of the files goes to standard output.
func (o Outputs) UsesStdout() bool {
	return slices.ContainsFunc(o.Files, func(f File) bool { return f.Path == StandardOutput })
}

func (o Outputs) remove() error {
	var errs []error
	for _, file := range o.wanted() {
		if file.Path != StandardOutput {
			errs = append(errs, textfile.Remove(file.Path))
		}
	}
	if o.CSVFolder != "" {
		errs = append(errs, o.CSV.Remove(o.CSVFolder))
	}
	return errors.Join(errs...)
}

// Prepare finds a missing or read-only folder before the solve, which may be long, rather than after it. It follows
// [Outputs.Clear].
func (o Outputs) Prepare() error {
	if o.CSVFolder != "" {
		if err := o.prepareCSV(); err != nil {
			return err
		}
	}
	for _, file := range o.wanted() {
		if file.Path == StandardOutput {
			continue
		}
		if info, err := os.Stat(filepath.Dir(file.Path)); err != nil || !info.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s", file.Path, filepath.Dir(file.Path))
		}
		if err := textfile.CheckWritable(file.Path); err != nil {
			return err
		}
	}
	return nil
}

func (o Outputs) prepareCSV() error {
	if err := textfile.MakeFolder(o.CSVFolder); err != nil {
		return err
	}
	paths := o.CSV.Paths(o.CSVFolder)
	for _, path := range paths {
		// Earlier results are gone by now, so what is left is the user's own.
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			return Refusef("%s is not a table of an earlier run, and would be lost; move it, or give --csv another folder", path)
		}
	}
	return textfile.CheckWritable(paths[0])
}

// Write writes all the outputs, or removes them.
func (o Outputs) Write(problem *referencemodel.Case, result *referencemodel.Result) (err error) {
	defer func() {
		if err != nil {
			_ = o.remove() // The first error is the one to report.
		}
	}()
	if o.CSVFolder != "" {
		if err := o.CSV.Write(o.CSVFolder, problem, result); err != nil {
			return err
		}
	}
	for _, file := range o.wanted() {
		switch {
		case file.NeedsSchedule && result.Status == referencemodel.Infeasible:
		case file.Path == StandardOutput:
			err = file.Write(o.Stdout, problem, result)
		default:
			err = textfile.WriteFile(file.Path, func(w io.Writer) error { return file.Write(w, problem, result) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}
