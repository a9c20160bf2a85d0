// Package table writes tidy tables as CSV, alone or as a folder.
package table

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Table is named columns, and the function that writes their rows.
type Table struct {
	File    string
	Columns []string
	// Added are further columns, which the files of earlier releases lack.
	Added []string
	Rows  func(*textfile.CSVWriter)
}

// Start writes the header, for rows that come a few at a time.
func (t Table) Start(out io.Writer) *textfile.CSVWriter {
	w := textfile.NewCSVWriter(out)
	w.Text(t.Columns...).Text(t.Added...).EndRow()
	return w
}

// Write writes the table. One without rows keeps its header.
func (t Table) Write(out io.Writer) error {
	w := t.Start(out)
	t.Rows(w)
	return w.Flush()
}

// Path returns the table's file in a folder.
func (t Table) Path(folder string) string { return filepath.Join(folder, t.File) }

// IsIn reports whether a folder has this table, which it knows by its header.
func (t Table) IsIn(folder string) bool {
	return textfile.StartsWith(t.Path(folder), strings.Join(t.Columns, ","))
}

// A Set is the tables of a folder. The last is written last and removed first, so a folder that has it is complete.
type Set []Table

// Paths returns the files of the set in a folder.
func (s Set) Paths(folder string) (paths []string) {
	for _, t := range s {
		paths = append(paths, t.Path(folder))
	}
	return paths
}

// Write writes all the tables in a folder, which must exist, or none.
func (s Set) Write(folder string) error {
	for i, t := range s {
		if err := textfile.WriteFile(t.Path(folder), t.Write); err != nil {
			_ = s[:i].Remove(folder) // The first error is the one to report.
			return err
		}
	}
	return nil
}

// Remove deletes the tables, and spares other files of the same names.
func (s Set) Remove(folder string) error {
	for _, t := range slices.Backward(s) {
		if t.IsIn(folder) {
			if err := textfile.Remove(t.Path(folder)); err != nil {
				return err
			}
		}
	}
	return nil
}
