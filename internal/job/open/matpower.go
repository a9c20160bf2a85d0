package open

import (
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/referencemodel"
)

func matpowerFormat() format { return tablesFormat("MATPOWER", matpower.Recognise, matpower.Parse) }

// tablesFormat returns a format whose files hold a power flow's tables.
func tablesFormat(name string, recognise func(*textfile.File) bool, parse func(*textfile.File) (*matpower.Tables, error)) format {
	read := func(file *textfile.File, request Request) (*referencemodel.Case, error) {
		tables, err := parse(file)
		if err != nil {
			return nil, err
		}
		return caseOfTables(tables, file, request)
	}
	return format{name: name, recognise: recognise, read: read, profiled: true, tables: parse}
}

// ReadTables returns a file's tables, or nil if its format has none.
func ReadTables(path string) (*matpower.Tables, error) {
	file, f, err := find(path)
	if err != nil || f.tables == nil {
		return nil, err
	}
	return f.tables(file)
}

// caseOfTables builds the case of a file that holds a power flow's tables.
func caseOfTables(tables *matpower.Tables, file *textfile.File, request Request) (*referencemodel.Case, error) {
	sources := []referencemodel.Source{{Path: file.Name, SHA256: file.SHA256}}
	options := matpower.Options{
		CostsOptional: request.CostsOptional || request.CheckOnly,
		PowerModels:   request.PowerModels,
		Toggles:       request.Toggles,
		Pieces:        request.Options.Pieces,
		SampledCosts:  request.Options.Pieces > 0 && !request.Options.ExactCosts,
	}
	if request.Profile != "" {
		profile, err := textfile.Read(request.Profile)
		if err != nil {
			return nil, err
		}
		if options.Profile, err = tables.ReadProfile(profile, request.ProfileStep); err != nil {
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
