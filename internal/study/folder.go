package study

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// folderVersion is the version of the output folder.
const folderVersion = 1

// What the output folder holds.
const (
	manifestFile = "study.json"
	lockFile     = ".lock"
	runsFolder   = "runs"
	solvesFolder = "solves" // only until every run has succeeded
	logsFolder   = "slurm"
	tableFile    = "table.csv"
	runsFile     = "runs.csv"
	savingsFile  = "scenario-savings.csv" // only with a baseline
	plotSVGFile  = "plot.svg"
)

func resultFiles() []string { return []string{runsFile, savingsFile, plotSVGFile, tableFile} }

// A Design is all that decides the content of a study's runs. A folder belongs to one design.
type Design struct {
	Data           []string                `json:"data_sha256"`
	Days           int                     `json:"days"`
	ReportDays     []int                   `json:"report_days"`
	Fix            []referencemodel.Defect `json:"fix"`
	TimeLimit      float64                 `json:"time_limit_seconds"`
	Network        scuc.Network            `json:"network"`
	SlowGenerators int                     `json:"slow_generators"`
	KeepDispatch   bool                    `json:"keep_dispatch"`
	Anticipated    []Weight                `json:"anticipated"`
	Realised       []Weight                `json:"realised"`
	Cells          []Settings              `json:"cells"`
	// ScenarioStarts has the first date of each scenario of a system load.
	ScenarioStarts []string     `json:"scenario_starts,omitempty"`
	Pins           []market.Pin `json:"pins,omitempty"`
	BaselinePins   []market.Pin `json:"baseline_pins,omitempty"`
	// Run is set for a native case, whose Days are in its cells, and whose ReportDays are empty for all.
	Run string `json:"run,omitempty"`
}

type manifest struct {
	Version int `json:"version"`
	// ID marks the records of this study. It is a digest of the design as it was first written.
	ID     string `json:"id"`
	Design Design `json:"design"`
	// Versions are those that began the study. Each record has its own.
	build.Versions
}

// A folder is a study's output folder, held against other studies.
type folder struct {
	dir     string
	id      string
	begunBy build.Versions
	close   func()
}

// A storageError is a failure of the folder rather than of a run, and stops the study.
type storageError struct{ error }

func (e storageError) Unwrap() error { return e.error }

// open makes the folder the study's, or makes sure that it is. The tasks of a job array share it, and wait for it.
func (s *Study) open(ctx context.Context, dir string, shared bool) (*folder, error) {
	if err := textfile.MakeFolder(dir); err != nil {
		return nil, err
	}
	unlock, err := textfile.Lock(ctx, filepath.Join(dir, lockFile), shared)
	if errors.Is(err, textfile.ErrLocked) {
		err = fmt.Errorf("another eca study is at work in %s; wait for it, or choose another folder", dir)
	}
	if err != nil {
		return nil, err
	}
	// On a file system without locks only work can be wasted, as every write is a rename.
	f := &folder{dir: dir, close: unlock}
	if err := f.claim(s.design, s.Build); err != nil {
		f.close()
		return nil, err
	}
	return f, nil
}

func (f *folder) path(names ...string) string { return filepath.Join(f.dir, filepath.Join(names...)) }

func (f *folder) claim(design Design, by build.Versions) error {
	const advice = "choose another folder, or empty this one"
	text, err := os.ReadFile(f.path(manifestFile))
	if errors.Is(err, fs.ErrNotExist) {
		for _, name := range append(resultFiles(), runsFolder, solvesFolder) {
			if _, err := os.Lstat(f.path(name)); err == nil {
				return fmt.Errorf("%s holds %s but no %s, so it is not of this study; %s", f.dir, name, manifestFile, advice)
			}
		}
		return f.create(design, by)
	}
	if err != nil {
		return err
	}
	var stored manifest
	err = json.Unmarshal(text, &stored)
	switch {
	case stored.Version > folderVersion:
		return fmt.Errorf("%s is of version %d, and this eca knows only version %d; use a newer eca", f.path(manifestFile), stored.Version, folderVersion)
	case err != nil || stored.ID == "":
		return fmt.Errorf("%s is damaged or not eca's; %s", f.path(manifestFile), advice)
	case !slices.Equal(stored.Design.Data, design.Data):
		return fmt.Errorf("%s holds a study of other data; %s", f.dir, advice)
	case !reflect.DeepEqual(stored.Design, design):
		return fmt.Errorf("%s holds a study with other settings, which its %s lists; %s", f.dir, manifestFile, advice)
	}
	f.id, f.begunBy = stored.ID, stored.Versions
	return nil
}

func (f *folder) create(design Design, by build.Versions) error {
	text, err := json.Marshal(design)
	if err != nil {
		return err
	}
	digest := sha256.Sum256(text)
	f.id, f.begunBy = hex.EncodeToString(digest[:8]), by
	return textfile.WriteFile(f.path(manifestFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(manifest{folderVersion, f.id, design, by})
	})
}

// store writes a file in a subfolder.
func (f *folder) store(path string, write func(io.Writer) error) error {
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = textfile.WriteFile(path, write)
	}
	if err != nil {
		return storageError{err}
	}
	return nil
}

// sweep removes the temporary files that a kill left behind.
func (f *folder) sweep() {
	for _, sub := range []string{"", runsFolder, solvesFolder} {
		entries, _ := os.ReadDir(f.path(sub))
		for _, entry := range entries {
			if stray, _ := filepath.Match(".eca-*.tmp", entry.Name()); stray {
				_ = os.Remove(f.path(sub, entry.Name()))
			}
		}
	}
}
