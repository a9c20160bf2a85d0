package study

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
)

// A record is what the folder keeps of a run.
type record struct {
	Version int    `json:"version"`
	Study   string `json:"study"`
	Run     int    `json:"run"` // from 1
	Error   string `json:"error,omitempty"`

	Days     []dayRecord             `json:"days"`
	Kept     []referencemodel.Defect `json:"kept_defects,omitempty"`
	Warnings []string                `json:"warnings,omitempty"`
	build.Versions
	LateStops market.LateStops `json:"late_stops,omitzero"`
}

// A dayRecord is a day of a simulation, or a single solve.
type dayRecord struct {
	market.DaySummary
	// Slow has the costs of the first Design.SlowGenerators generators.
	Slow market.GeneratorCosts `json:"slow_generators,omitzero"`
	// Dispatch has each generator's MWh in each hour, if the design keeps it.
	Dispatch []float64 `json:"dispatch_mwh,omitempty"`
	Extras   extras    `json:"extras,omitzero"`
}

func (r *record) succeeded() bool { return r != nil && r.Error == "" }

func (f *folder) recordPath(run int) string {
	return f.path(runsFolder, fmt.Sprintf("%05d.json", run+1))
}

// readRecord returns nil for a run that has no record, or one that a power cut has damaged.
func (s *Study) readRecord(f *folder, run int) (*record, error) {
	text, err := os.ReadFile(f.recordPath(run))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var r record
	switch readable := json.Unmarshal(text, &r) == nil; {
	case readable && (r.Version != folderVersion || r.Study != f.id || r.Run != run+1):
		return nil, fmt.Errorf("%s is not run %d of this study; remove it", f.recordPath(run), run+1)
	case readable && (r.Error != "" || s.whole(&r)):
		return &r, nil
	}
	return nil, nil
}

func (s *Study) whole(r *record) bool {
	if s.native != nil {
		return len(r.Days) == s.native.days[r.Run-1] && countsFromOne(r.Days)
	}
	for i, day := range r.Days {
		if day.Day != i+testcase.FirstOperatingDay || len(day.Dispatch) != s.keptDispatch(day.Day) {
			return false
		}
	}
	return len(r.Days) == s.design.Days-1
}

// keptDispatch returns the length of a day's Dispatch.
func (s *Study) keptDispatch(day int) int {
	if s.design.KeepDispatch && s.reported(day) {
		return len(s.system.Generators) * testcase.Hours
	}
	return 0
}

func (s *Study) reported(day int) bool {
	_, found := slices.BinarySearch(s.design.ReportDays, day)
	return found || len(s.design.ReportDays) == 0
}

// perform does a run and records it. A failure of the run is part of its record, and the error is for an interrupt or a
// failure of the folder.
func (s *Study) perform(ctx context.Context, f *folder, solves *solves, run int) (*record, error) {
	r := &record{Version: folderVersion, Study: f.id, Run: run + 1, Versions: s.Build}
	err := s.simulate(ctx, solves, run, r)
	if _, stops := errors.AsType[storageError](err); stops || err != nil && ctx.Err() != nil {
		return nil, err
	}
	if err != nil {
		r.Error = err.Error()
	}
	err = f.store(f.recordPath(run), func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
	if err == nil && r.succeeded() {
		_ = os.Remove(f.checkpointPath(run)) // If it stays, it goes with its folder.
	}
	return r, err
}

func (s *Study) simulate(ctx context.Context, solves *solves, run int, r *record) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v; please report it with your input", cause)
		}
	}()
	if s.native != nil {
		return s.runNative(ctx, solves.folder, run, r)
	}
	m, err := s.market(run, solves.solve)
	if err != nil {
		return err
	}
	for !m.Done() {
		day, err := m.Next(ctx)
		if err != nil {
			return err
		}
		r.Days = append(r.Days, s.recordDay(day))
	}
	r.Kept, r.Warnings, r.LateStops = m.Kept, m.Warnings, m.LateStops
	return nil
}

func (s *Study) recordDay(day *market.Day) dayRecord {
	r, outcome := dayRecord{DaySummary: day.Summary()}, &day.RealTime
	for _, costs := range outcome.GeneratorCosts[:s.design.SlowGenerators] {
		r.Slow.Add(1, costs)
	}
	if s.keptDispatch(day.Number) > 0 {
		for _, power := range outcome.Power {
			for hour := range slices.Chunk(power, outcome.Periods()/testcase.Hours) {
				r.Dispatch = append(r.Dispatch, textfile.Tidy(outcome.Energy(hour)))
			}
		}
	}
	return r
}
