package config

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// DatKey returns the key that names a kind's .dat file.
func DatKey(kind data.Kind) string { return "pyomoDataFormatInputFile" + kind.Tag() }

// RawKey returns the key that names a kind's raw file.
func RawKey(kind data.Kind) string { return "rawFileName" + kind.Tag() }

// Path returns the file that a key names, or "" if there is neither a value nor a default.
func (c *Config) Path(key string) string {
	switch {
	case key == DatKey(data.Generic):
		return c.resolve(c.dir, key, "pyomoDataForGenericCaseModel.dat")
	case key == DatKey(data.Real):
		return c.resolve(c.dir, key, "pyomoDataForSmallRealCase.dat")
	case !c.Has(key):
		return ""
	case strings.HasSuffix(key, data.Generic.Tag()):
		return c.resolve(c.resolve(c.dir, "pathGenericCase", "generic_case"), key, "")
	}
	return c.resolve(c.resolve(c.dir, "pathRealCase", "real_case"), key, "")
}

// resolve takes a path with either kind of slash, and perhaps the quotes in which Windows copies it.
func (c *Config) resolve(folder, key, fallback string) string {
	path := fallback
	if c.Has(key) {
		path = filepath.FromSlash(strings.ReplaceAll(strings.Trim(c.values[key].Text, `"`), `\`, "/"))
	}
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

// Open reads the file that a key names. It returns nil if it cannot, and [Config.Err] then says why.
func (c *Config) Open(key string) *textfile.File {
	path := c.Path(key)
	if path == "" {
		c.require(key, "FILE")
		return nil
	}
	file, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		err = textfile.Errorf(c.Pos(key), "%s means the file %s, which does not exist", key, path)
	}
	if err == nil {
		err = refuseEmpty(file)
	}
	if err != nil {
		c.report.Add(err)
		return nil
	}
	c.note(file)
	return file
}

// refuseEmpty stops what a failed export leaves from passing for a file with no rows.
func refuseEmpty(file *textfile.File) error {
	if strings.TrimSpace(file.Text) == "" {
		return textfile.Errorf(textfile.Pos{File: file.Name}, "the file is empty")
	}
	return nil
}

func (c *Config) note(file *textfile.File) {
	c.Sources = append(c.Sources, referencemodel.Source{Path: file.Name, SHA256: file.SHA256})
	c.warnings.Add(file.Warnings...)
	file.Warnings = nil
}

// Paths returns the configuration's own path, and those of all the files that it names.
func (c *Config) Paths() []string {
	paths := []string{c.end.File}
	for _, key := range pathKeys() {
		if path := c.Path(key); path != "" && !strings.HasPrefix(key, "path") {
			paths = append(paths, path)
		}
	}
	return paths
}
