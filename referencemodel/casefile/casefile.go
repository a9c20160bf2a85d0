// Package casefile reads a case in any of eca's formats, and writes cases and results as the command does.
package casefile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/referencemodel"
)

// Options steer [Read]. The zero value reads the case as its files state it.
type Options struct {
	referencemodel.ReadOptions
	// Commitment is the path of a file that fixes units on or off, as --uc takes it.
	Commitment string
	// Profile is the path of a table of load for a MATPOWER case, and ProfileStep the time between its rows, or 0 for an
	// hour.
	Profile     string
	ProfileStep time.Duration
	// AllOutages secures the case against the loss of any one line.
	AllOutages bool
}

// Read reads the files or the folder of one case. It knows the format by the content.
func Read(options Options, paths ...string) (*referencemodel.Case, error) {
	c, err := open.Read(open.Request{
		Paths: paths, Options: options.ReadOptions, Commitment: options.Commitment, Profile: options.Profile, ProfileStep: options.ProfileStep,
	})
	if err == nil && options.AllOutages {
		open.AddAllOutages(c)
	}
	return c, err
}

// Write writes a case in the native format, as JSON.
func Write(w io.Writer, c *referencemodel.Case) error {
	if err := validate(c); err != nil {
		return err
	}
	described, err := native.From(&native.Problem{Case: c})
	if err != nil {
		return err
	}
	return described.WriteJSON(w)
}

// WriteResultJSON writes the result of a case as --json does.
func WriteResultJSON(w io.Writer, c *referencemodel.Case, result *referencemodel.Result) error {
	if err := match(c, result); err != nil {
		return err
	}
	return results.WriteJSON(w, c, result, versions())
}

// WriteResultCSV writes the result of a case as --csv does. It makes the folder if need be, and replaces only the tables
// of an earlier result.
func WriteResultCSV(folder string, c *referencemodel.Case, result *referencemodel.Result) error {
	if err := match(c, result); err != nil {
		return err
	}
	if err := errors.Join(textfile.MakeFolder(folder), results.RemoveCSV(folder)); err != nil {
		return err
	}
	for _, path := range results.CSVPaths(folder) {
		if _, err := os.Stat(path); err == nil {
			return fmt.Errorf("%s is not a table of an earlier result, and would be lost; choose another folder", path)
		}
	}
	return results.WriteCSV(folder, c, result, versions())
}

func versions() build.Versions {
	solver, _, _ := highs.Version() // An unknown one is left empty.
	return build.Versions{Eca: build.Version(), HiGHS: solver}
}

func validate(c *referencemodel.Case) error {
	if c == nil {
		return errors.New("there is no case")
	}
	return referencemodel.ValidateScenarios(c.Scenarios)
}

func match(c *referencemodel.Case, result *referencemodel.Result) error {
	if err := validate(c); err != nil {
		return err
	}
	return verify.Shape(c.Scenarios, result)
}
