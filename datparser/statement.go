package datparser

import "slices"

// A File is a parsed data file, not yet shaped.
type File struct {
	// Statements are in the order of the text, with those of an included file in the place of the include statement.
	// A caller may delete statements before [File.Shape], such as those that it reads itself.
	Statements []*Statement
	// Included lists the files that include and load statements brought in.
	Included []string
	// Warnings are those of decoding and parsing. [Data.Warnings] repeats them.
	Warnings []Diagnostic
}

// Has reports whether any statement gives a set or parameter of this name.
func (f *File) Has(name string) bool {
	return slices.ContainsFunc(f.Statements, func(s *Statement) bool { return s.Has(name) })
}

// Form is the way in which a [Statement] lays out its values. A load statement takes the form that its format matches.
type Form uint8

// The forms of statement.
const (
	SetList      Form = iota + 1 // set A := a b;   set A[i] := (a,1) (b,*) 2 3;
	SetMatrix                    // set A : c1 c2 := r + -;
	ParamList                    // param p := 5;   param p := a 1 b 2;   param p := [a,*] 1 5;
	ParamMatrix                  // param p : c1 c2 := r 1 2;
	ParamColumns                 // param : p q := a 1 2;   param : S : p q := a 1 2;
	Table                        // table S={A} p(A) : A p := a 1;
)

// A Statement gives data for one or more sets and parameters.
type Statement struct {
	Form      Form
	Pos       Pos     // of its keyword
	Namespace string  // empty at the top level
	Sets      []Value // the names of the sets that it gives
	Params    []Value // the names of the parameters that it gives, in order
	// Values is all that stands between := and the semicolon. Commas, brackets and stars are values of kind [Symbol],
	// except that outside brackets a comma between digits makes one number: 1,5 is a [Float].
	Values []Value

	labels     []Value // the index of a SetList, or the column labels of a matrix
	fallback   Value   // the default; of kind 0 if there is none
	layout     *layout // of a Table
	transposed bool
	loaded     bool // by a load statement

	// Statements are numbered as they are read. An include or load statement replaces whole what it mentions, so data
	// last written before the number firstOfInclude, where the innermost include began, is dropped rather than merged.
	number, firstOfInclude int32
}

// Has reports whether the statement gives a set or parameter of this name.
func (s *Statement) Has(name string) bool {
	named := func(v Value) bool { return v.Text() == name }
	return slices.ContainsFunc(s.Sets, named) || slices.ContainsFunc(s.Params, named)
}

// Rows returns Values line by line, without the empty lines. Lines mean nothing in the language, but they do in the
// dialects of programs that only imitate it.
func (s *Statement) Rows() [][]Value {
	var rows [][]Value
	for row := range lines(s.Values) {
		rows = append(rows, row)
	}
	return rows
}
