// Package convert restates a case in another format, and says what that format cannot hold.
package convert

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/format/egret"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/internal/format/pglib"
	"github.com/eca-solver/eca/internal/format/restate"
	"github.com/eca-solver/eca/internal/format/ucjl"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A Target is a format that can be written. It is the word given to --to.
type Target string

// The targets.
const (
	ECA      Target = "eca"
	Matpower Target = "matpower"
	UCJL     Target = "ucjl"
	PGLib    Target = "pglib"
	Dat      Target = "dat"
	Egret    Target = "egret"
)

// TargetOf returns the format that a file's name suggests, or "".
func TargetOf(path string) Target {
	_, extension := split(path)
	return map[string]Target{".m": Matpower, ".json": UCJL, ".dat": Dat}[strings.TrimSuffix(strings.ToLower(extension), gzipped)]
}

const gzipped = ".gz"

// split cuts a path before its extension, which may be one like .json.gz.
func split(path string) (stem, extension string) {
	stem = path
	if strings.EqualFold(filepath.Ext(stem), gzipped) {
		stem = stem[:len(stem)-len(gzipped)]
	}
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	return stem, path[len(stem):]
}

// A Conversion is ready to be saved.
type Conversion struct {
	Files []File
	// Folder is set if the files are the tables of one native case.
	Folder string
	// Inputs are the paths that were read, and Warnings what their reader had to say.
	Inputs, Warnings []string
	// Lost has a sentence for each kind of thing that the target cannot hold. With none, the optimum is the same.
	Lost []string
	// Notes say what is stated differently, to the same effect.
	Notes []string
}

// A File is one output.
type File struct {
	Path    string
	Content []byte
}

// Case converts a case. The path is that of the main output; further files are named after it.
func Case(c *rm.Case, target Target, path string) (*Conversion, error) {
	if len(c.Scenarios) > 1 && target != UCJL {
		return nil, fmt.Errorf("the case has %d scenarios, which only native cases and UnitCommitment.jl files can be written with; "+
			"convert each scenario's own file instead", len(c.Scenarios))
	}
	if err := rm.ValidateScenarios(c.Scenarios); err != nil {
		return nil, err
	}
	v := &Conversion{Warnings: c.Warnings}
	for _, source := range c.Sources {
		v.Inputs = append(v.Inputs, source.Path)
	}
	if c.PowerUnit == "p.u." && target != Dat {
		v.Notes = append(v.Notes, "power is in per unit, and its numbers are copied as if they were MW")
	}
	stem, extension := split(path)
	for i, scenario := range c.Scenarios {
		if len(c.Scenarios) > 1 {
			path = fmt.Sprintf("%s-%d%s", stem, i+1, extension)
		}
		if err := v.addScenario(scenario, target, path); err != nil {
			return nil, err
		}
	}
	return v, nil
}

func (v *Conversion) addScenario(scenario rm.Scenario, target Target, path string) error {
	if scenario.System.AC != nil {
		v.Notes = append(v.Notes, "resistances, reactive power and voltages are left out, so --ac-check needs the original")
	}
	if target != Egret {
		var losses restate.Losses
		scenario.System = restate.WithoutServices(scenario.System, &losses)
		v.Lost = appendNew(v.Lost, losses.Messages()...)
	}
	if target == Matpower {
		tables, profile, lost := matpower.Export(scenario.System)
		v.Lost = append(v.Lost, lost...)
		return v.addTables(tables, profile, path)
	}
	scenario.System = v.plain(scenario.System)
	return v.add(path, func(w io.Writer) (err error) {
		var lost []string
		switch target {
		case UCJL:
			lost, err = ucjl.Write(w, scenario)
		case Egret:
			lost, err = egret.Write(w, scenario.System)
		case PGLib:
			lost, err = pglib.Write(w, scenario.System)
		default:
			lost, err = v.writeDat(w, scenario.System)
		}
		v.Lost = appendNew(v.Lost, lost...)
		return err
	})
}

// Tables writes a power flow's tables as a MATPOWER case, with all their AC data.
func Tables(tables *matpower.Tables, path string) (*Conversion, error) {
	v := &Conversion{Inputs: []string{tables.File}}
	for _, warning := range tables.Warnings {
		v.Warnings = append(v.Warnings, warning.Error())
	}
	if len(tables.Ignored) > 0 {
		v.Lost = []string{"these parts of the file are left out: " + strings.Join(tables.Ignored, ", ")}
	}
	return v, v.addTables(tables, nil, path)
}

func (v *Conversion) addTables(tables *matpower.Tables, profile *matpower.Profile, path string) error {
	stem, _ := split(path)
	tables.Name = filepath.Base(stem)
	if err := v.add(path, tables.Write); err != nil || profile == nil {
		return err
	}
	path = stem + "-load.csv"
	v.Notes = append(v.Notes, "the case is a commitment only together with its load: solve it with --profile "+path)
	return v.add(path, func(w io.Writer) error { return tables.WriteProfile(w, profile) })
}

func (v *Conversion) add(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	var err error
	if strings.EqualFold(filepath.Ext(path), gzipped) {
		packer := gzip.NewWriter(&content)
		err = write(packer)
		packer.Close() // which cannot fail on a buffer
	} else {
		err = write(&content)
	}
	v.Files = append(v.Files, File{Path: path, Content: content.Bytes()})
	return err
}

func appendNew(list []string, sentences ...string) []string {
	for _, sentence := range sentences {
		if !slices.Contains(list, sentence) {
			list = append(list, sentence)
		}
	}
	return list
}
