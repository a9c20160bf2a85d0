package refdat

import (
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

func readText(text string, options Options) (*referencemodel.Case, error) {
	file, err := textfile.Decode("x.dat", []byte(text))
	if err != nil {
		return nil, err
	}
	return Read(options, file)
}
