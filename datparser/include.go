package datparser

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

func (p *parser) include(name Value) {
	if len(p.chain) == 0 {
		self, _ := os.Stat(p.name) // Content in memory has no file, and nil is the same as none.
		p.chain = append(p.chain, self)
	}
	path, info := p.find(name)
	switch {
	case p.failed:
	case slices.ContainsFunc(p.chain, func(open fs.FileInfo) bool { return os.SameFile(open, info) }):
		p.errorAt(name, "%s includes itself, directly or through other files", path)
	case len(p.chain) > textfile.MaxIncludeDepth:
		p.refuseSize(name, textfile.MaxIncludeDepth, "nested includes")
	default:
		if text := p.read(name, path); text != nil {
			p.chain = append(p.chain, info)
			p.parse(text, p.namespace)
			p.chain = p.chain[:len(p.chain)-1]
		}
	}
}

// find looks for a named file in the working directory, as Pyomo does, and then beside the file that names it.
func (p *parser) find(name Value) (string, fs.FileInfo) {
	if p.options.SingleFile {
		p.errorAt(name, "this data may not read other files")
		return "", nil
	}
	var path string
	var info fs.FileInfo
	for _, candidate := range p.candidates(name.Text()) {
		switch found, err := os.Stat(candidate); {
		case err != nil:
		case info == nil:
			path, info = candidate, found
		case !os.SameFile(info, found):
			p.report.Warnf(name.Pos(), "%s is read, from the working directory as in Pyomo, and not %s", path, candidate)
		}
	}
	switch {
	case info == nil && filepath.IsAbs(name.Text()):
		p.errorAt(name, "cannot find %s", textfile.Quote(name.Text()))
	case info == nil:
		p.errorAt(name, "cannot find %s in the working directory or beside this file", textfile.Quote(name.Text()))
	case !info.Mode().IsRegular(): // Reading a pipe or a terminal would wait for ever.
		p.errorAt(name, "%s is not a regular file", textfile.Quote(name.Text()))
	}
	return path, info
}

func (p *parser) candidates(name string) []string {
	if filepath.IsAbs(name) {
		return []string{name}
	}
	name = strings.ReplaceAll(name, `\`, "/") // so that a file written on Windows works everywhere
	return []string{filepath.Join(p.options.Dir, name), filepath.Join(filepath.Dir(p.name), name)}
}

// read returns nil after an error.
func (p *parser) read(name Value, path string) *textfile.File {
	if p.includes++; p.includes > textfile.MaxIncludes {
		p.refuseSize(name, textfile.MaxIncludes, "include and load statements")
		return nil
	}
	text, err := textfile.Read(path)
	if err != nil {
		p.errorAt(name, "%v", err)
		return nil
	}
	if p.bytes += len(text.Text); p.bytes > textfile.MaxFileBytes {
		p.refuseSize(name, textfile.MaxFileBytes>>20, "MiB")
		return nil
	}
	if !slices.Contains(p.file.Included, path) {
		p.file.Included = append(p.file.Included, path)
	}
	return text
}
