package refdat

import (
	"maps"
	"slices"
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// Options steer reading.
type Options struct {
	referencemodel.ReadOptions
	// ZeroRampIsCapacity reads a ramp limit of 0 as no limit, as AMES V4's psst does. The legacy model ignores it.
	ZeroRampIsCapacity bool
	// Namespaces chooses among those of the file.
	Namespaces []string
}

// Recognise reports whether a line of the file starts a statement of Pyomo's data language.
func Recognise(file *textfile.File) bool {
	for line := range strings.Lines(file.Text) {
		line = strings.TrimSpace(line)
		if end := strings.IndexAny(line, " \t:;"); end >= 0 {
			line = line[:end]
		}
		switch line {
		case "set", "param", "table", "include", "load", "namespace":
			return strings.Contains(file.Text, ";") || strings.Contains(file.Text, ":=")
		}
	}
	return false
}

// Input is the data of a case: of one deterministic problem, or of each scenario.
type Input struct {
	Scenarios []Scenario
	structure origin // of ScenarioStructure.dat
}

// A Scenario is one outcome of a two-stage problem. A deterministic problem is one scenario with no name.
type Scenario struct {
	Name        string
	Probability float64
	Data        *Data
}

// Read reads a deterministic case, or a stochastic one if the file is its ScenarioStructure.dat. What a later file
// gives replaces what an earlier one gave, as on Pyomo's command line.
func Read(options Options, files ...*textfile.File) (*referencemodel.Case, error) {
	input, err := Load(options, files...)
	if err != nil {
		return nil, err
	}
	return input.Case(options)
}

// ReadFiles reads the files at the paths, of which a folder stands for its ScenarioStructure.dat.
func ReadFiles(paths ...string) ([]*textfile.File, error) {
	files := make([]*textfile.File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = textfile.Read(Locate(path)); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Load is the first step of [Read]. If it fails, it also reports what the second step would.
func Load(options Options, files ...*textfile.File) (*Input, error) {
	parsed, err := parse(files)
	if err != nil {
		return nil, err
	}
	if len(parsed) == 1 && isStructure(parsed[0].File) {
		return loadScenarios(parsed[0], options)
	}
	data, err := load(parsed, options)
	if err != nil {
		return nil, err
	}
	return &Input{Scenarios: []Scenario{{Probability: 1, Data: data}}}, nil
}

type parsedFile struct {
	*datparser.File
	text *textfile.File
}

func parse(files []*textfile.File) ([]parsedFile, error) {
	parsed := make([]parsedFile, len(files))
	for i, text := range files {
		file, err := datparser.ParseDecoded(text, datparser.Options{})
		if err != nil {
			return nil, err
		}
		parsed[i] = parsedFile{file, text}
	}
	return parsed, nil
}

func load(files []parsedFile, options Options) (*Data, error) {
	l := &loader{Data: &Data{}}
	l.chooseDialect(files)
	for _, namespace := range options.Namespaces {
		inside := func(s *datparser.Statement) bool { return s.Namespace == namespace }
		if !slices.ContainsFunc(files, func(f parsedFile) bool { return slices.ContainsFunc(f.Statements, inside) }) {
			l.report.Errorf(textfile.Pos{File: files[0].text.Name}, "the data has nothing in a namespace %s", textfile.Quote(namespace))
		}
	}
	// AMES lists bus pairs in this set, while the model numbers the lines itself.
	numbered := !l.Prescient && slices.ContainsFunc(files, func(f parsedFile) bool { return f.Has("NumTransmissionLines") })
	for _, file := range files {
		if numbered {
			file.Statements = slices.DeleteFunc(file.Statements, func(s *datparser.Statement) bool {
				return s.Form == datparser.SetList && s.Has("TransmissionLines")
			})
		}
		if strings.HasPrefix(file.text.Text, "# Written by AMES") {
			l.PowerUnit = "p.u."
		}
		if !l.mixed {
			l.report.Add(l.origin.add(file, declarations(l.scope(), file.File), options.Namespaces))
		}
	}
	if l.report.Failed() {
		return nil, l.report.Err()
	}
	if l.loadAll() && l.report.Failed() {
		newBuilder(l.Data, options, options.model(l.Data), &l.report).check()
	}
	l.origin.warnings = append(l.origin.warnings, l.report.Warnings()...)
	return l.Data, l.report.Err()
}

// add shapes a file and lays it over what was read before.
func (o *origin) add(file parsedFile, declared datparser.Declarations, namespaces []string) error {
	if o.file == "" {
		*o = origin{
			file: file.text.Name, unreadable: map[string]bool{},
			sets: map[string]*datparser.Set{}, params: map[string]*datparser.Param{},
		}
	}
	shaped, err := file.Shape(declared)
	if err != nil {
		return err
	}
	o.warnings = append(o.warnings, shaped.Warnings...)
	switch chosen := slices.DeleteFunc(slices.Clone(namespaces), func(n string) bool { return shaped.Namespaces[n] == nil }); {
	case len(chosen) > 0:
		if shaped, err = shaped.Select(chosen...); err != nil {
			return err
		}
	case len(shaped.Namespaces) > 0:
		o.warnings = append(o.warnings, textfile.Diagnostic{
			Pos: textfile.Pos{File: file.text.Name},
			Msg: "the data inside namespaces is not used; choose one with pyomo solve --namespace",
		})
	}
	maps.Copy(o.sets, shaped.Sets)
	maps.Copy(o.params, shaped.Params)
	o.sources = append(o.sources, referencemodel.Source{Path: file.text.Name, SHA256: file.text.SHA256})
	for _, path := range file.Included {
		included, err := textfile.Read(path)
		if err != nil {
			return err
		}
		o.sources = append(o.sources, referencemodel.Source{Path: path, SHA256: included.SHA256})
	}
	return nil
}

// chooseDialect takes the files for Prescient's if they use a name that only it has, and refuses a mixture.
func (l *loader) chooseDialect(files []parsedFile) {
	var prescient, eca datparser.Value
	certain := false
	seen := map[string]bool{}
	for _, file := range files {
		for _, statement := range file.Statements {
			for _, given := range slices.Concat(statement.Sets, statement.Params) {
				if seen[given.Text()] {
					continue
				}
				seen[given.Text()] = true
				switch in := scopeOf(given.Text()); {
				case in == inPrescient && prescient.Kind() == 0:
					prescient = given
				case in != 0 && in&inPrescient == 0 && eca.Kind() == 0:
					eca = given
				}
			}
		}
		certain = certain || file.Has("StartupLags") || file.Has(impedance)
	}
	if l.Prescient = prescient.Kind() != 0; !l.Prescient {
		return
	}
	l.PowerUnit = "MW"
	if l.mixed = eca.Kind() != 0; l.mixed {
		l.report.Errorf(prescient.Pos(), "%s is a name of Prescient's model, but %s (line %d) is one of the ECA model; a file must keep to one of them",
			prescient.Text(), eca.Text(), eca.Pos().Line)
	} else if !certain {
		l.report.Warnf(prescient.Pos(), "%s is not a name of the ECA model, so the file is read as Prescient's, with Egret's defaults and penalties", prescient.Text())
	}
}
