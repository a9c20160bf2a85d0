package milp

import (
	"io"
	"math"
	"slices"
)

// WriteLP writes the model in CPLEX's LP format, one term to a line. Names are reduced to letters, digits, "_" and
// brackets, and a repeated one gets a suffix. A row with two bounds becomes two rows.
func (m *Model) WriteLP(w io.Writer) error {
	e := newExport(m, w)
	e.lpObjective()
	e.write("Subject To\n")
	for _, s := range e.rows {
		e.lpRow(s)
	}
	e.write(" c_", constantName, "#:\n  + 1 ", constantName, "\n  = 1\nBounds\n") // a row, as GLPK needs at least one
	for c, name := range e.cols {
		e.lpBounds(name, m.Lower[c], m.Upper[c])
	}
	if slices.Contains(m.Integer, true) {
		e.write("General\n")
		for c, name := range e.cols {
			if m.Integer[c] {
				e.write(" ", name, "\n")
			}
		}
	}
	e.write("End\n")
	return e.out.Flush()
}

// lpObjective also lists the variables that are in no row, which a reader would otherwise not know.
func (e *export) lpObjective() {
	inRow := make([]bool, e.Cols())
	for _, s := range e.rows {
		cols, _ := e.Entries(s.row)
		for _, c := range cols {
			inRow[c] = true
		}
	}
	e.write("Minimize\n ", objectiveName, ":\n")
	for c, cost := range e.Cost {
		if cost != 0 || !inRow[c] {
			e.lpTerm(cost, e.cols[c])
		}
	}
	e.lpTerm(e.Offset, constantName)
}

func (e *export) lpRow(s side) {
	e.write(" ", s.name, ":\n")
	cols, coefs := e.Entries(s.row)
	for i, c := range cols {
		e.lpTerm(coefs[i], e.cols[c])
	}
	if len(cols) == 0 {
		e.lpTerm(0, constantName)
	}
	sign := "="
	switch s.relation {
	case atMost:
		sign = "<="
	case atLeast:
		sign = ">="
	}
	e.write("  ", sign, " ", number(s.bound), "\n")
}

func (e *export) lpTerm(coef float64, name string) {
	sign := "  + "
	if coef < 0 {
		sign = "  - "
	}
	e.write(sign, number(math.Abs(coef)), " ", name, "\n")
}

func (e *export) lpBounds(name string, lower, upper float64) {
	switch {
	case Bounded(lower) && Bounded(upper):
		e.write(" ", number(lower), " <= ", name, " <= ", number(upper), "\n")
	case Bounded(upper):
		e.write(" -inf <= ", name, " <= ", number(upper), "\n")
	case !Bounded(lower):
		e.write(" ", name, " free\n")
	case lower != 0:
		e.write(" ", name, " >= ", number(lower), "\n")
	}
}
