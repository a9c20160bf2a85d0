package ames

import (
	"io"

	"github.com/eca-solver/eca/internal/ames/v4"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/referencemodel"
)

// ReadV4DayAhead reads a ReferenceModel.dat, whether AMES V4 wrote it or not. Given a ScenarioStructure.dat, or the
// folder of one, it reads the two-stage problem.
func ReadV4DayAhead(dataPath string, options referencemodel.ReadOptions) (*referencemodel.Case, error) {
	files, err := refdat.ReadFiles(dataPath)
	if err != nil {
		return nil, err
	}
	return refdat.Read(refdat.Options{ReadOptions: options}, files...)
}

// ReadV4RealTime reads a data file and fixes its units as a commitment file says. Minimum up and down times apply to
// the given commitment only under the legacy model.
func ReadV4RealTime(dataPath, commitmentPath string, options referencemodel.ReadOptions) (*referencemodel.Case, error) {
	c, err := ReadV4DayAhead(dataPath, options)
	if err != nil {
		return nil, err
	}
	if err := v4.Commit(c, commitmentPath); err != nil {
		return nil, err
	}
	return c, nil
}

// WriteV4Commitment writes a result's commitment as AMES V4 reads it from xfertoames.dat.
func WriteV4Commitment(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	return v4.WriteCommitment(w, system, result)
}

// WriteV4RealTime writes a result as AMES V4 reads it from RTSCED.dat. Values that would crash AMES, such as the prices
// of bus 10 and above, are written as comments.
func WriteV4RealTime(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	return v4.Layout{}.WriteDispatch(w, system, result)
}
