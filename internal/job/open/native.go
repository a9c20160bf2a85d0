package open

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/referencemodel"
)

// nativeFormat is eca's own. A folder has no first file, so its reader is given an empty one of that name.
func nativeFormat(recognise func(*textfile.File) bool) format {
	read := func(file *textfile.File, request Request) (*referencemodel.Case, error) {
		c, err := readNative(file)
		if err != nil {
			return nil, err
		}
		problem, err := c.Build(request.Options)
		if err != nil {
			return nil, err
		}
		lastRow, _ := c.LastRows()
		if err = request.Window.cut(problem, lastRow); err == nil && request.CheckOnly && request.Window == (Window{}) {
			err = fitForCheck(problem)
		}
		if err != nil {
			return nil, Placed(file.Name, err)
		}
		if request.keep != nil {
			request.keep(c, problem)
		}
		if request.Commitment != "" {
			return problem.Case, commitment.Apply(problem.Case, request.Commitment)
		}
		return problem.Case, nil
	}
	return format{name: nativeName, recognise: recognise, read: read, long: true, warnOfFixes: warnOfFixesBut(referencemodel.DefectAngleBound)}
}

// Placed starts an error with the name of a case, unless it starts with a place in that case.
func Placed(name string, err error) error {
	if strings.HasPrefix(err.Error(), filepath.Clean(name)) {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

const nativeName = "native"

func readNative(file *textfile.File) (*native.Case, error) {
	if file.Text == "" {
		return native.ReadFolder(file.Name)
	}
	return native.ReadJSON(file)
}

// Native returns a native case as it is written, with its times and actual values. It is nil for any other format.
func Native(paths ...string) (*native.Case, error) {
	file, f, err := find(paths[0])
	switch {
	case err != nil || f.name != nativeName:
		return nil, err
	case len(paths) > 1:
		return nil, fmt.Errorf("%s: a native case is one file or folder, but %d were given", file.Name, len(paths))
	}
	return readNative(file)
}

// ReadKeeping is like [Read]. If the case is native, keep is given all that it holds.
func ReadKeeping(request Request, keep func(*native.Case, *native.Problem)) (*referencemodel.Case, error) {
	request.keep = keep
	return Read(request)
}
