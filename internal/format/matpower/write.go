package matpower

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Write writes the tables as a case file of version 2, with every number exact. MATLAB wants the file to be called as
// the tables are, so set their Name first.
func (t *Tables) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "function mpc = %s\nmpc.version = '2';\nmpc.baseMVA = %s;\n", functionName(t.Name), formatNumber(t.BaseMVA))
	writeTable(out, "bus", busColumns(), t.Buses, Bus.cells)
	writeTable(out, "gen", generatorColumns(), t.Generators, Generator.cells)
	writeTable(out, "branch", branchColumns(), t.Branches, Branch.cells)
	t.writeCosts(out)
	t.writeBusNames(out)
	return out.Flush()
}

// functionName returns the nearest name that MATLAB allows.
func functionName(name string) string {
	plain := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (isLetter(byte(r)) || isDigit(byte(r))) {
			return r
		}
		return '_'
	}, name)
	if plain == "" || plain[0] == '_' || isDigit(plain[0]) || plain == "case" {
		return "case_" + plain
	}
	return plain
}

func formatNumber(x float64) string {
	if size := math.Abs(x); size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+")
}

func writeTable[Row any](out *bufio.Writer, name string, columns []string, rows []Row, cells func(Row) []float64) {
	fmt.Fprintf(out, "\n%%\t%s\nmpc.%s = [\n", strings.Join(columns, "\t"), name)
	for _, row := range rows {
		for _, cell := range cells(row) {
			out.WriteByte('\t')
			out.WriteString(formatNumber(cell))
		}
		out.WriteString(";\n")
	}
	out.WriteString("];\n")
}

func status(inService bool) float64 {
	if inService {
		return 1
	}
	return 0
}

func (b Bus) cells() []float64 {
	return []float64{
		float64(b.Number), float64(b.Type), b.Pd, b.Qd, b.Gs, b.Bs, float64(b.Area), b.Vm, b.Va, b.BaseKV, float64(b.Zone), b.Vmax, b.Vmin,
	}
}

func (g Generator) cells() []float64 {
	return slices.Concat(
		[]float64{float64(g.Bus), g.Pg, g.Qg, g.Qmax, g.Qmin, g.Vg, g.MachineMVA, status(g.InService), g.Pmax, g.Pmin},
		g.Capability[:], []float64{g.RampAGC, g.Ramp10, g.Ramp30, g.RampQ, g.Participation})
}

func (b Branch) cells() []float64 {
	return []float64{
		float64(b.From), float64(b.To), b.R, b.X, b.B, b.RateA, b.RateB, b.RateC, b.Tap, b.Shift, status(b.InService), b.AngleMin, b.AngleMax,
	}
}

// cells gives a missing cost as a polynomial that is 0.
func (c *Cost) cells() []float64 {
	switch {
	case c == nil:
		return []float64{polynomialModel, 0, 0, 1, 0}
	case len(c.Points) == 0:
		return append([]float64{polynomialModel, c.Startup, c.Shutdown, float64(len(c.Coefficients))}, c.Coefficients...)
	}
	cells := []float64{piecewiseModel, c.Startup, c.Shutdown, float64(len(c.Points))}
	for _, point := range c.Points {
		cells = append(cells, point.MW, point.PerHour)
	}
	return cells
}

func (t *Tables) writeCosts(out *bufio.Writer) {
	var costs, reactive []*Cost
	for _, g := range t.Generators {
		costs, reactive = append(costs, g.Cost), append(reactive, g.ReactiveCost)
	}
	given := func(c *Cost) bool { return c != nil }
	if slices.ContainsFunc(reactive, given) {
		costs = append(costs, reactive...)
	}
	if !slices.ContainsFunc(costs, given) {
		return
	}
	width := 0
	for _, cost := range costs {
		width = max(width, len(cost.cells()))
	}
	columns := append(costColumns(), "x1 y1 ... xn yn (model 1), or c(n-1) ... c0 (model 2)")
	writeTable(out, "gencost", columns, costs, func(c *Cost) []float64 {
		padded := make([]float64, width)
		copy(padded, c.cells())
		return padded
	})
}

func (t *Tables) writeBusNames(out *bufio.Writer) {
	if !slices.ContainsFunc(t.Buses, func(b Bus) bool { return b.Name != "" }) {
		return
	}
	// The file is a program, so a name must not be able to end its string or its line.
	escape := strings.NewReplacer("'", "''", "\n", " ", "\r", " ")
	out.WriteString("\nmpc.bus_name = {\n")
	for _, bus := range t.Buses {
		fmt.Fprintf(out, "\t'%s';\n", escape.Replace(bus.Name))
	}
	out.WriteString("};\n")
}
