package market

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
)

const summaryFile = "summary.json"

// publish writes the days up to the first that is missing. It leaves the folder alone, and returns the stop as its error,
// if that has nothing to tell.
func (f *folder) publish(stop error) (*Summary, error) {
	if _, storage := errors.AsType[StorageError](stop); storage {
		return nil, stop
	}
	first := f.journals[0].Market
	summary := first.newSummary()
	var tallies [][]float64
	for i, j := range f.journals {
		err := j.eachDigest(func(d *Digest) {
			summary.add(d.Summary)
			if tallies = append(tallies, d.Tally); f.work.Digest != nil {
				f.work.Digest(d)
			}
		})
		if err != nil {
			return nil, err
		}
		if first.Note(j.Kept, j.Warnings...); !j.Done() {
			f.journals = f.journals[:i+1]
			break
		}
	}
	if stop != nil && len(summary.Days) == 0 && !errors.Is(stop, ErrInfeasible) {
		return nil, stop
	}
	summary.end(first, stop)
	summaryPath := filepath.Join(f.dir, summaryFile)
	err := textfile.WriteFile(summaryPath, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		if err := errors.Join(encoder.Encode(summary), flush(w)); err != nil {
			return err
		}
		return f.writeTables(f.outputs(tallies), 0, func() error { return errors.Join(textfile.Remove(summaryPath), f.removeStale()) })
	})
	if err != nil {
		return nil, StorageError{err}
	}
	return summary, nil
}

// ReadSummary reads that of a folder.
func ReadSummary(dir string) (*Summary, error) {
	text, err := os.ReadFile(filepath.Join(dir, summaryFile))
	if err != nil {
		return nil, err
	}
	var s Summary
	return &s, json.Unmarshal(text, &s)
}

// outputs returns the day tables, and then any overall one.
func (f *folder) outputs(tallies [][]float64) (all table.Set) {
	for _, t := range f.tables {
		all = append(all, t.Table)
	}
	if f.Extra.Overall != nil {
		all = append(all, f.Extra.Overall(tallies))
	}
	return all
}

// writeTables writes every table from the given one on under a temporary name. Only when all are written, so that a
// full disk has shown, does it call ready and give them their names.
func (f *folder) writeTables(all table.Set, i int, ready func() error) error {
	if i == len(all) {
		return ready()
	}
	return textfile.WriteFile(all[i].Path(f.dir), func(w io.Writer) (err error) {
		if i == len(f.tables) {
			err = all[i].Write(w)
		} else {
			err = all[i].Start(w).Flush()
			for _, j := range f.journals {
				err = errors.Join(err, j.copyTo(w, j.files[i]))
			}
		}
		if err := errors.Join(err, flush(w)); err != nil {
			return err
		}
		return f.writeTables(all, i+1, ready)
	})
}

// removeStale removes the tables of an earlier rolling simulation that this one does not replace.
func (f *folder) removeStale() error {
	stale := slices.Clone(f.Extra.Stale)
	for _, t := range tables(true)[len(f.tables)-len(f.Extra.Tables):] {
		stale = append(stale, t.Table)
	}
	return stale.Remove(f.dir)
}

func flush(w io.Writer) error {
	if buffer, ok := w.(*bufio.Writer); ok {
		return buffer.Flush()
	}
	return nil
}
