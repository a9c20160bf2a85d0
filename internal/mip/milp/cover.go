package milp

// A Cover is a requirement that things of fixed sizes meet, with a top-up that is never negative:
//
//	Σ size·count + TopUp >= Need
//
// Every solution of a model meets it, though it need not be a row.
type Cover struct {
	Need      float64
	TopUp     Expr
	Suppliers []Supplier
}

// A Supplier has members, each of which is in one of its states or gives nothing.
type Supplier struct {
	Members float64
	States  []State
}

// A State is a size that a whole number of members gives.
type State struct {
	Size  float64
	Count Expr
}
