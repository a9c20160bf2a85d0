package study

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
)

// A checkpoint is a simulation after its last whole day. It takes the place of cached solves, which a year has too many of.
type checkpoint struct {
	Record *record         `json:"record"`
	State  json.RawMessage `json:"state"`
}

func (f *folder) checkpointPath(run int) string {
	return f.path(solvesFolder, filepath.Base(f.recordPath(run)))
}

func (s *Study) runNative(ctx context.Context, f *folder, cell int, r *record) error {
	run, err := s.prepare(cell)
	if err != nil {
		return err
	}
	if run.market == nil {
		return s.solveOnce(ctx, run.Case, s.design.Cells[cell], r)
	}
	m := run.market
	rules, ok := m.Rules.(market.Resumable)
	if !ok {
		return errors.New("internal error: the rules cannot be resumed")
	}
	resume(f.checkpointPath(cell), m, rules, r)
	for m.Note(run.Kept); !m.Done(); {
		day, err := m.Next(ctx)
		if err != nil {
			return err
		}
		r.Days, r.Kept, r.Warnings = append(r.Days, recordOfDay(&m.Roster, run.System(), day)), m.Kept, m.Warnings
		if m.Done() {
			break
		}
		state, err := rules.State()
		if err == nil {
			err = f.store(f.checkpointPath(cell), func(w io.Writer) error { return json.NewEncoder(w).Encode(checkpoint{r, state}) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// resume ignores a checkpoint that is damaged, or of another study or build: the run then starts again.
func resume(path string, m *market.Market, rules market.Resumable, r *record) {
	var c checkpoint
	if text, err := os.ReadFile(path); err != nil || json.Unmarshal(text, &c) != nil {
		return
	}
	old := c.Record
	if old == nil || old.Version != r.Version || old.Study != r.Study || old.Run != r.Run || old.Versions != r.Versions ||
		len(old.Days) >= m.Last || !countsFromOne(old.Days) || rules.Restore(c.State) != nil {
		return
	}
	r.Days = old.Days
	m.Note(old.Kept, old.Warnings...)
	m.SkipTo(len(old.Days) + 1)
}

func countsFromOne(days []dayRecord) bool {
	for i, day := range days {
		if day.Day != i+1 {
			return false
		}
	}
	return true
}

func (s *Study) solveOnce(ctx context.Context, c *referencemodel.Case, settings Settings, r *record) error {
	options := s.solveOptions(settings)
	options.Settle = true
	result, err := s.solver(ctx, c.Scenarios, options)
	switch {
	case ctx.Err() != nil: // a schedule that was cut short is not the answer
		return ctx.Err()
	case err != nil:
		return err
	case result.Status == referencemodel.Infeasible:
		options.Settle = false
		causes := explain.Result(ctx, c, result, explain.SolverLike(options))
		return errors.New(strings.Join(slices.Insert(causes, 0, "the case is infeasible"), "\n"))
	}
	r.Days, r.Kept, r.Warnings = []dayRecord{recordOfSolve(c, result)}, c.Kept, result.Warnings
	r.Days[0].Date = settings.Start
	return nil
}
