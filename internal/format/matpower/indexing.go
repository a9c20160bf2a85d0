package matpower

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// matrixOf returns a value for use in an expression.
func (p *parser) matrixOf(at int, v *value) (matrix, error) {
	if len(v.texts) > 0 {
		return matrix{}, p.computes(at)
	}
	for row := 0; !v.used && row < len(v.rowEnds); row++ {
		if from, to := v.rowSpan(row); to-from != v.width() {
			return matrix{}, p.errorAt(int(v.offsets[from]), "this row of %s has %d columns, but its first row has %d",
				v.label(), to-from, v.width())
		}
	}
	v.used = true
	return matrix{rows: len(v.rowEnds), columns: v.width(), cells: v.numbers, logical: v.logical}, nil
}

// subscripts reads "rows, columns)". The result holds the place in whole of each cell that they choose.
func (p *parser) subscripts(at int, whole matrix) (matrix, error) {
	defer p.enter(false)()
	rows, err := p.subscript(whole.rows, "row", ',')
	if err != nil {
		return rows, err
	}
	columns, err := p.subscript(whole.columns, "column", ')')
	if err != nil {
		return columns, err
	}
	places, err := p.newMatrix(at, len(rows.cells), len(columns.cells))
	for i := range places.cells {
		places.cells[i] = (rows.cells[i/places.columns]-1)*float64(whole.columns) + columns.cells[i%places.columns] - 1
	}
	return places, err
}

func (p *parser) subscript(extent int, noun string, closer byte) (chosen matrix, err error) {
	defer func(outer int) { p.extent = outer }(p.extent)
	p.extent = extent
	p.skipBlank()
	start := p.at
	if p.accept(':') {
		chosen, err = p.span(start, 1, float64(extent))
	} else {
		chosen, err = p.expression()
	}
	if err != nil {
		return chosen, err
	}
	if p.skipBlank(); chosen.logical || !p.accept(closer) {
		return chosen, p.computes(start)
	}
	for _, index := range chosen.cells {
		if index != math.Trunc(index) || index < 1 || index > float64(extent) {
			return chosen, p.errorAt(start, "there is no %s %g: the table has %s", noun, index, textfile.Count(extent, noun))
		}
	}
	return chosen, p.spend(start, len(chosen.cells))
}

// part reads the subscripts of a matrix, and returns the cells that they choose.
func (p *parser) part(at int, whole matrix) (matrix, error) {
	part, err := p.subscripts(at, whole)
	if err != nil {
		return part, err
	}
	for i, place := range part.cells {
		part.cells[i] = whole.cells[int(place)]
	}
	part.logical = whole.logical
	return part, nil
}

// assignPart reads the rest of "name(rows, columns) = expression".
func (p *parser) assignPart(start int, v *value) error {
	whole, err := p.matrixOf(start, v)
	if err != nil {
		return err
	}
	places, err := p.subscripts(start, whole)
	if err != nil {
		return err
	}
	if p.skipBlank(); !p.accept('=') {
		return p.computes(start)
	}
	given, err := p.expression()
	if err != nil {
		return err
	}
	lists := min(given.rows, given.columns) == 1 && min(places.rows, places.columns) == 1
	switch fits := len(given.cells) == len(places.cells) && (lists || given.rows == places.rows); {
	case len(given.cells) == 0: // which deletes
		return p.computes(start)
	case !fits && !given.isScalar():
		return p.errorAt(start, "%d by %d values do not fit %d by %d cells", given.rows, given.columns, places.rows, places.columns)
	}
	cells := slices.Clone(given.cells) // They may be v's own.
	for i, place := range places.cells {
		v.numbers[int(place)] = cells[i%len(cells)]
	}
	return p.endStatement()
}

// A columnName is one result of one of MATPOWER's idx functions.
type columnName struct {
	name   string
	number int
}

// columnNames returns the results of an idx function in their order, which is not always that of the columns.
func columnNames(function string) (results []columnName) {
	add := func(first int, names string) {
		for i, name := range strings.Fields(names) {
			results = append(results, columnName{name, first + i})
		}
	}
	switch function {
	case "idx_bus":
		add(1, "PQ PV REF NONE")
		add(1, "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN")
	case "idx_gen":
		add(1, "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN")
		add(len(generatorColumns())+1, "MU_PMAX MU_PMIN MU_QMAX MU_QMIN")
		add(leastGeneratorColumns+1, "PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF")
	case "idx_brch":
		add(1, "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS")
		add(len(branchColumns())+1, "PF QF PT QT MU_SF MU_ST")
		add(leastBranchColumns+1, "ANGMIN ANGMAX")
		add(len(results)+1, "MU_ANGMIN MU_ANGMAX")
	case "idx_cost":
		add(1, "PW_LINEAR POLYNOMIAL")
		add(1, "MODEL STARTUP SHUTDOWN NCOST COST")
	}
	return results
}

func (p *parser) define(name string, number, offset int) {
	p.variables[name] = &value{name: name, offset: offset, numbers: []float64{float64(number)}, offsets: []int32{int32(offset)}, rowEnds: []int{1}}
}

// defineConstants does what MATPOWER's script of that name does.
func (p *parser) defineConstants(start int) error {
	for _, function := range []string{"idx_bus", "idx_gen", "idx_brch", "idx_cost"} {
		for _, result := range columnNames(function) {
			p.define(result.name, result.number, start)
		}
	}
	return p.endStatement()
}

// nameColumns reads the rest of "[PQ, PV, ...] = idx_bus". As in MATLAB, the position of a name decides its value.
func (p *parser) nameColumns(start int) error {
	var names []string
	for p.skipBlank(); !p.accept(']'); p.skipBlank() {
		name := p.name()
		if name == "" && !p.accept('~') || strings.Contains(name, ".") {
			return p.computes(start)
		}
		names = append(names, name)
		p.skipBlank()
		p.accept(',')
	}
	if p.skipBlank(); !p.accept('=') {
		return p.computes(start)
	}
	p.skipBlank()
	results := columnNames(p.name())
	if len(results) == 0 || len(names) > len(results) {
		return p.computes(start)
	}
	if strings.HasPrefix(p.rest(), "()") {
		p.at += len("()")
	}
	for i, name := range names {
		p.define(name, results[i].number, start)
	}
	return p.endStatement()
}
