// Package rtsced replaces Xingpeng Li's RT-SCED: one interval of security-constrained economic dispatch, with corrective
// redispatch. It runs the stages, each of which is a package below this one:
//
//	config -> source -> datfile -> data (repair) -> dispatch (on corrective and outage) -> tables, layouts
package rtsced

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/tables"
)

// A Job is a folder whose configure.txt has been read.
type Job struct {
	dir      string
	out      string // where it writes: dir, unless another folder was asked for
	kind     data.Kind
	config   *config.Config
	warnings data.Warnings
	log      *runLog

	solves   bool // isRunSCED
	converts bool // the source files are read
	plain    bool // they become plain tables, not a .dat file
}

// ErrBothCases is the error for a folder that has the files of both kinds of case.
var ErrBothCases = errors.New("the files of both the generic and the real case are there")

// Open reads a folder's configuration. An empty out means that folder, and an empty kind the one whose files are there.
// If it fails for another reason
// than [ErrBothCases], it removes the result tables, which would otherwise pass for new ones. A job that
// comes with an error can only tell its Inputs.
func Open(dir, out string, kind data.Kind) (*Job, error) {
	j := &Job{dir: dir, out: cmp.Or(out, dir), kind: kind, log: newLog()}
	err := j.open()
	if err == nil || errors.Is(err, ErrBothCases) {
		return j, err
	}
	return j, errors.Join(err, j.RemoveResults())
}

func (j *Job) open() (err error) {
	if j.config, err = config.Read(j.dir, &j.warnings); err != nil {
		return err
	}
	switch j.solves = j.config.Bool("isRunSCED"); {
	case j.solves:
		j.converts = !j.config.Bool("isPyomoDataFilesAvailable")
	case j.config.Has("isRunSCED"):
		j.converts, j.plain = true, !j.config.Bool("generatePyomoDataFiles")
	}
	if j.kind == "" {
		err = j.chooseKind()
	}
	j.config.Moment()
	if j.config.Err() != nil {
		return j.config.Err()
	}
	return err
}

// chooseKind goes by the file that each kind would read first, and failing that by the keys that are set.
func (j *Job) chooseKind() error {
	key := config.DatKey
	if j.converts {
		key = config.RawKey
	}
	there := func(kind data.Kind) bool {
		_, err := os.Stat(j.config.Path(key(kind)))
		return err == nil
	}
	generic, market := there(data.Generic), there(data.Real)
	if generic && market {
		return ErrBothCases
	}
	if !generic && !market {
		generic, market = j.config.Has(key(data.Generic)), j.config.Has(key(data.Real))
	}
	switch {
	case generic && market:
		return textfile.Errorf(j.config.Pos(key(data.Generic)), "neither %s (%s) nor %s (%s) exists",
			j.config.Path(key(data.Generic)), key(data.Generic), j.config.Path(key(data.Real)), key(data.Real))
	case generic:
		j.kind = data.Generic
	case market:
		j.kind = data.Real
	default:
		return textfile.Errorf(j.config.Pos(key(data.Generic)), "%s is missing, and so is %s; name the case's file with one of them",
			key(data.Generic), key(data.Real))
	}
	return nil
}

// Inputs returns the paths of all the files that the configuration names.
func (j *Job) Inputs() []string {
	if j.config == nil {
		return []string{filepath.Join(j.dir, config.FileName)}
	}
	return j.config.Paths()
}

// Solves reports whether the job goes on from converting its files to a dispatch.
func (j *Job) Solves() bool { return j.solves }

// RemoveResults deletes the result tables of the job's kind of case, or of both if that is not known.
func (j *Job) RemoveResults() error {
	if j.kind != "" {
		return tables.Remove(j.out, j.kind)
	}
	return errors.Join(tables.Remove(j.out, data.Generic), tables.Remove(j.out, data.Real))
}
