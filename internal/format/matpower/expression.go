package matpower

import (
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A matrix is the result of an expression. Its cells, row by row, may be a variable's own, and are never changed.
type matrix struct {
	rows, columns int
	cells         []float64
	logical       bool // which as an index would be a mask
}

func scalar(x float64) matrix { return matrix{rows: 1, columns: 1, cells: []float64{x}} }

func truth(holds bool) matrix {
	m := scalar(0)
	if m.logical = true; holds {
		m.cells[0] = 1
	}
	return m
}

func (m matrix) isScalar() bool { return len(m.cells) == 1 }

// operators lists MATLAB's binary operators, from those that bind least. Each stands before its own prefixes.
var operators = [][]string{
	{"||"}, {"&&"}, {"==", "~=", "!=", "<=", ">=", "<", ">"}, {":"}, {"+", "-"}, {".*", "./", "*", "/"}, {".^", "^"},
}

// The levels of operators that differ from the rest.
const (
	rangeLevel = 3
	powerLevel = 6
)

func (p *parser) expression() (matrix, error) {
	if p.depth++; p.depth > textfile.MaxNesting {
		return matrix{}, p.errorAt(p.at, "brackets are nested more than %d deep", textfile.MaxNesting)
	}
	defer func() { p.depth-- }()
	return p.level(0)
}

// level reads operands that are joined by the operators of one level. They all group from the left.
func (p *parser) level(level int) (matrix, error) {
	left, err := p.operand(level, false)
	for count := 0; err == nil; count++ {
		at, operator := p.operator(level)
		if operator == "" {
			break
		}
		if level == rangeLevel && count > 0 { // a range with a step
			return left, p.computes(at)
		}
		var right matrix
		if right, err = p.operand(level, true); err == nil {
			left, err = p.combine(at, operator, left, right)
		}
	}
	return left, err
}

// operand reads what stands beside an operator. A sign binds less than a power, except in an exponent.
func (p *parser) operand(level int, onRight bool) (matrix, error) {
	switch {
	case level == powerLevel && onRight:
		return p.signed(p.primary)
	case level == powerLevel:
		return p.primary()
	case level == powerLevel-1:
		return p.signed(func() (matrix, error) { return p.level(powerLevel) })
	}
	return p.level(level + 1)
}

// operator reads an operator of a level, if one is next. In a table, a sign that touches only what follows starts a cell.
func (p *parser) operator(level int) (at int, operator string) {
	before := p.at
	p.skipBlank()
	for _, operator := range operators[level] {
		after, found := strings.CutPrefix(p.rest(), operator)
		startsCell := p.inTable && p.at > before && (operator == "+" || operator == "-") && after != "" && after[0] > ' '
		if found && !startsCell {
			at, p.at = p.at, p.at+len(operator)
			return at, operator
		}
	}
	p.at = before
	return 0, ""
}

func (p *parser) signed(read func() (matrix, error)) (matrix, error) {
	p.skipBlank()
	start := p.at
	for strings.IndexByte("+-~!", p.peek()) >= 0 {
		p.at++
	}
	signs := p.file.Text[start:p.at]
	p.skipBlank()
	m, err := read()
	for i := len(signs) - 1; i >= 0 && err == nil; i-- {
		switch signs[i] {
		case '+', '-':
			m, err = p.combine(start, signs[i:i+1], scalar(0), m)
		default:
			m, err = p.combine(start, "==", scalar(0), m)
		}
	}
	return m, err
}

func (p *parser) primary() (matrix, error) {
	start := p.at
	switch {
	case p.accept('('):
		return p.enclosed()
	case p.accept('['):
		v := &value{name: "this list", offset: start}
		if err := p.table(v, start, ']'); err != nil {
			return matrix{}, err
		}
		return p.matrixOf(start, v)
	case isLetter(p.peek()):
		return p.named()
	}
	number, ok := p.number()
	if !ok {
		return matrix{}, p.computes(start)
	}
	return scalar(number), nil
}

// enclosed reads an expression and its closing parenthesis.
func (p *parser) enclosed() (matrix, error) {
	defer p.enter(false)()
	m, err := p.expression()
	if p.skipBlank(); err == nil && !p.accept(')') {
		err = p.computes(p.at)
	}
	return m, err
}

// enter says whether blanks now separate cells, and returns the function that undoes it.
func (p *parser) enter(table bool) (leave func()) {
	outer := p.inTable
	p.inTable = table
	return func() { p.inTable = outer }
}

// named reads a variable, a part of one, a constant or a call.
func (p *parser) named() (matrix, error) {
	start := p.at
	name := p.name()
	if !p.inTable {
		p.skipBlank()
	}
	if v := p.variables[name]; v != nil {
		whole, err := p.matrixOf(start, v)
		if err != nil || !p.accept('(') {
			return whole, err
		}
		return p.part(start, whole)
	}
	if function := functions[name]; function != nil && p.accept('(') {
		argument, err := p.enclosed()
		if err != nil {
			return argument, err
		}
		return p.cellwise(start, argument, argument, func(x, _ float64) float64 { return function(x) }, true)
	}
	switch number, isNumber := parseNumber(name); {
	case isNumber:
		return scalar(number), nil
	case name == "pi":
		return scalar(math.Pi), nil
	case name == "true" || name == "false":
		return truth(name == "true"), nil
	case name == "end" && p.extent > 0:
		return scalar(float64(p.extent)), nil
	}
	return matrix{}, p.computes(start)
}

var functions = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "abs": math.Abs, "exp": math.Exp, "log": math.Log,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
}

func (p *parser) combine(at int, operator string, a, b matrix) (matrix, error) {
	var apply func(x, y float64) float64
	switch {
	case operator == "+":
		apply = func(x, y float64) float64 { return x + y }
	case operator == "-":
		apply = func(x, y float64) float64 { return x - y }
	case operator == ".*" || operator == "*" && (a.isScalar() || b.isScalar()):
		apply = func(x, y float64) float64 { return x * y }
	case operator == "./" || operator == "/" && b.isScalar():
		apply = func(x, y float64) float64 { return x / y }
	case operator == ".^" || operator == "^" && a.isScalar() && b.isScalar():
		return p.cellwise(at, a, b, math.Pow, true)
	case !a.isScalar() || !b.isScalar():
		return a, p.computes(at)
	case operator == ":":
		return p.span(at, a.cells[0], b.cells[0])
	default:
		return truth(compare(operator, a.cells[0], b.cells[0])), nil
	}
	return p.cellwise(at, a, b, apply, false)
}

func compare(operator string, x, y float64) bool {
	switch operator {
	case "||":
		return x != 0 || y != 0
	case "&&":
		return x != 0 && y != 0
	case "~=", "!=":
		return x != y
	}
	return x < y && operator[0] == '<' || x > y && operator[0] == '>' || x == y && strings.HasSuffix(operator, "=")
}

// cellwise applies a function to matrices of one size, or to a matrix and a number. mayBeComplex says that where Go
// gives NaN, MATLAB goes on with a complex number.
func (p *parser) cellwise(at int, a, b matrix, apply func(x, y float64) float64, mayBeComplex bool) (matrix, error) {
	shape := a
	if a.isScalar() {
		shape = b
	} else if !b.isScalar() && (a.rows != b.rows || a.columns != b.columns) {
		return a, p.errorAt(at, "the two sides differ in size: %d by %d, and %d by %d", a.rows, a.columns, b.rows, b.columns)
	}
	result, err := p.newMatrix(at, shape.rows, shape.columns)
	for i := range result.cells {
		result.cells[i] = apply(a.cells[i%len(a.cells)], b.cells[i%len(b.cells)])
		if mayBeComplex && math.IsNaN(result.cells[i]) {
			return result, p.errorAt(at, "this does not give a real number")
		}
	}
	return result, err
}

// span is the range from:to, of whole numbers.
func (p *parser) span(at int, from, to float64) (matrix, error) {
	if from != math.Trunc(from) || to != math.Trunc(to) || max(math.Abs(from), math.Abs(to)) > textfile.MaxTableCells {
		return matrix{}, p.computes(at)
	}
	result, err := p.newMatrix(at, 1, int(max(0, to-from+1)))
	for i := range result.cells {
		result.cells[i] = from + float64(i)
	}
	return result, err
}

func (p *parser) newMatrix(at, rows, columns int) (matrix, error) {
	if err := p.spend(at, rows*columns); err != nil {
		return matrix{}, err
	}
	return matrix{rows: rows, columns: columns, cells: make([]float64, rows*columns)}, nil
}

// The cells that a file may compute. They grow with its size, so that time and memory stay linear in it.
const (
	freeWork    = 200_000
	workPerByte = 8
)

func (p *parser) spend(at, cells int) error {
	allowed := min(freeWork+workPerByte*len(p.file.Text), textfile.MaxTableCells)
	if p.work += cells; p.work > allowed {
		return p.errorAt(at, "by here the file has computed more than %d values, the most for its size; %s", allowed, remedyForCode)
	}
	return nil
}
