package rtscedcases

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/datfile"
)

const configuration = `isRunSCED = true
isPyomoDataFilesAvailable = true
generatePyomoDataFiles = false
handle_CostCurveSegment_Pgmin = true
solverTimLimit = 1200
solverOptGap = 0
Year = 2026
Month = 1
Day = 1
Hour = 0
Minute = 0
Second = 0
`

// WriteFolder saves a case with a configure.txt, for eca or the original to run. The folder must exist.
func WriteFolder(dir string, c *data.Case) error {
	const name = "case.dat"
	return errors.Join(os.WriteFile(filepath.Join(dir, name), datfile.Format(c), 0o666),
		os.WriteFile(filepath.Join(dir, config.FileName), []byte(configuration+config.DatKey(c.Kind)+" = "+name+"\n"), 0o666))
}
