// Package isone reads the data of the 8-Zone ISO-NE Test System of Krishnamurthy, Li and Tesfatsion (2016), and any
// other system in the same three kinds of table: generators, lines and load scenarios.
package isone

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A layout places the three kinds of table within a folder.
type layout struct{ generators, lines, loads string }

// find returns the layout of a folder, which is flat, or the authors' repository, or its data folder.
func find(dir string) (layout, error) {
	flat := layout{"generator_data.csv", "gridDetails.csv", "load"}
	authors := layout{"genData/generator_data.csv", "TransmissionLineData/gridDetails.csv", "loadData/CSV"}
	for _, root := range []string{"", "source", "data", "original/data"} {
		for _, l := range []layout{flat, authors} {
			in := func(name string) string { return filepath.Join(dir, root, name) }
			if _, err := os.Stat(in(l.generators)); err == nil {
				return layout{in(l.generators), in(l.lines), in(l.loads)}, nil
			}
		}
	}
	return layout{}, fmt.Errorf("%s holds neither %s nor data/%s; name the folder of the 8-zone test system", dir, flat.generators, authors.generators)
}

type reader struct {
	report textfile.Report
	system testcase.Case
}

// Read builds the AMES V4 case that the authors' scripts write from a folder of data, with no reserve requirement.
// Its load case has every scenario, equally likely, and neither an expected nor an actual load. Days 1 and 2 both
// carry the first 24 hours, as AMES dispatches nothing on day 1.
func Read(dir string) (*testcase.Case, error) {
	files, err := find(dir)
	if err != nil {
		return nil, err
	}
	r := reader{system: testcase.Case{Version: testcase.V4, BaseS: 100, BaseV: 10}}
	if r.readLoads(files.loads); r.report.Failed() {
		return nil, r.report.Err()
	}
	if file := r.open(files.generators); file != nil {
		r.readGenerators(file)
	}
	if file := r.open(files.lines); file != nil {
		r.readLines(file)
	}
	if r.report.Failed() {
		return nil, r.report.Err()
	}
	r.system.Days = r.system.Loads.Days
	r.system.LSEs = testcase.ZonalLSEs(len(r.system.Buses))
	for _, warning := range r.report.Warnings() {
		r.system.Warnings = append(r.system.Warnings, warning.Error())
	}
	return &r.system, nil
}

func (r *reader) open(path string) *textfile.File {
	file, err := textfile.Read(path)
	if err != nil {
		r.report.Add(err)
		return nil
	}
	r.report.AddWarnings(file.Warnings...)
	r.system.Sources = append(r.system.Sources, referencemodel.Source{Path: path, SHA256: file.SHA256})
	return file
}

// zoneKey makes the spellings of a zone agree: the line table writes NEMA/BOST and WCMA for NEMASSBOST and WCMASS.
func zoneKey(name string) string {
	return strings.NewReplacer("MASS", "MA", "/", "").Replace(strings.ToUpper(name))
}

func (r *reader) zone(f textfile.Field) int {
	zones := r.system.Buses
	z := slices.IndexFunc(zones, func(name string) bool { return zoneKey(name) == zoneKey(f.Text) })
	if z < 0 {
		r.report.Errorf(f.Pos, "the zone %s has no load file%s", textfile.Quote(f.Text), textfile.DidYouMean(f.Text, zones))
	}
	return max(z, 0)
}

// largest bounds every number, so that scaling to per unit and squaring stay far from overflow.
const largest = 1e15

func (r *reader) amount(table *textfile.Table, cell textfile.Field) float64 {
	x, err := table.Number(cell)
	if r.report.Add(err); x < 0 || x > largest {
		r.report.Errorf(cell.Pos, "expected a number from 0 to %g, found %s", largest, textfile.Quote(cell.Text))
		return 0
	}
	return x
}

func (r *reader) whole(table *textfile.Table, cell textfile.Field, low, high int) int {
	x, err := table.Number(cell)
	if err != nil || x < float64(low) || x > float64(high) || x != float64(int(x)) {
		r.report.Errorf(cell.Pos, "expected a whole number from %d to %d, found %s", low, high, textfile.Quote(cell.Text))
		return low
	}
	return int(x)
}
