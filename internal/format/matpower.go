package format

import (
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/internal/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

func matpowerFormat() format {
	return format{name: "MATPOWER", recognise: matpower.Recognise, read: readMatpower, profiled: true}
}

func readMatpower(file *textfile.File, request Request) (*referencemodel.Case, error) {
	tables, err := matpower.Parse(file)
	if err != nil {
		return nil, err
	}
	return caseOfTables(tables, file, request)
}

// caseOfTables builds the case of a file that holds a power flow's tables.
func caseOfTables(tables *matpower.Tables, file *textfile.File, request Request) (*referencemodel.Case, error) {
	sources := []referencemodel.Source{{Path: file.Name, SHA256: file.SHA256}}
	options := matpower.Options{
		Pieces:       request.Options.Pieces,
		SampledCosts: request.Options.Pieces > 0 && !request.Options.ExactCosts,
	}
	if request.Profile != "" {
		profile, err := textfile.Read(request.Profile)
		if err != nil {
			return nil, err
		}
		if options.Profile, err = tables.ReadProfile(profile); err != nil {
			return nil, err
		}
		sources = append(sources, referencemodel.Source{Path: profile.Name, SHA256: profile.SHA256})
	}
	c, err := tables.Case(options)
	if err != nil {
		return nil, err
	}
	c.Sources = sources
	if request.Commitment != "" {
		return c, commitment.Apply(c, request.Commitment)
	}
	return c, nil
}
