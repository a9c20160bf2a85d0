package study

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/format/rtsgmlc"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/internal/timeline"
	"github.com/eca-solver/eca/referencemodel"
)

// A nativeCase is a native case, or one that becomes native as it is read, with what the check of the cells has found.
type nativeCase struct {
	path string
	// days has the number of each cell's day records, and fuels those of any cell.
	days  []int
	fuels []string

	// How much of an RTS-GMLC folder is read depends on the cell. Only the latest reading is kept.
	byWindow bool
	mu       sync.Mutex
	latest   *reading
}

// A reading is the case as written, for cells that ask for the same part of it.
type reading struct {
	*native.Case
	part     part
	sources  []referencemodel.Source
	warnings []string
	priceCap *float64 // the format's default
}

type part struct {
	start                  string
	days, hours, lookAhead int
	perfectForecast        bool
}

func (s *Study) reading(settings Settings) (*reading, error) {
	n := s.native
	n.mu.Lock()
	defer n.mu.Unlock()
	var wanted part
	if n.byWindow {
		wanted = part{settings.Start, settings.Days, settings.Hours, settings.LookAhead, settings.PerfectForecast}
	}
	if n.latest != nil && n.latest.part == wanted {
		return n.latest, nil
	}
	r := &reading{part: wanted}
	var err error
	if r.Case, err = open.Native(n.path); err == nil && r.Case == nil {
		err = s.convert(r, settings)
	}
	if err != nil {
		return nil, err
	}
	n.latest = r
	return r, nil
}

// convert reads another format as eca solve or eca simulate would.
func (s *Study) convert(r *reading, settings Settings) (err error) {
	request := open.Request{Paths: []string{s.native.path}}
	var c *timeline.Case
	if s.design.Run == simulateRun {
		options := rolling.Options{Cycle: market.Cycle{Start: settings.Start, PerfectForecast: r.part.perfectForecast}, Days: settings.Days, LookAhead: settings.LookAhead}
		c, err = job.ReadLong(request, &options)
		r.priceCap = options.Cycle.PriceCap
	} else {
		window := settings.window()
		c, _, err = open.Long(request, rtsgmlc.Request{Start: window.Start, Hours: cmp.Or(window.Hours, market.Hours)})
	}
	if err != nil {
		return err
	}
	r.sources, r.warnings = c.Sources, c.Warnings
	r.Case, err = native.From(&native.Problem{Case: c.Case, Start: c.Start, Actual: c.Actual})
	return err
}

func (n NativeSettings) window() open.Window {
	start, _ := time.Parse(time.DateOnly, n.Start) // An empty one gives the zero time.
	return open.Window{Start: start, Hours: market.Hours*n.Days + n.Hours}
}

// edited returns a copy of a case. Its settings are those of case.csv, as in case.ramp_rule.
func edited(c *native.Case, e Edit) (*native.Case, error) {
	if setting, ok := strings.CutPrefix(e.Path, "case."); ok && !isPath(setting) {
		return c.With(setting, e.Value)
	}
	return c.With(e.Path, e.Value)
}

// A nativeRun is a cell that is ready to be solved. It has a market unless it is a single solve.
type nativeRun struct {
	*native.Problem
	market *market.Market
}

func (s *Study) prepare(cell int) (run nativeRun, err error) {
	settings := s.design.Cells[cell]
	r, err := s.reading(settings)
	if err != nil {
		return run, err
	}
	c := r.Case
	for _, e := range settings.Edits {
		if c, err = edited(c, e); err != nil {
			return run, err
		}
	}
	if run.Problem, err = c.Build(s.readOptions(settings)); err != nil {
		return run, err
	}
	run.Sources, run.Warnings = append(run.Sources, r.sources...), append(run.Warnings, r.warnings...)
	if s.design.Run == solveRun {
		return run, narrow(run.Problem, settings)
	}
	options := rolling.Options{Cycle: settings.cycle(), Days: settings.Days, LookAhead: settings.LookAhead, Solve: s.solveOptions(settings)}
	if options.Cycle.PriceCap = cmp.Or(settings.PriceCap, r.priceCap); settings.PerfectForecast {
		run.Actual = nil
	}
	simulation, err := job.Simulation(&timeline.Case{Case: run.Case, Start: run.Start, Actual: run.Actual}, options)
	if err == nil {
		run.market = simulation.Stretches[0]
	}
	return run, err
}

// narrow makes a case the problem of a single solve, and checks that.
func narrow(p *native.Problem, settings Settings) error {
	switch {
	case settings.Days > 0 && settings.Hours > 0:
		return errors.New("days and hours are both given; keep one")
	case settings.Pricing == referencemodel.ConvexHull && len(p.Scenarios) > 1:
		return fmt.Errorf("the pricing rule convex-hull cannot handle the case's %d scenarios; choose another", len(p.Scenarios))
	}
	p.Actual = nil
	if err := settings.window().Cut(p); err != nil {
		return err
	}
	switch settings.Contingencies {
	case "all":
		open.AddAllOutages(p.Case)
	case "none":
		for _, scenario := range p.Scenarios {
			scenario.System.Outages = nil
		}
	}
	return referencemodel.ValidateScenarios(p.Scenarios)
}
