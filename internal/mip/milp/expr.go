package milp

// An Expr is a constant plus a weighted sum of variables. It lets one piece of algebra serve whether a quantity is a
// variable or is already known.
type Expr struct {
	Constant float64
	Terms    []Term
}

// A Term is a variable with its coefficient.
type Term struct {
	Col  Col
	Coef float64
}

// Const returns a known quantity.
func Const(value float64) Expr { return Expr{Constant: value} }

// Var returns the expression of one variable.
func Var(c Col) Expr { return Expr{Terms: []Term{{c, 1}}} }

// Known reports whether the expression has no variables.
func (e Expr) Known() bool { return len(e.Terms) == 0 }

// Zero reports whether the expression is the constant 0.
func (e Expr) Zero() bool { return e.Known() && e.Constant == 0 }

// Plus returns e + coef·other. It changes neither, so a long sum is better built by [Expr.Add].
func (e Expr) Plus(coef float64, other Expr) Expr {
	e.Terms = e.Terms[:len(e.Terms):len(e.Terms)]
	e.Add(coef, other)
	return e
}

// Add adds coef·other in place. The terms of e must not be shared with another expression.
func (e *Expr) Add(coef float64, other Expr) {
	if coef == 0 {
		return
	}
	e.Constant += coef * other.Constant
	for _, term := range other.Terms {
		e.Terms = append(e.Terms, Term{term.Col, coef * term.Coef})
	}
}

// At returns the value at the point x.
func (e Expr) At(x []float64) float64 {
	sum := e.Constant
	for _, term := range e.Terms {
		sum += term.Coef * x[term.Col]
	}
	return sum
}
