package market

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// UnfinishedFolder holds the work of a simulation that has not ended, within the output folder.
const UnfinishedFolder = ".eca-unfinished"

// A Simulation is a market that writes to a folder. It may be cut into stretches of days, each a market of its own.
type Simulation struct {
	Stretches []*Market
	Extra     Extra
}

// Extra is output beyond the market's own. Its zero value is none.
type Extra struct {
	Tables []DayTable
	// Overall is a table of what Tally returned for each day.
	Tally   func(*Day) []float64
	Overall func(tallies [][]float64) table.Table
	// Stale are the tables of other kinds of simulation. They are removed, as they could be taken for this one's.
	Stale table.Set
}

// Work says how to run a simulation. Its functions may be nil, and are called by one goroutine at a time.
type Work struct {
	// Workers is how many stretches run at once; 0 counts as 1.
	Workers int
	// Note is told what became of unfinished work.
	Note func(string)
	// Progress counts days, those that warm up included. It is first called before any is run.
	Progress func(done, total int)
	// Observe is shown each day that counts, as it ends.
	Observe func(*Day)
	// Digest is shown all days at the end, in order, whoever ran them.
	Digest func(*Digest)
	// Finish writes what is made of the results. If it fails, the days are kept for another try.
	Finish func(*Summary) error
}

// Run simulates the remaining days into a folder.
//
// The folder keeps its earlier results until the last day is over. If a day fails after others have ended, or is
// infeasible, the ended days are written, and the error comes with their summary. summary.json is removed first and
// written last, so a folder that has one is whole. With [Resumable] rules, a run that was killed or stopped, or that
// filled the disk, goes on from its last whole day.
func (s Simulation) Run(ctx context.Context, dir string, work Work) (*Summary, error) {
	f, err := s.open(ctx, dir, work, -1)
	if err != nil {
		return nil, err
	}
	_, resumable := s.Stretches[0].Rules.(Resumable)
	stop := f.run(ctx)
	summary, err := f.publish(stop)
	if err == nil && work.Finish != nil {
		if failure := work.Finish(summary); failure != nil {
			summary, err = nil, StorageError{failure}
		}
	}
	f.unlock()
	if !resumable || err == nil && (stop == nil || errors.Is(stop, ErrInfeasible)) {
		_ = os.RemoveAll(f.unfinished) // The results are whole, so a file that is held open must not fail them.
	}
	return summary, cmp.Or(err, stop)
}

// RunStretch does one stretch, from 0, beside other processes that do others. [Simulation.Run] then joins them.
func (s Simulation) RunStretch(ctx context.Context, dir string, stretch int, work Work) error {
	f, err := s.open(ctx, dir, work, stretch)
	if err != nil {
		return err
	}
	defer f.unlock()
	return f.run(ctx)
}

// Pending returns the stretches that have days left in a folder. It removes an earlier summary, which could be taken for theirs.
func (s Simulation) Pending(ctx context.Context, dir string, work Work) (stretches []int, err error) {
	f, err := s.open(ctx, dir, work, -1)
	if err != nil {
		return nil, err
	}
	defer f.unlock()
	for i, j := range f.journals {
		if !j.Done() {
			stretches = append(stretches, i)
		}
	}
	return stretches, textfile.Remove(filepath.Join(dir, summaryFile))
}

// A folder is a simulation's output folder, held against other simulations.
type folder struct {
	Simulation
	work            Work
	dir, unfinished string
	tables          []DayTable
	journals        []*journal
	unlock          func()
}

// open opens all stretches, or shares the folder and opens only one.
func (s Simulation) open(ctx context.Context, dir string, work Work, only int) (*folder, error) {
	f := &folder{Simulation: s, work: work, dir: dir, unfinished: filepath.Join(dir, UnfinishedFolder)}
	f.tables = append(tables(s.Stretches[0].rolling()), s.Extra.Tables...)
	if err := textfile.MakeFolder(dir); err != nil {
		return nil, err
	}
	err := cmp.Or(f.checkReplaceable(), textfile.CheckWritable(filepath.Join(dir, summaryFile)))
	if err == nil {
		err = textfile.MakeFolder(f.unfinished)
	}
	if err == nil {
		f.unlock, err = textfile.Lock(ctx, filepath.Join(f.unfinished, "lock"), only >= 0)
	}
	if errors.Is(err, textfile.ErrLocked) {
		err = fmt.Errorf("another eca simulate is at work in %s; wait for it, or choose another folder", dir)
	}
	if err != nil {
		return nil, err
	}
	id := s.id()
	if only < 0 {
		f.dropOthers(id)
	}
	for i, m := range s.Stretches {
		if only >= 0 && i != only {
			continue
		}
		j := &journal{Market: m, dir: filepath.Join(f.unfinished, fmt.Sprintf("%s-%d", id, i+1)), tables: f.tables, tally: s.Extra.Tally}
		if err := j.open(f.note); err != nil {
			f.unlock()
			return nil, err
		}
		f.journals = append(f.journals, j)
	}
	return f, nil
}

// id is a digest of all that decides the results.
func (s Simulation) id() string {
	m, sum := s.Stretches[0], sha256.New()
	_ = json.NewEncoder(sum).Encode(m.Settings) // A failure would show again in the summary.
	for _, source := range m.Sources {
		sum.Write([]byte(source.SHA256))
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

func (f *folder) note(text string) {
	if f.work.Note != nil {
		f.work.Note(text)
	}
}

// dropOthers removes the unfinished work of other simulations, which this one is about to replace.
func (f *folder) dropOthers(id string) {
	entries, _ := os.ReadDir(f.unfinished)
	dropped := false
	for _, entry := range entries {
		if path := filepath.Join(f.unfinished, entry.Name()); entry.IsDir() && !strings.HasPrefix(entry.Name(), id) {
			_, err := os.Stat(filepath.Join(path, checkpointFile))
			dropped = os.RemoveAll(path) == nil && err == nil || dropped
		}
	}
	if dropped {
		f.note(f.dir + " held an unfinished simulation of other data or settings, so this one starts from its first day")
	}
}

// checkReplaceable refuses a folder in which a table would replace a file that no simulation wrote.
func (f *folder) checkReplaceable() error {
	for _, t := range f.outputs(nil) {
		path := t.Path(f.dir)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 && !t.IsIn(f.dir) {
			return fmt.Errorf("%s is not a table of an earlier simulation, and would be lost; move it, or give --out another folder", path)
		}
	}
	return nil
}

// run lets every stretch go as far as it can, and returns the failure of the earliest.
func (f *folder) run(ctx context.Context) error {
	done, total := 0, 0
	for _, j := range f.journals {
		done, total = done+j.next-j.First+j.WarmUp, total+j.Last+1-j.First+j.WarmUp
	}
	var observing sync.Mutex
	observe := func(day *Day, counts bool) {
		observing.Lock()
		defer observing.Unlock()
		if day != nil {
			done++
		}
		if counts && f.work.Observe != nil {
			f.work.Observe(day)
		}
		if f.work.Progress != nil {
			f.work.Progress(done, total)
		}
	}
	observe(nil, false)
	stops := make([]error, len(f.journals))
	parallel.Do(max(1, f.work.Workers), len(f.journals), func(int) func(int) {
		return func(i int) { stops[i] = f.journals[i].run(ctx, observe) }
	})
	for _, stop := range stops {
		if _, storage := errors.AsType[StorageError](stop); storage {
			return stop
		}
	}
	return cmp.Or(stops...)
}
