// Package sparse solves square sparse linear systems by LU factorisation. Its ordering suits matrices whose pattern is
// symmetric or nearly so, and its pivoting copes with matrices that are not definite.
package sparse

// An Entry is one term of a matrix. Entries at the same place add up.
type Entry struct {
	Row, Column int
	Value       float64
}

// columns is a matrix stored column by column.
type columns struct {
	start []int // column j is at start[j]:start[j+1]
	rows  []int32
	value []float64
}

func (c *columns) column(j int) ([]int32, []float64) {
	from, to := c.start[j], c.start[j+1]
	return c.rows[from:to], c.value[from:to]
}

func (c *columns) add(row int32, value float64) {
	c.rows = append(c.rows, row)
	c.value = append(c.value, value)
}

func (c *columns) endColumn() { c.start = append(c.start, len(c.rows)) }

// byColumn sorts entries into columns, keeping repeated ones apart.
func byColumn(size int, entries []Entry) *columns {
	c := &columns{start: make([]int, size+1), rows: make([]int32, len(entries)), value: make([]float64, len(entries))}
	for _, e := range entries {
		c.start[e.Column+1]++
	}
	for j := range size {
		c.start[j+1] += c.start[j]
	}
	filled := make([]int, size)
	for _, e := range entries {
		at := c.start[e.Column] + filled[e.Column]
		filled[e.Column]++
		c.rows[at], c.value[at] = int32(e.Row), e.Value
	}
	return c
}
