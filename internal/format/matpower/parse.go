package matpower

import (
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Recognise reports whether a file looks like a MATPOWER case, even a damaged one.
func Recognise(file *textfile.File) bool {
	for line := range strings.Lines(file.Text) {
		target, _, assigns := strings.Cut(line, "=")
		target = strings.TrimSpace(target)
		if assigns && (strings.HasPrefix(target, "mpc.") || strings.HasPrefix(target, "function ") ||
			strings.HasPrefix(target, "function[") || target == "baseMVA") {
			return true
		}
	}
	return false
}

// Parse reads the tables of a case file in version 1 or 2 of MATPOWER's format, and checks them: see [Tables.Check].
func Parse(file *textfile.File) (*Tables, error) {
	script, err := parseScript(file)
	if err != nil {
		return nil, err
	}
	r := &reader{file: file, fields: map[string]*value{}, tables: &Tables{Name: script.function, File: file.Name}}
	r.tables.extras = extras{file: file, fields: map[string]*value{}, stated: map[Extension]textfile.Pos{}}
	r.report.AddWarnings(file.Warnings...)
	for _, v := range script.values {
		r.sort(v)
	}
	r.readTables(script.variable != "")
	if err := r.report.Err(); err != nil {
		return nil, err
	}
	r.tables.Warnings = r.report.Warnings()
	if err := r.tables.Check(); err != nil {
		return nil, err
	}
	return r.tables, nil
}

type reader struct {
	file   *textfile.File
	fields map[string]*value
	tables *Tables
	report textfile.Report
}

// sort keeps a field, or says why it is not kept.
func (r *reader) sort(v *value) {
	place := r.file.Pos(v.offset)
	kept := []string{"version", "baseMVA", "bus", "gen", "branch", "gencost", "bus_name"}
	switch v.name {
	case "A", "N", "H", "Cw":
		if len(v.numbers) > 0 {
			r.report.Errorf(place, "the field %s adds the user's own constraints or costs, which eca does not model; remove it", v.name)
		}
		return
	case "areas", "gentype", "genfuel", "gen_name", "branch_name", "f", "et", "success": // labels and old results
	default:
		if slices.Contains(kept, v.name) {
			if earlier := r.fields[v.name]; earlier != nil && !earlier.used {
				r.report.Warnf(place, "this %s replaces that on line %d", v.name, r.file.Pos(earlier.offset).Line)
			}
			r.fields[v.name] = v
			return
		}
		if e := extensionOf(v.name); e != "" {
			_, warned := r.tables.extras.stated[e]
			r.tables.extras.keep(v, e)
			if _, stated := r.tables.extras.stated[e]; stated && !warned {
				r.report.Warnf(place, "%s", e.offWarning())
			}
			break
		}
		if v.used {
			return
		}
		r.report.Warnf(place, "%s is ignored%s", textfile.Clip(v.name), textfile.DidYouMean(v.name, kept))
	}
	r.tables.Ignored = append(r.tables.Ignored, v.name)
}

func (r *reader) readTables(inStruct bool) {
	for _, name := range []string{"baseMVA", "bus", "gen", "branch"} {
		if r.fields[name] == nil {
			r.report.Errorf(textfile.Pos{File: r.file.Name}, "the case has no %s; a MATPOWER case sets baseMVA, bus, gen and branch", name)
		}
	}
	if r.report.Failed() {
		return
	}
	if base := r.fields["baseMVA"]; len(base.numbers) == 1 && base.numbers[0] > 0 && isFinite(base.numbers[0]) {
		r.tables.BaseMVA = base.numbers[0]
	} else {
		r.report.Errorf(r.file.Pos(base.offset), "baseMVA must be one number above 0")
	}
	genColumns, branchColumns := generatorColumns(), branchColumns()
	if r.isVersion1(inStruct) { // its further columns hold results
		genColumns, branchColumns = genColumns[:leastGeneratorColumns], branchColumns[:leastBranchColumns]
	}
	for row := range r.rows("bus", busColumns(), len(busColumns()), textfile.MaxBuses) {
		bus := row.bus()
		if bus.Type == 0 {
			bus.Type = PQ
			r.report.Warnf(bus.Pos, "bus %d has type 0, and counts as type 1", bus.Number)
		}
		r.tables.Buses = append(r.tables.Buses, bus)
	}
	for row := range r.rows("gen", genColumns, leastGeneratorColumns, textfile.MaxUnits) {
		r.tables.Generators = append(r.tables.Generators, row.generator())
	}
	for row := range r.rows("branch", branchColumns, leastBranchColumns, textfile.MaxLines) {
		r.tables.Branches = append(r.tables.Branches, row.branch())
	}
	if !r.report.Failed() {
		r.readCosts()
		r.readBusNames()
	}
}

func (r *reader) isVersion1(inStruct bool) bool {
	version := r.fields["version"]
	if version == nil {
		// No branch table of version 1 is as wide as version 2's data.
		return !inStruct || r.fields["gen"].width() < len(generatorColumns()) && r.fields["branch"].width() != len(branchColumns())
	}
	stated := strings.Join(version.texts, "")
	if len(version.numbers) == 1 {
		stated = textfile.FormatNumber(version.numbers[0])
	}
	if stated != "1" && stated != "2" {
		r.report.Errorf(r.file.Pos(version.offset), "the case format's version is %s, but eca reads 1 and 2", textfile.Quote(stated))
	}
	return stated == "1"
}

func (r *reader) readCosts() {
	table, generators := r.fields["gencost"], r.tables.Generators
	if table == nil || len(table.rowEnds)+len(table.texts) == 0 {
		return
	}
	if count := len(table.rowEnds); count != len(generators) && count != 2*len(generators) {
		r.report.Errorf(r.file.Pos(table.offset),
			"gencost has %d rows for %d generators; it needs one for each, or two with reactive costs", count, len(generators))
		return
	}
	for row := range r.rows("gencost", costColumns(), len(costColumns()), 2*textfile.MaxUnits) {
		if row.index < len(generators) {
			generators[row.index].Cost = row.cost()
			generators[row.index].dropRepeatedPoints()
		} else {
			generators[row.index-len(generators)].ReactiveCost = row.cost()
		}
	}
}

// dropRepeatedPoints takes a cost point that is written twice as one. One point is a whole curve only for a fixed output.
func (g *Generator) dropRepeatedPoints() {
	switch points := slices.Compact(slices.Clone(g.Cost.Points)); {
	case len(points) > 1:
		g.Cost.Points = points
	case len(points) == 1 && g.Pmin == points[0].MW && g.Pmax == g.Pmin:
		g.Cost.Points, g.Cost.Coefficients = nil, []float64{points[0].PerHour}
	}
}

func (r *reader) readBusNames() {
	names := r.fields["bus_name"]
	if names == nil {
		return
	}
	if len(names.texts) != len(r.tables.Buses) {
		r.tables.Ignored = append(r.tables.Ignored, names.name)
		r.report.Warnf(r.file.Pos(names.offset), "bus_name is ignored: it has %d names for %d buses", len(names.texts), len(r.tables.Buses))
		return
	}
	for i, name := range names.texts {
		r.tables.Buses[i].Name = name
	}
}
