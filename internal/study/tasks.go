package study

import (
	"context"
	"errors"
	"os"
	"slices"
)

// PrepareTasks claims the folder for a job array that deals the runs out to at most so many tasks. It returns the tasks
// that have work, from 1, and the folder for their logs.
func (s *Study) PrepareTasks(ctx context.Context, dir string, most int) (tasks []int, logs string, err error) {
	f, err := s.open(ctx, dir, false)
	if err != nil {
		return nil, "", err
	}
	defer f.close()
	pending, err := s.pending(f, 0, 1)
	if err != nil {
		return nil, "", err
	}
	for _, run := range pending {
		tasks = append(tasks, run%most+1)
	}
	slices.Sort(tasks)
	logs = f.path(logsFolder)
	return slices.Compact(tasks), logs, errors.Join(f.removeResults(), os.MkdirAll(logs, 0o777))
}

// Recorded returns how many runs have a record in the folder.
func (s *Study) Recorded(dir string) int {
	f, count := folder{dir: dir}, 0
	for run := range s.Runs() {
		if _, err := os.Stat(f.recordPath(run)); err == nil {
			count++
		}
	}
	return count
}
