package format

import (
	"fmt"

	"github.com/eca-solver/eca/internal/format/pglib"
	"github.com/eca-solver/eca/internal/format/ucjl"
	"github.com/eca-solver/eca/internal/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

func pglibFormat() format {
	read := func(file *textfile.File, request Request) (*referencemodel.Case, error) {
		if request.Commitment != "" {
			return nil, fmt.Errorf("%s: a PGLib-UC case takes no commitment file; set must_run in the case", request.Commitment)
		}
		return pglib.Read(file)
	}
	return format{name: "PGLib-UC", recognise: pglib.Recognise, read: read}
}

func ucjlFormat() format {
	read := func(first *textfile.File, request Request) (*referencemodel.Case, error) {
		if request.Commitment != "" {
			return nil, fmt.Errorf(`%s: a UnitCommitment.jl case takes no commitment file; set "Commitment status" in the case`, request.Commitment)
		}
		files := []*textfile.File{first}
		for _, path := range request.Paths[1:] {
			file, err := textfile.Read(path)
			if err != nil {
				return nil, err
			}
			files = append(files, file)
		}
		return ucjl.Read(files...)
	}
	return format{name: "UnitCommitment.jl", recognise: ucjl.Recognise, read: read, several: true}
}
