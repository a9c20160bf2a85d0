package testcase

import (
	"errors"
	"io/fs"
	"iter"
	"math"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// largest bounds every number, so that scaling to per unit and squaring stay far from overflow.
const largest = 1e15

// A reader collects the faults and the sources of a test case and of the files that it names.
type reader struct {
	report  textfile.Report
	sources []referencemodel.Source
}

func (r *reader) record(file *textfile.File) {
	r.report.AddWarnings(file.Warnings...)
	r.sources = append(r.sources, referencemodel.Source{Path: file.Name, SHA256: file.SHA256})
}

// open reads the file that another file names, or reports why not and returns nil.
func (r *reader) open(name textfile.Field) *textfile.File {
	path := filepath.FromSlash(strings.ReplaceAll(strings.Trim(name.Text, `"`), `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(name.Pos.File), path)
	}
	file, err := textfile.Read(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		r.report.Errorf(name.Pos, "there is no file %s; a path is taken from the folder of the file that gives it", path)
	case err != nil:
		r.report.Errorf(name.Pos, "%v", err)
	default:
		r.record(file)
	}
	return file
}

// content yields the lines that are neither blank nor comments, trimmed.
func content(file *textfile.File) iter.Seq[textfile.Field] {
	return func(yield func(textfile.Field) bool) {
		for line := range file.Lines() {
			line = line.Trim()
			if line.Text == "" || strings.HasPrefix(line.Text, "//") {
				continue
			}
			if !yield(line.Before(" //").Before("\t//").Trim()) {
				return
			}
		}
	}
}

// number reads a real. As in AMES, a comma is a decimal mark.
func (r *reader) number(f textfile.Field, what string) float64 {
	x, err := textfile.ParseNumberComma(f.Text)
	switch {
	case err != nil:
		r.report.Errorf(f.Pos, "%s: expected a number, found %s", what, textfile.Quote(f.Text))
		return 0
	case math.Abs(x) > largest:
		r.report.Errorf(f.Pos, "%s is %g; the most that can be used is %g", what, x, largest)
		return 0
	case strings.Contains(f.Text, ",") && textfile.MayBeThousands(f.Text):
		r.report.Warnf(f.Pos, "%s: %s is read as %g, as AMES reads it; drop the comma if it separates thousands", what, f.Text, x)
	}
	return x
}

func (r *reader) nonNegative(f textfile.Field, what string) float64 {
	x := r.number(f, what)
	if x < 0 {
		r.report.Errorf(f.Pos, "%s is %g, but cannot be negative", what, x)
	}
	return max(x, 0)
}

// whole reads a whole number within limits. After a fault it returns the lower one, which keeps indices valid.
func (r *reader) whole(f textfile.Field, what string, low, high int) int {
	x, err := textfile.ParseNumberComma(f.Text)
	if err != nil || x != math.Trunc(x) || x < float64(low) || x > float64(high) {
		r.report.Errorf(f.Pos, "%s: expected a whole number from %d to %d, found %s", what, low, high, textfile.Quote(f.Text))
		return low
	}
	return int(x)
}

// choice reports whether the field is the second of two words.
func (r *reader) choice(f textfile.Field, what, first, second string) bool {
	if !strings.EqualFold(f.Text, first) && !strings.EqualFold(f.Text, second) {
		r.report.Errorf(f.Pos, "%s: expected %s or %s, found %s", what, first, second, textfile.Quote(f.Text))
	}
	return strings.EqualFold(f.Text, second)
}
