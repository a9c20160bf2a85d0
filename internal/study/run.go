package study

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// Progress is the state of a study's work in this process.
type Progress struct {
	Done, Total int // runs; Done includes the failed ones and those of earlier attempts
	Resumed     int // runs that were done before
	// Solves counts the day-ahead problems that were solved here, and Shared those that were found solved.
	Solves, Shared int
	// Failure describes the run that has just ended, if it failed.
	Failure string
}

// Work says how to do the runs.
type Work struct {
	Workers int // 0 means one for each core
	// Observe is called, by one goroutine at a time, before the first run and after each.
	Observe func(Progress)
}

// Run does every run that has not succeeded yet, then writes the table and the plot. Failed runs are in the result.
func (s *Study) Run(ctx context.Context, dir string, work Work) (*Result, error) {
	f, err := s.open(ctx, dir, false)
	if err != nil {
		return nil, err
	}
	defer f.close()
	f.sweep()
	pending, err := s.pending(f, 0, 1)
	if err != nil {
		return nil, err
	}
	if len(pending) > 0 {
		if err := f.removeResults(); err != nil {
			return nil, err
		}
	}
	if _, err := s.work(ctx, f, pending, s.Runs(), work); err != nil {
		return nil, err
	}
	result, err := s.collect(f)
	if err != nil {
		return nil, err
	}
	if err := result.write(f); err != nil {
		return nil, err
	}
	if len(result.Failures) == 0 {
		// The results are whole by now, so a file that another program holds open must not fail the study.
		if err := os.RemoveAll(f.path(solvesFolder)); err != nil {
			result.Warnings = append(result.Warnings, "the folder "+f.path(solvesFolder)+" is no longer needed, but could not be removed")
		}
	}
	return result, nil
}

// RunTask does one task of a job array, from 1: see [Study.PrepareTasks].
func (s *Study) RunTask(ctx context.Context, dir string, task, most int, work Work) error {
	tasks := min(s.Runs(), most)
	if task < 1 || task > tasks {
		return fmt.Errorf("there is no task %d: the study has %d", task, tasks)
	}
	f, err := s.open(ctx, dir, true)
	if err != nil {
		return err
	}
	defer f.close()
	pending, err := s.pending(f, task-1, tasks)
	if err != nil {
		return err
	}
	failed, err := s.work(ctx, f, pending, len(pending), work)
	if err == nil && failed > 0 {
		err = fmt.Errorf("%d of the %d runs of task %d failed", failed, len(pending), task)
	}
	return err
}

// Collect reads the result that a merge job has left in a folder.
func (s *Study) Collect(ctx context.Context, dir string) (*Result, error) {
	f, err := s.open(ctx, dir, true)
	if err != nil {
		return nil, err
	}
	defer f.close()
	if _, err := os.Stat(f.path(tableFile)); err != nil {
		return nil, fmt.Errorf("the jobs ended without a table; their logs are in %s, and the same command resumes the study", f.path(logsFolder))
	}
	return s.collect(f)
}

// pending returns those of every so many runs that have not succeeded.
func (s *Study) pending(f *folder, first, stride int) ([]int, error) {
	var runs []int
	builds := []build.Versions{f.begunBy}
	for run := first; run < s.Runs(); run += stride {
		r, err := s.readRecord(f, run)
		if err != nil {
			return nil, err
		}
		if !r.succeeded() {
			runs = append(runs, run)
		} else {
			builds = appendNew(builds, r.Versions)
		}
	}
	for _, other := range builds {
		if other != s.Build && s.Resuming != nil {
			s.Resuming(s.otherBuild(other))
		}
	}
	return runs, nil
}

func (f *folder) removeResults() error {
	for _, name := range resultFiles() {
		if err := textfile.Remove(f.path(name)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) work(ctx context.Context, f *folder, runs []int, total int, work Work) (failed int, err error) {
	if work.Workers == 0 {
		work.Workers = runtime.GOMAXPROCS(0)
	}
	if work.Observe == nil {
		work.Observe = func(Progress) {}
	}
	shared := &solves{folder: f, solver: s.solver}
	progress := Progress{Done: total - len(runs), Resumed: total - len(runs), Total: total}
	work.Observe(progress)

	var observing sync.Mutex
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(work.Workers)
	for _, run := range runs {
		group.Go(func() error {
			if running.Err() != nil {
				return running.Err()
			}
			r, err := s.perform(running, f, shared, run)
			if err != nil {
				return err
			}
			observing.Lock()
			defer observing.Unlock()
			progress.Done++
			progress.Solves, progress.Shared, progress.Failure = int(shared.done.Load()), int(shared.shared.Load()), ""
			if !r.succeeded() {
				failed++
				progress.Failure = s.describe(run) + ": " + r.Error
			}
			work.Observe(progress)
			return nil
		})
	}
	err = group.Wait()
	return failed, err
}
