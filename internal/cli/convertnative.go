package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/convert"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// toNative keeps a native case as its user wrote it, unless a flag changes the problem.
func (v convertCommand) toNative(options referencemodel.ReadOptions) (*convert.Conversion, error) {
	var written *native.Case
	problem := &native.Problem{}
	read, err := v.Study.Read(func(request open.Request) (*referencemodel.Case, error) {
		return open.ReadKeeping(request, func(c *native.Case, p *native.Problem) { written, problem = c, p })
	}, open.Request{Paths: v.Files, Options: options, CostsOptional: true})
	if err != nil {
		return nil, err
	}
	if written == nil {
		if err := referencemodel.ValidateScenarios(read.Scenarios); err != nil {
			return nil, err
		}
	}
	if written == nil || v.Study != (flags.Study{}) || options.Pieces > 0 || options.ExactCosts {
		if problem.Case = read; problem.Actual != nil {
			problem.Actual.Outages = read.System().Outages
		}
		if written, err = native.From(problem); err != nil {
			return nil, err
		}
	}
	return convert.Native(written, read, v.Output)
}

// saveFolder replaces a native case, or makes one. The old tables go only once all the new ones are on the disk.
func saveFolder(conversion *convert.Conversion) error {
	folder, old := conversion.Folder, native.Files(conversion.Folder)
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return job.Refusef("%s is a file; name a folder for tables, or a file that ends in .json", folder)
	}
	if len(old) > 0 && !native.IsFolder(folder) {
		return job.Refusef("%s is not a table of a case, and would be lost; give the output another name", old[0])
	}
	for _, path := range old {
		if err := job.CheckNotInput(path, conversion.Inputs); err != nil {
			return err
		}
	}
	staging, err := stage(conversion)
	defer os.RemoveAll(staging)
	if err != nil {
		return err
	}
	if !console.Exists(folder) {
		return os.Rename(filepath.Join(staging, "case"), folder)
	}
	for _, path := range old {
		if err := textfile.Remove(path); err != nil {
			return err
		}
		if part := filepath.Dir(path); part != filepath.Clean(folder) {
			_ = os.Remove(part) // An empty folder would still be a scenario. This fails until it is empty.
		}
	}
	return os.CopyFS(folder, os.DirFS(filepath.Join(staging, "case")))
}

// stage writes the tables to the folder "case" in a temporary one, on the disk that they are meant for.
func stage(conversion *convert.Conversion) (staging string, err error) {
	parent := filepath.Clean(conversion.Folder)
	if !console.Exists(parent) {
		parent = filepath.Dir(parent)
	}
	if err := textfile.MakeFolder(parent); err != nil {
		return "", err
	}
	if staging, err = os.MkdirTemp(parent, ".eca-*.tmp"); err != nil {
		return "", fmt.Errorf("cannot write %s: %w", conversion.Folder, errors.Unwrap(err))
	}
	for _, file := range conversion.Files {
		relative, _ := filepath.Rel(conversion.Folder, file.Path) // It lies within.
		path := filepath.Join(staging, "case", relative)
		if err := textfile.MakeFolder(filepath.Dir(path)); err != nil {
			return staging, err
		}
		if err := textfile.WriteFile(path, func(w io.Writer) error {
			_, err := w.Write(file.Content)
			return err
		}); err != nil {
			return staging, err
		}
	}
	return staging, nil
}
