package cli

import (
	"fmt"
	"os"
	"slices"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/study/slurm"
)

// slurmFlags are those of a command whose parts can be the tasks of a job array.
type slurmFlags struct {
	Slurm  bool     `help:"Submit the work to Slurm as a job array, with a job that merges it."`
	Sbatch []string `sep:"none" placeholder:"OPTION" help:"With --slurm: an option for sbatch, as in --sbatch=--time=30. May be repeated."`
	Wait   bool     `help:"With --slurm: wait for the jobs, and print the result."`
	Task   int      `hidden:""`
	Tasks  int      `hidden:""`
}

func (f slurmFlags) check(page pageFlag) error {
	switch {
	case !f.Slurm && (f.Wait || len(f.Sbatch) > 0):
		return job.Refusef("--wait and --sbatch go with --slurm")
	case f.Slurm && !f.Wait && page.HTML != "":
		return job.Refusef("--html with --slurm needs --wait; or leave out --slurm once the jobs have ended")
	}
	return nil
}

// A batch is a command as Slurm is to run it.
type batch struct {
	// arguments spell out every setting, so that a job does not depend on its directory or its ECA_ variables.
	arguments []string
	// prepare returns the tasks that have work, of at most so many, and the folder for their logs.
	prepare func(most int) (tasks []int, logs string, err error)
	// parts and outputs name what the tasks do, and what the merge job writes.
	parts, outputs string
	// observe is called now and then while the jobs are waited for.
	observe func()
}

// submit returns once the jobs are submitted, or with --wait once they have ended.
func (f slurmFlags) submit(c *console.Call, b batch) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	options, err := slurm.ParseOptions(f.Sbatch)
	if err != nil {
		return job.Refusef("--sbatch: %v", err)
	}
	if err := slurm.Available(); err != nil {
		return err
	}
	// This fetches HiGHS if need be, which a compute node may have no network for.
	if _, _, err := highs.Version(); err != nil {
		return err
	}
	// The merge job is the plain command, so it also does the work of a task that was killed.
	command := append([]string{self}, b.arguments...)
	work := slurm.Work{Merge: command, Task: slices.Concat(command, []string{fmt.Sprint("--tasks=", options.MostTasks), "--task"})}
	if work.Tasks, work.Logs, err = b.prepare(options.MostTasks); err != nil {
		return err
	}
	jobs, err := slurm.Submit(c.Ctx, work, options)
	if err != nil && jobs.Array != "" {
		err = fmt.Errorf("the %s are job %s, but their merge job was refused; when they end, run the command again without --slurm: %w", b.parts, jobs.Array, err)
	}
	if err != nil {
		return err
	}
	if jobs.Cluster != "" {
		fmt.Fprintln(c.Stdout, "the jobs are on the cluster", jobs.Cluster)
	}
	if jobs.Array != "" {
		fmt.Fprintf(c.Stdout, "job %s does the %s, in %d tasks\n", jobs.Array, b.parts, len(work.Tasks))
	}
	fmt.Fprintf(c.Stdout, "job %s writes %s\n", jobs.Merge, b.outputs)
	if !f.Wait {
		return nil
	}
	return jobs.Wait(c.Ctx, b.observe)
}
