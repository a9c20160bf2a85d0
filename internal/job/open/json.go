package open

import (
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/format/egret"
	"github.com/eca-solver/eca/internal/format/pglib"
	"github.com/eca-solver/eca/internal/format/ucjl"
	"github.com/eca-solver/eca/referencemodel"
)

func egretFormat() format {
	return format{name: "Egret", recognise: egret.Recognise, read: readEgret}
}

func readEgret(file *textfile.File, request Request) (*referencemodel.Case, error) {
	c, err := egret.Read(file, request.Options)
	if err != nil || request.Commitment == "" {
		return c, err
	}
	return c, commitment.Apply(c, request.Commitment)
}

func pglibFormat() format {
	return format{name: "PGLib-UC", recognise: pglib.Recognise, read: readPGLib}
}

func readPGLib(file *textfile.File, request Request) (*referencemodel.Case, error) {
	c, err := pglib.Read(file)
	if err != nil || request.Commitment == "" {
		return c, err
	}
	return c, commitment.Apply(c, request.Commitment)
}

func ucjlFormat() format {
	return format{name: "UnitCommitment.jl", recognise: ucjl.Recognise, read: readUCJL, several: true}
}

func readUCJL(first *textfile.File, request Request) (*referencemodel.Case, error) {
	files := []*textfile.File{first}
	for _, path := range request.Paths[1:] {
		file, err := textfile.Read(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	c, err := ucjl.Read(files...)
	if err != nil || request.Commitment == "" {
		return c, err
	}
	return c, commitment.Apply(c, request.Commitment)
}
