package open

import (
	"cmp"
	"fmt"
	"os"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/format/rtsgmlc"
	"github.com/eca-solver/eca/internal/timeline"
	"github.com/eca-solver/eca/referencemodel"
)

// A Window is the part of a long case that one solve takes. Its zero value is all of a native case, and the first day
// of an RTS-GMLC folder.
type Window struct {
	Start time.Time // a date, or zero for the first whole day
	Hours int       // 0 for a day
}

const (
	rtsName     = "RTS-GMLC"
	hoursPerDay = 24
)

// rtsFormat is a folder, like the native one.
func rtsFormat() format {
	read := func(file *textfile.File, request Request) (*referencemodel.Case, error) {
		folder := rtsgmlc.Locate(file.Name)
		wanted := rtsgmlc.Request{Start: request.Window.Start, Hours: cmp.Or(request.Window.Hours, hoursPerDay)}
		c, err := rtsgmlc.Read(folder, wanted)
		if err != nil {
			return nil, err
		}
		if request.Window == (Window{}) {
			c.Warnings = append(c.Warnings, "this is the first day of the series, "+c.Start.Format(time.DateOnly)+"; --start with --days or --hours chooses another window")
		}
		if request.CheckOnly && request.Window == (Window{}) {
			if err := checkSeries(folder, c); err != nil {
				return nil, err
			}
		}
		if wanted.Actuals = rtsgmlc.RealTime; request.keep != nil {
			if whole, err := rtsgmlc.Read(folder, wanted); err == nil {
				whole.Warnings, c = c.Warnings, whole
			} else {
				c.Warnings = append(c.Warnings, fmt.Sprint("the actual values are left out: ", err))
			}
			request.keep(nil, &native.Problem{Case: c.Case, Start: c.Start, Actual: c.Actual})
		}
		if request.Commitment != "" {
			return c.Case, commitment.Apply(c.Case, request.Commitment)
		}
		return c.Case, nil
	}
	return format{name: rtsName, read: read, long: true}
}

// checkSeries reads all days of a folder. A fault in those of real time is a warning, as only a simulation reads them.
func checkSeries(folder string, c *timeline.Case) error {
	_, inRealTime := rtsgmlc.Read(folder, rtsgmlc.Request{Actuals: rtsgmlc.RealTime})
	if inRealTime == nil {
		return nil
	}
	c.Warnings = append(c.Warnings, fmt.Sprint("not all days can be simulated: ", inRealTime))
	_, err := rtsgmlc.Read(folder, rtsgmlc.Request{})
	return err
}

// fitForCheck narrows a native case that is too long for one solve to its first week.
func fitForCheck(p *native.Problem) error {
	const week = 7 * hoursPerDay
	if timeline.End(p.System()) <= 60*(week+hoursPerDay) || referencemodel.ValidateScenarios(p.Scenarios) == nil {
		return nil
	}
	for _, scenario := range p.Scenarios {
		s := scenario.System
		minutes := timeline.Minutes(s)
		periods := max(1, timeline.MinutesPerDay/minutes)
		for t := 0; t < s.Periods; t += periods {
			if err := timeline.Cut(s, timeline.Window{From: t * minutes, Minutes: minutes, Periods: min(periods, s.Periods-t)}).Validate(); err != nil {
				return fmt.Errorf("the day from %s gives no valid model:\n%w", (&timeline.Case{Start: p.Start}).Time(t*minutes), err)
			}
		}
	}
	p.Warnings = append(p.Warnings, "the case is too long for one solve; all its days were read, and the first 7 are examined; --start with --days chooses others")
	return Window{Hours: week}.Cut(p)
}

// Cut narrows a native case to a window, which starts from the case's own initial state.
func (w Window) Cut(p *native.Problem) error { return w.cut(p, textfile.Pos{}) }

func (w Window) cut(p *native.Problem, lastRow textfile.Pos) error {
	if w == (Window{}) {
		return nil
	}
	c := timeline.Case{Case: p.Case, Start: p.Start, LastRow: lastRow}
	from, err := c.Offset(w.Start)
	if err != nil {
		return err
	}
	end := from + 60*cmp.Or(w.Hours, hoursPerDay)
	if end > timeline.End(p.System()) {
		return c.EndsEarly(from, end)
	}
	narrow := func(s *referencemodel.System) *referencemodel.System {
		minutes := timeline.Minutes(s)
		return timeline.Cut(s, timeline.Window{From: from, Minutes: minutes, Periods: (end - from + minutes - 1) / minutes})
	}
	for i, scenario := range p.Scenarios {
		p.Scenarios[i].System = narrow(scenario.System)
	}
	if p.Actual != nil && end <= timeline.End(p.Actual) {
		p.Actual = narrow(p.Actual)
	} else {
		p.Actual = nil
	}
	if !p.Start.IsZero() {
		p.Start = p.Start.Add(time.Duration(from) * time.Minute)
	}
	return nil
}

// IsLong reports whether path holds a case that a rolling simulation takes. That is any in MW whose periods have a length.
func IsLong(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() && !info.IsDir() { // A pipe can be read only once.
		return path == textfile.StandardStream
	}
	file, f, err := find(path)
	return err == nil && !isTestCase(file) && (f.long || f.name == egretFormat().name || f.name == pglibFormat().name || f.name == ucjlFormat().name)
}

// Long reads a case with all its periods. Of an RTS-GMLC folder it reads only what is asked for.
func Long(request Request, wanted rtsgmlc.Request) (c *timeline.Case, isRTS bool, err error) {
	if folder := rtsgmlc.Locate(request.Paths[0]); folder != "" {
		c, err = rtsgmlc.Read(folder, wanted)
		return c, true, err
	}
	c = &timeline.Case{}
	c.Case, err = ReadKeeping(request, func(written *native.Case, p *native.Problem) {
		c.Start, c.Actual = p.Start, p.Actual
		c.LastRow, c.LastActualRow = written.LastRows()
	})
	return c, false, err
}
