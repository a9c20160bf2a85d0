package open

import (
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/internal/format/psse"
	"github.com/eca-solver/eca/referencemodel"
)

func psseFormat() format {
	return format{name: "PSS/E raw", recognise: psse.Recognise, read: readPSSE, tables: psseTables, profiled: true}
}

func readPSSE(file *textfile.File, request Request) (*referencemodel.Case, error) {
	tables, err := psseTables(file)
	if err != nil {
		return nil, err
	}
	if request.CostsOptional {
		return caseOfTables(tables, file, request)
	}
	if request.Profile != "" || request.Commitment != "" {
		return nil, textfile.Errorf(textfile.Pos{File: file.Name},
			"a raw file has no costs to schedule by; convert it to a MATPOWER case and add gencost")
	}
	c, err := psse.PowerFlow(tables, matpower.Options{PowerModels: request.PowerModels})
	if err != nil {
		return nil, err
	}
	c.Sources = []referencemodel.Source{{Path: file.Name, SHA256: file.SHA256}}
	return c, nil
}

func psseTables(file *textfile.File) (*matpower.Tables, error) {
	raw, err := psse.Parse(file, 0)
	if err != nil {
		return nil, err
	}
	return raw.Tables()
}
