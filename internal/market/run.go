package market

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// Run simulates the remaining days into a folder, and shows each to the observer as it ends.
//
// The folder keeps its earlier results until the last day is over. If a day fails after others have ended, or is
// infeasible, the ended days are written, and the error comes with their summary. summary.json is removed first and
// written last, so a folder that has one is whole.
func (m *Market) Run(ctx context.Context, dir string, observe func(*Day)) (*Summary, error) {
	if err := textfile.MakeFolder(dir); err != nil {
		return nil, err
	}
	if err := checkReplaceable(dir); err != nil {
		return nil, err
	}
	summary, summaryPath := m.newSummary(), filepath.Join(dir, "summary.json")
	var stop error
	err := textfile.WriteFile(summaryPath, func(w io.Writer) error {
		return withTables(dir, tables(), nil, func(open []openTable) error {
			stop = m.fill(ctx, open, summary, observe)
			if stop != nil && len(summary.Days) == 0 && !errors.Is(stop, ErrInfeasible) {
				return stop
			}
			summary.end(m, stop)
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			// A full disk must show before anything is replaced.
			if err := cmp.Or(flushTables(open), encoder.Encode(summary), flush(w)); err != nil {
				return err
			}
			return textfile.Remove(summaryPath)
		})
	})
	if err != nil {
		return nil, err
	}
	return summary, stop
}

// checkReplaceable refuses a folder in which a table would replace a file that no simulation wrote.
func checkReplaceable(dir string) error {
	for _, t := range tables() {
		path := t.Path(dir)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 && !t.IsIn(dir) {
			return fmt.Errorf("%s is not a table of an earlier simulation, and would be lost; move it, or give --out another folder", path)
		}
	}
	return nil
}

func (m *Market) fill(ctx context.Context, open []openTable, summary *Summary, observe func(*Day)) error {
	for !m.Done() {
		day, err := m.Next(ctx)
		if err != nil {
			return err
		}
		for _, t := range open {
			t.rows(tableWriter{t.csv, m.Case, day})
		}
		if err := flushTables(open); err != nil {
			return err
		}
		summary.add(day.Summary())
		observe(day)
	}
	return nil
}

func flushTables(open []openTable) error {
	for _, t := range open {
		if err := cmp.Or(t.csv.Flush(), flush(t.file)); err != nil {
			return err
		}
	}
	return nil
}

func flush(w io.Writer) error {
	if buffer, ok := w.(*bufio.Writer); ok {
		return buffer.Flush()
	}
	return nil
}

func (s *Summary) add(day DaySummary) {
	s.Totals.Add(1, day.Totals)
	s.Days = append(s.Days, day)
}

func (s *Summary) end(m *Market, stop error) {
	s.Kept = append([]referencemodel.Defect{}, m.Kept...)
	if m.LateStops.Count > 0 {
		m.Warnings = append(m.Warnings, m.LateStops.Warning())
	}
	s.Warnings = append([]string{}, slices.Concat(m.Case.Warnings, m.Warnings)...)
	if stop != nil {
		s.Status, s.Error = Stopped, stop.Error()
	}
	if errors.Is(stop, ErrInfeasible) {
		s.Status = Infeasible
	}
	s.Totals.tidy()
	for i := range s.Days {
		s.Days[i].tidy()
		s.Days[i].Gap = textfile.Tidy(s.Days[i].Gap)
	}
}

type openTable struct {
	dayTable
	file io.Writer
	csv  *textfile.CSVWriter
}

// withTables runs fill with every table open under a temporary name, and gives them their names only if it succeeds.
func withTables(dir string, closed []dayTable, open []openTable, fill func([]openTable) error) error {
	if len(closed) == 0 {
		return fill(open)
	}
	return textfile.WriteFile(closed[0].Path(dir), func(w io.Writer) error {
		return withTables(dir, closed[1:], append(open, openTable{closed[0], w, closed[0].Start(w)}), fill)
	})
}
