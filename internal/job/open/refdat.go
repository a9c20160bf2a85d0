package open

import (
	"github.com/eca-solver/eca/internal/ames/v4"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/referencemodel"
)

func refdatFormat() format {
	return format{name: "ReferenceModel.dat", recognise: refdat.Recognise, read: readRefdat, several: true, warnOfFixes: WarnOfForeignFixes}
}

func readRefdat(file *textfile.File, request Request) (*referencemodel.Case, error) {
	more, err := refdat.ReadFiles(request.Paths[1:]...)
	if err != nil {
		return nil, err
	}
	c, err := refdat.Read(refdat.Options{ReadOptions: request.Options, ZeroRampIsCapacity: request.ZeroRampIsCapacity}, append([]*textfile.File{file}, more...)...)
	if err != nil || request.Commitment == "" {
		return c, err
	}
	return c, v4.Commit(c, request.Commitment)
}
