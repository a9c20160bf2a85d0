package study

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// maxTasks keeps an array within Slurm's default MaxArraySize.
const maxTasks = 1000

func (s *Study) tasks() int { return min(s.Runs(), maxTasks) }

// A Cluster says how a study is run through Slurm.
type Cluster struct {
	// Command runs this study in its folder from any directory of any node. A task adds --task N to it.
	Command []string
	// Options are further arguments of sbatch, for both jobs.
	Options []string
}

// Jobs are the numbers of a submitted study's jobs.
type Jobs struct {
	Array string // empty if no run was left to do
	Tasks int
	Merge string
}

// Submit hands the runs that have not succeeded to Slurm as a job array, and a merge job that starts once every task has
// ended, however it ended. The merge job is the plain command, so it also does the runs of a task that was killed.
func (s *Study) Submit(ctx context.Context, dir string, cluster Cluster) (Jobs, error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return Jobs{}, errors.New("sbatch is not on the PATH; submit from a login node of a Slurm cluster")
	}
	tasks, err := s.prepareArray(ctx, dir)
	if err != nil {
		return Jobs{}, err
	}
	logs, err := filepath.Abs(filepath.Join(dir, logsFolder))
	if err != nil {
		return Jobs{}, err
	}
	// Slurm expands % in the name of a log, also within its folder.
	log := func(name string) string {
		return "--output=" + filepath.Join(strings.ReplaceAll(logs, "%", "%%"), name)
	}
	command := "exec " + shellWords(cluster.Command)

	jobs := Jobs{Tasks: len(tasks)}
	mergeOptions := []string{"--job-name=eca-merge", log("merge-%j.log")}
	if len(tasks) > 0 {
		options := slices.Concat([]string{"--job-name=eca-study", log("task-%A_%a.log")}, cluster.Options, []string{"--array=" + ranges(tasks)})
		if jobs.Array, err = sbatch(ctx, options, command+` --task "$SLURM_ARRAY_TASK_ID"`); err != nil {
			return Jobs{}, err
		}
		mergeOptions = append(mergeOptions, "--dependency=afterany:"+jobs.Array)
	}
	if jobs.Merge, err = sbatch(ctx, slices.Concat(cluster.Options, mergeOptions), command); err != nil && jobs.Array != "" {
		err = fmt.Errorf("the runs are job %s, but their merge job was refused; when they end, run the command again without --slurm: %w", jobs.Array, err)
	}
	return jobs, err
}

// prepareArray claims the folder and returns the tasks that have work, from 1.
func (s *Study) prepareArray(ctx context.Context, dir string) ([]int, error) {
	f, err := s.open(ctx, dir, false)
	if err != nil {
		return nil, err
	}
	defer f.close()
	pending, err := s.pending(f, 0, 1)
	if err != nil {
		return nil, err
	}
	tasks := make([]int, len(pending))
	for i, run := range pending {
		tasks[i] = run%s.tasks() + 1
	}
	slices.Sort(tasks)
	return slices.Compact(tasks), errors.Join(f.removeResults(), os.MkdirAll(f.path(logsFolder), 0o777))
}

// sbatch submits a script of one command and returns the job's number.
func sbatch(ctx context.Context, options []string, command string) (string, error) {
	call := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable", "--ntasks=1"}, options...)...)
	var complaint bytes.Buffer
	call.Stdin, call.Stderr = strings.NewReader("#!/bin/sh\n"+command+"\n"), &complaint
	answer, err := call.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	lines := strings.Split(strings.TrimSpace(string(answer)), "\n") // a site's wrapper may print first
	id, _, _ := strings.Cut(lines[len(lines)-1], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", fmt.Errorf("expected a job number from sbatch, found %q", answer)
	}
	return id, nil
}

// Wait returns when Slurm no longer has the merge job in its queue.
func (j Jobs) Wait(ctx context.Context, observe func()) error {
	const longestPause = 30 * time.Second
	for pause := time.Second; ; pause = min(pause+pause/4, longestPause) {
		answer, err := exec.CommandContext(ctx, "squeue", "--noheader", "--format=%i", "--jobs="+j.Merge).CombinedOutput()
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case bytes.Contains(answer, []byte("Invalid job id")), err == nil && len(bytes.TrimSpace(answer)) == 0:
			return nil
		case err != nil:
			return fmt.Errorf("squeue failed (%w), but the jobs go on: %s", err, bytes.TrimSpace(answer))
		}
		observe()
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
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

// shellWords quotes words so that a POSIX shell passes each on as it is.
func shellWords(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}

// ranges writes rising numbers as sbatch's --array takes them: 1-3,7.
func ranges(numbers []int) string { return strings.Join(textfile.Runs(numbers, 0), ",") }
