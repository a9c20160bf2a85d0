// Package inputtest holds every reader of users' files to the same standard. It has only tests.
package inputtest

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/ames/answer"
	"github.com/eca-solver/eca/internal/ames/isone"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/internal/prescient"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/datfile"
	"github.com/eca-solver/eca/internal/rtsced/source"
	"github.com/eca-solver/eca/internal/study"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/testcases"
)

// A reader is one way into the program, with an example from the test cases.
type reader struct {
	name   string
	folder string   // among the test cases
	files  []string // each is tried in turn, while the others stay clean
	// word is a name in the files that can take accents and quotes, if the format has such names.
	word   string
	quotes bool
	// before is a command that writes the files, with DIR for the folder.
	before string
	// read writes nothing, whatever the files say.
	read func(dir string) (result, error)
}

// A result is whatever a reader returns.
type result any

func readers() []reader {
	files := strings.Fields
	return []reader{
		{name: "AMES V5", folder: "ames-v5", files: files("real-time.dat real-time.uc"), word: "GenCo1",
			read: readCase(open.Request{Paths: files("real-time.dat"), Commitment: "real-time.uc"})},
		{name: "ReferenceModel", folder: "reference-model", files: files("storage.dat"), word: "Town", quotes: true, read: readOne("storage.dat")},
		{name: "Prescient", folder: "prescient", files: files("day.dat"), word: "Town", quotes: true, read: readOne("day.dat")},
		{name: "scenarios", folder: "two-stage", files: files("ScenarioStructure.dat HotNode.dat"), word: "SecondStage", quotes: true,
			read: readOne("ScenarioStructure.dat")},
		{name: "native tables", folder: "three-towns", files: files("case.csv units.csv lines.csv storage.csv load.csv"), word: "peaker", read: readOne(".")},
		{name: "native JSON", folder: "three-towns", files: files("towns.json"), word: "peaker", read: readOne("towns.json"),
			before: "eca convert DIR --to eca -o DIR/towns.json"},
		{name: "PGLib-UC", folder: "pglib-uc", files: files("four-hours.json"), word: "nuclear", read: readOne("four-hours.json")},
		{name: "UnitCommitment.jl", folder: "unitcommitment-jl", files: files("calm.json"), word: "north", read: readOne("calm.json")},
		{name: "Egret", folder: "egret", files: files("two-hours.json"), word: "east", read: readOne("two-hours.json")},
		{name: "MATPOWER", folder: "three-bus", files: files("three_bus.m load.csv"), word: "peaker",
			read: readCase(open.Request{Paths: files("three_bus.m"), Profile: "load.csv"})},
		{name: "PSS/E", folder: "rtsced-raw", files: files("grid.raw"), word: "NORTH",
			read: readCase(open.Request{Paths: files("grid.raw"), CostsOptional: true})},

		{name: "RTS-GMLC", folder: "rts-form", word: "Valley", read: readOne("."),
			files: files("bus.csv branch.csv gen.csv reserves.csv simulation_objects.csv timeseries_pointers.csv initial_status.csv flexible.csv")},
		{name: "Prescient's options", folder: "rts-form", files: files("prescient.txt"), read: readPrescient},

		{name: "AMES V4 case", folder: "market", files: files("v4.dat v4-control.dat v4-actual.dat"), word: "Coast",
			read: func(dir string) (result, error) { return testcase.Read(filepath.Join(dir, "v4.dat")) }},
		{name: "AMES V5 case", folder: "market", files: files("v5.dat"), word: "GenCo2",
			read: func(dir string) (result, error) { return testcase.Read(filepath.Join(dir, "v5.dat")) }},
		{name: "8-zone data", folder: "eight-zone/data", files: files("generator_data.csv gridDetails.csv load/CT.csv"), word: "GenCo1",
			read: func(dir string) (result, error) { return isone.Read(dir) }},
		{name: "study", folder: "market", files: files("sweep.yaml"), word: "Saving",
			read: func(dir string) (result, error) {
				return study.Load(filepath.Join(dir, "sweep.yaml"), study.Overrides{})
			}},

		{name: "RT-SCED data", folder: "rtsced-generic", files: files("configure.txt case.dat"), read: readRealTimeData},
		{name: "RT-SCED generic", folder: "rtsced-raw", files: files("grid.raw costs.txt ramps.txt"), word: "NORTH", read: convertRealTime(data.Generic)},
		{name: "RT-SCED real", folder: "rtsced-real", word: "LAKE", read: convertRealTime(data.Real),
			files: files("configure.txt units.csv bids.csv status.csv hourly.csv curves.csv reserves.csv flowgates.txt factors.txt")},

		{name: "Pyomo YAML", folder: "reference-model", files: files("results.yml"), read: readAnswer("day.dat", "results.yml"),
			before: "pyomo solve ReferenceModel.py DIR/day.dat --save-results DIR/results.yml"},
		{name: "Pyomo JSON", folder: "reference-model", files: files("results.json"), read: readAnswer("day.dat", "results.json"),
			before: "pyomo solve ReferenceModel.py DIR/day.dat --save-results DIR/results.json"},
		{name: "V5 day-ahead result", folder: "ames-v5", files: files("result.dat"), read: readAnswer("day.dat", "result.dat"),
			before: "psst scuc --data DIR/day.dat --output DIR/result.dat"},
		{name: "V5 real-time result", folder: "ames-v5", files: files("result.dat"), read: readAnswer("real-time.dat", "result.dat"),
			before: "psst sced --data DIR/real-time.dat --uc DIR/real-time.uc --output DIR/result.dat"},
		{name: "V4 commitment", folder: "reference-model", files: files("xfertoames.dat"), read: readAnswer("day.dat", "xfertoames.dat"),
			before: "psst scuc --data DIR/day.dat --output DIR/xfertoames.dat"},
	}
}

func readOne(name string) func(string) (result, error) {
	return readCase(open.Request{Paths: []string{name}})
}

func readCase(request open.Request) func(string) (result, error) {
	return func(dir string) (result, error) {
		placed := request
		placed.Paths = []string{filepath.Join(dir, request.Paths[0])}
		for _, path := range []*string{&placed.Commitment, &placed.Profile} {
			if *path != "" {
				*path = filepath.Join(dir, *path)
			}
		}
		return open.Read(placed)
	}
}

func readAnswer(dataName, answerName string) func(string) (result, error) {
	return func(dir string) (result, error) {
		c, err := readOne(dataName)(dir)
		if err != nil {
			return nil, err
		}
		file, err := textfile.Read(filepath.Join(dir, answerName))
		if err != nil {
			return nil, err
		}
		return answer.Read(file, c.(*referencemodel.Case).System())
	}
}

func readPrescient(dir string) (result, error) {
	file, err := textfile.Read(filepath.Join(dir, "prescient.txt"))
	if err != nil {
		return nil, err
	}
	options, err := prescient.Parse(file)
	if err != nil {
		return nil, err
	}
	simulation, err := options.Simulation(rolling.Options{})
	if err != nil {
		return nil, err
	}
	return simulation.Stretches[0].Settings, nil
}

func readRealTimeData(dir string) (result, error) {
	var warnings data.Warnings
	settings, err := config.Read(dir, &warnings)
	if err != nil {
		return nil, err
	}
	file := settings.Open(config.DatKey(data.Generic))
	if err := settings.Err(); err != nil {
		return nil, err
	}
	return datfile.Read(file, dir, data.Generic, &warnings)
}

func convertRealTime(kind data.Kind) func(string) (result, error) {
	return func(dir string) (result, error) {
		var warnings data.Warnings
		settings, err := config.Read(dir, &warnings)
		if err != nil {
			return nil, err
		}
		return source.Convert(settings, kind, source.Options{Rules: &data.Rules{Model: referencemodel.Documented}, Warnings: &warnings})
	}
}

// layOut writes the reader's clean files to a folder whose name has a space and an accent.
func (r reader) layOut(t testing.TB) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "Mes données")
	files, err := fs.Sub(testcases.Files(), r.folder)
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	loads, _ := filepath.Glob(filepath.Join(dir, "load", "*.csv"))
	for _, path := range loads { // Three scenarios of the ninety are enough, and quick.
		store(t, path, regexp.MustCompile(`(?m)^\d+,([4-9]|\d\d),.*\n`).ReplaceAllString(load(t, path), ""))
	}
	if words := strings.Fields(r.before); len(words) > 0 {
		for i := range words {
			words[i] = strings.Replace(words[i], "DIR", dir, 1)
		}
		var output bytes.Buffer
		if cli.Main(words, &output, &output) != 0 {
			t.Fatalf("%s: %s", r.before, &output)
		}
	}
	return dir
}

func load(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func store(t testing.TB, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

// onlyContent leaves out of a comparison what records how the data was stored.
func onlyContent() cmp.Options {
	return cmp.Options{
		cmp.Exporter(func(reflect.Type) bool { return true }),
		cmpopts.IgnoreTypes(textfile.Pos{}, referencemodel.Source{}),
		cmpopts.EquateNaNs(),
		cmp.FilterPath(func(p cmp.Path) bool {
			field, ok := p.Last().(cmp.StructField)
			return ok && (field.Name() == "Warnings" || field.Type().Kind() == reflect.Func || p.String() == "design.Data")
		}, cmp.Ignore()),
	}
}
