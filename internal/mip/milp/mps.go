package milp

import "io"

// WriteMPS writes the model in free MPS format, with the names and rows of [Model.WriteLP].
func (m *Model) WriteMPS(w io.Writer) error {
	e := newExport(m, w)
	e.write("NAME model FREE\nROWS\n N ", objectiveName, "\n") // without FREE, CBC guesses the format line by line
	for _, s := range e.rows {
		e.write(" ", string(s.relation), " ", s.name, "\n")
	}
	e.mpsColumns()
	e.write("RHS\n")
	for _, s := range e.rows {
		if s.bound != 0 {
			e.write(" RHS ", s.name, " ", number(s.bound), "\n")
		}
	}
	e.write("BOUNDS\n")
	for c, name := range e.cols {
		e.mpsBounds(name, m.Lower[c], m.Upper[c], m.Integer[c])
	}
	e.mpsBounds(constantName, 1, 1, false)
	e.write("ENDATA\n")
	return e.out.Flush()
}

func (e *export) mpsColumns() {
	type entry struct {
		side int
		coef float64
	}
	entries := make([][]entry, e.Cols())
	for i, s := range e.rows {
		cols, coefs := e.Entries(s.row)
		for j, c := range cols {
			entries[c] = append(entries[c], entry{i, coefs[j]})
		}
	}
	e.write("COLUMNS\n")
	marked := false
	mark := func(integer bool) {
		switch {
		case integer && !marked:
			e.write(" MARKER 'MARKER' 'INTORG'\n")
		case marked && !integer:
			e.write(" MARKER 'MARKER' 'INTEND'\n")
		}
		marked = integer
	}
	for c, name := range e.cols {
		mark(e.Integer[c])
		if e.Cost[c] != 0 || len(entries[c]) == 0 {
			e.write(" ", name, " ", objectiveName, " ", number(e.Cost[c]), "\n")
		}
		for _, entry := range entries[c] {
			e.write(" ", name, " ", e.rows[entry.side].name, " ", number(entry.coef), "\n")
		}
	}
	mark(false)
	e.write(" ", constantName, " ", objectiveName, " ", number(e.Offset), "\n")
}

// mpsBounds spells out an integer variable's upper bound, as some readers would take it for 1.
func (e *export) mpsBounds(name string, lower, upper float64, integer bool) {
	switch {
	case lower == upper:
		e.write(" FX BOUND ", name, " ", number(lower), "\n")
		return
	case !Bounded(lower) && !Bounded(upper):
		e.write(" FR BOUND ", name, "\n")
		return
	case !Bounded(lower):
		e.write(" MI BOUND ", name, "\n")
	case lower != 0:
		e.write(" LO BOUND ", name, " ", number(lower), "\n")
	}
	if Bounded(upper) {
		e.write(" UP BOUND ", name, " ", number(upper), "\n")
	} else if integer {
		e.write(" PL BOUND ", name, "\n")
	}
}
