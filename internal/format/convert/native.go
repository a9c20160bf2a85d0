package convert

import (
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/native"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Native writes a native case, which was read as the given one. Unless the path ends in .json, it is a folder.
func Native(c *native.Case, read *rm.Case, path string) (*Conversion, error) {
	v := &Conversion{Warnings: read.Warnings}
	for _, source := range read.Sources {
		v.Inputs = append(v.Inputs, source.Path)
	}
	if _, extension := split(path); path == textfile.StandardStream || strings.HasPrefix(strings.ToLower(extension), ".json") {
		return v, v.add(path, c.WriteJSON)
	}
	v.Folder = path
	for _, t := range c.Tables() {
		if err := v.add(filepath.Join(path, filepath.FromSlash(t.File)), t.Write); err != nil {
			return nil, err
		}
	}
	return v, nil
}
