package datparser

import (
	"maps"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Declarations tell what the text cannot: which names exist, and how many values make a key or a member.
//
// As in Pyomo, a name that is not declared is an error in a list, in columns or in a load statement. In a set, matrix or
// table statement it is skipped with a warning, unless it looks like a misspelling.
type Declarations struct {
	Sets   map[string]SetShape
	Params map[string]int // the width of the key; 0 for a scalar

	// Infer keeps undeclared names, and guesses their shapes from brackets and from how the values lie on lines.
	Infer bool
	// DecimalComma accepts numbers such as 1,5 as the values of parameters; never as keys or members.
	DecimalComma bool
}

// A SetShape declares a set. The zero SetShape is a plain set of single values.
type SetShape struct {
	Index int // the number of subscripts; 0 for a plain set
	Dimen int // the number of values in a member; 0 means 1
}

// Shape cuts the values of the statements into sets and parameters. Repeated statements combine as in Pyomo: a set is
// replaced, a parameter is merged key by key, and an include or load statement replaces whole what it mentions.
// It does not change f, and may be called again with other declarations.
func (f *File) Shape(declared Declarations) (*Data, error) {
	s := shaper{file: f, declared: declared, top: newData(), defaults: map[string]givenDefault{}}
	if declared.Infer {
		s.declared.Sets, s.declared.Params = map[string]SetShape{}, map[string]int{}
		maps.Copy(s.declared.Sets, declared.Sets)
		maps.Copy(s.declared.Params, declared.Params)
	}
	s.report.AddWarnings(f.Warnings...)
	for _, statement := range f.Statements {
		if s.report.Full() || s.stored > maxStored {
			break
		}
		s.shape(statement)
	}
	if err := s.report.Err(); err != nil {
		return nil, err
	}
	s.applyDefaults()
	s.top.Warnings = s.report.Warnings()
	return s.top, nil
}

// A shaper turns statements into data.
type shaper struct {
	file     *File
	declared Declarations
	report   textfile.Report
	top      *Data
	defaults map[string]givenDefault
	seen     keyIndex // scratch for the members of a set
	stored   int      // values in the result so far

	*Statement       // the current one
	data       *Data // of its namespace

	commasChecked, commasAreDecimal bool
}

// maxStored bounds the result, which templates and tables can make larger than the text by using values many times.
const maxStored = 2 * textfile.MaxTableCells

func (s *shaper) shape(statement *Statement) {
	s.Statement, s.data = statement, s.top
	if s.Namespace != "" {
		if s.top.Namespaces == nil {
			s.top.Namespaces = map[string]*Data{}
		}
		if s.top.Namespaces[s.Namespace] == nil {
			s.top.Namespaces[s.Namespace] = newData()
		}
		s.data = s.top.Namespaces[s.Namespace]
	}
	if !s.checkValues() {
		return
	}
	switch s.Form {
	case SetList:
		s.shapeSetList()
	case SetMatrix:
		s.shapeSetMatrix()
	case ParamList:
		s.shapeParamList()
	case ParamMatrix:
		s.shapeParamMatrix()
	case ParamColumns:
		s.shapeColumns()
	case Table:
		s.shapeTable()
	}
}

// reserve counts n more values of the result, and reports whether they are within the limit.
func (s *shaper) reserve(n int) bool {
	if s.stored <= maxStored {
		if s.stored += n; s.stored > maxStored {
			s.report.Errorf(s.Pos, "the data passes the limit of %d values here", maxStored)
		}
	}
	return s.stored <= maxStored
}

// isDeclared reports whether the statement may give a set, or else a parameter, of this name, and if not says why.
func (s *shaper) isDeclared(name Value, asSet bool) bool {
	_, isSet := s.declared.Sets[name.Text()]
	_, isParam := s.declared.Params[name.Text()]
	if asSet && isSet || !asSet && isParam || s.declared.Infer {
		return true
	}
	kind, other, hint := "parameter", "set", didYouMean(name.Text(), s.declared.Params)
	if asSet {
		kind, other, hint = other, kind, didYouMean(name.Text(), s.declared.Sets)
	}
	switch {
	case isSet || isParam:
		s.report.Errorf(name.Pos(), "%s is a %s, not a %s", name.Text(), other, kind)
	case s.Form == ParamColumns && len(s.Values) == 0: // Nothing is lost.
	case hint != "" || s.Form == ParamList || s.Form == ParamColumns || s.loaded && !asSet:
		s.report.Errorf(name.Pos(), "unknown %s %s%s", kind, textfile.Clip(name.Text()), hint)
	default:
		s.report.Warnf(name.Pos(), "unknown %s %s is ignored", kind, textfile.Clip(name.Text()))
	}
	return false
}

// setShape returns the declaration of a set, or takes the guess for it when inferring.
func (s *shaper) setShape(name Value, guess func() SetShape) (SetShape, bool) {
	if !s.isDeclared(name, true) {
		return SetShape{}, false
	}
	shape, ok := s.declared.Sets[name.Text()]
	if !ok {
		if shape = guess(); len(s.Values) > 0 { // An empty statement says nothing of later ones.
			s.declared.Sets[name.Text()] = shape
		}
	}
	if shape.Dimen == 0 {
		shape.Dimen = 1
	}
	return shape, s.checkWidth(name, shape.Index) && s.checkWidth(name, shape.Dimen)
}

// keyWidth is setShape for a parameter.
func (s *shaper) keyWidth(name Value, guess func() int) (int, bool) {
	if !s.isDeclared(name, false) {
		return 0, false
	}
	width, ok := s.declared.Params[name.Text()]
	if !ok {
		if width = guess(); len(s.Values) > 0 {
			s.declared.Params[name.Text()] = width
		}
	}
	return width, s.checkWidth(name, width)
}

func (s *shaper) checkWidth(name Value, width int) bool {
	if width < 0 || width > textfile.MaxKeyWidth {
		s.report.Errorf(name.Pos(), "the keys of %s have %d parts; the limit is from 0 to %d",
			textfile.Clip(name.Text()), width, textfile.MaxKeyWidth)
		return false
	}
	return true
}

// fixedSet checks a plain set whose members the statement itself gives a width.
func (s *shaper) fixedSet(name Value, dimen int) bool {
	shape, ok := s.setShape(name, func() SetShape { return SetShape{Dimen: dimen} })
	if ok && shape.Dimen != dimen {
		s.report.Errorf(name.Pos(), "members of %s have %s, but this statement gives them %d",
			name.Text(), textfile.Count(shape.Dimen, "part"), dimen)
		return false
	}
	return ok && s.checkIndex(name, shape, 0)
}

// fixedParam checks a parameter whose keys the statement itself gives a width.
func (s *shaper) fixedParam(name Value, width int) bool {
	declared, ok := s.keyWidth(name, func() int { return width })
	if ok && declared != width {
		s.report.Errorf(name.Pos(), "keys of %s have %s, but this statement gives them %d",
			name.Text(), textfile.Count(declared, "part"), width)
		return false
	}
	return ok
}

// subscripted gives Name[a,b] for a message.
func subscripted(name Value, key Tuple) string {
	if len(key) == 0 {
		return textfile.Clip(name.Text())
	}
	return textfile.Clip(name.Text()) + "[" + textfile.Clip(key.String()) + "]"
}
