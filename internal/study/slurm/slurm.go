// Package slurm runs a command as a job array, with one more job that follows it, and waits for them.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Work is what is to be run. Its commands must work from any directory of any node.
type Work struct {
	Task  []string // gets the task's number as one more argument
	Tasks []int    // rising, from 1; there is no array without any
	Merge []string // starts once every task has ended, however it ended
	Logs  string   // a folder that exists
}

// Jobs are what was submitted.
type Jobs struct {
	Array, Merge string // numbers; Array is empty if there was no task
	Cluster      string // empty for the local one
}

// Available says why nothing can be submitted from this machine, if so.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH; submit from a login node of a Slurm cluster")
	}
	return nil
}

// Submit hands the work to Slurm. If only the merge job is refused, it returns the array with the error.
func Submit(ctx context.Context, work Work, options Options) (jobs Jobs, err error) {
	logs, err := filepath.Abs(work.Logs)
	if err != nil {
		return jobs, err
	}
	// Slurm expands % in the name of a log, also within its folder.
	log := func(name string) string {
		return "--output=" + filepath.Join(strings.ReplaceAll(logs, "%", "%%"), name)
	}
	merge := []string{"--job-name=eca-merge", log("merge-%j.log")}
	if len(work.Tasks) > 0 {
		array := "--array=" + strings.Join(textfile.Runs(work.Tasks, 0), ",") + options.throttle
		arguments := slices.Concat([]string{"--job-name=eca-study", log("task-%A_%a.log")}, options.others, []string{array})
		if jobs.Array, jobs.Cluster, err = sbatch(ctx, arguments, shellWords(work.Task)+` "$SLURM_ARRAY_TASK_ID"`); err != nil {
			return Jobs{}, err
		}
		merge = append(merge, "--dependency=afterany:"+jobs.Array)
		if jobs.Cluster != "" { // Given several clusters, sbatch chooses anew for each job, and numbers are a cluster's own.
			merge = append(merge, "--clusters="+jobs.Cluster)
		}
	}
	var cluster string
	jobs.Merge, cluster, err = sbatch(ctx, slices.Concat(options.others, merge), shellWords(work.Merge))
	jobs.Cluster = cmp.Or(cluster, jobs.Cluster, options.clusters)
	return jobs, err
}

// sbatch submits a script of one command. It returns the job's number, and its cluster if Slurm names it.
func sbatch(ctx context.Context, options []string, command string) (id, cluster string, err error) {
	call := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable", "--ntasks=1"}, options...)...)
	call.Env = slices.DeleteFunc(call.Environ(), func(setting string) bool { return strings.HasPrefix(setting, arrayVariable+"=") })
	var complaint bytes.Buffer
	call.Stdin, call.Stderr = strings.NewReader("#!/bin/sh\nexec "+command+"\n"), &complaint
	answer, err := call.Output()
	if err != nil {
		return "", "", fmt.Errorf("sbatch failed (%w): %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	lines := strings.Split(strings.TrimSpace(string(answer)), "\n") // a site's wrapper may print first
	id, cluster, _ = strings.Cut(lines[len(lines)-1], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", "", fmt.Errorf("expected a job number from sbatch, found %q", answer)
	}
	return id, cluster, nil
}

// Wait returns when Slurm no longer has the merge job in its queue.
func (j Jobs) Wait(ctx context.Context, observe func()) error {
	const longestPause = 30 * time.Second
	arguments := []string{"--noheader", "--format=%i", "--jobs=" + j.Merge}
	if j.Cluster != "" {
		arguments = append(arguments, "--clusters="+j.Cluster)
	}
	for pause := time.Second; ; pause = min(pause+pause/4, longestPause) {
		answer, err := exec.CommandContext(ctx, "squeue", arguments...).CombinedOutput()
		// The answer may also hold warnings, and the name of the cluster.
		queued := slices.Contains(strings.Fields(string(answer)), j.Merge)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil && !queued, err != nil && bytes.Contains(answer, []byte("Invalid job id")):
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

// shellWords quotes words so that a POSIX shell passes each on as it is.
func shellWords(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
