package compat_test

import (
	"encoding/csv"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/internal/grid/sparse"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// The checks of section 2.7 of Krishnamurthy's thesis (2017).

func rootMeanSquare(a, b []float64) float64 {
	return floats.Distance(a, b, 2) / math.Sqrt(float64(len(a)))
}

// plainPowerFlow solves MATPOWER's DC equations from the file's tables. It returns degrees by bus and MW by branch.
func plainPowerFlow(t *testing.T, tables *matpower.Tables, outputs []float64) (angles, flows []float64) {
	t.Helper()
	const degree = math.Pi / 180
	rows, angles := tables.BusRows(), make([]float64, len(tables.Buses))
	perDegree := func(b matpower.Branch) float64 {
		if !b.InService {
			return 0
		}
		return tables.BaseMVA * degree / (b.X * b.Ratio())
	}
	for i, g := range tables.Generators {
		angles[rows[g.Bus]] += outputs[i]
	}
	var entries []sparse.Entry
	for _, b := range tables.Branches {
		from, to, y := rows[b.From], rows[b.To], perDegree(b)
		angles[from], angles[to] = angles[from]+y*b.Shift, angles[to]-y*b.Shift
		entries = append(entries, sparse.Entry{Row: from, Column: from, Value: y}, sparse.Entry{Row: from, Column: to, Value: -y},
			sparse.Entry{Row: to, Column: to, Value: y}, sparse.Entry{Row: to, Column: from, Value: -y})
	}
	for row, bus := range tables.Buses {
		if angles[row] -= bus.Pd + bus.Gs; bus.Type == matpower.Reference {
			entries = slices.DeleteFunc(entries, func(e sparse.Entry) bool { return e.Row == row })
			entries, angles[row] = append(entries, sparse.Entry{Row: row, Column: row, Value: 1}), bus.Va
		}
	}
	factors, err := sparse.Factor(entries, sparse.Order(len(angles), entries))
	if err != nil {
		t.Fatal(err)
	}
	factors.Solve(angles, make([]float64, len(angles)))
	for _, b := range tables.Branches {
		flows = append(flows, perDegree(b)*(angles[rows[b.From]]-angles[rows[b.To]]-b.Shift))
	}
	return angles, flows
}

type thesisCase struct {
	Table29 *struct {
		Error float64 `json:"rmse_generation_mw"`
	} `json:"table_2_9"`
	Matpower *struct {
		Objective float64
		Outputs   []float64 `json:"generation_mw"`
	} `json:"matpower_dcopf"`
}

func forThesisCases(t *testing.T, check func(t *testing.T, path string, expected thesisCase)) {
	folder := sharedcases.Path(t, "thesis", "matpower")
	cases := readJSON[map[string]thesisCase](t, folder, "expected.json")
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		t.Run(name, func(t *testing.T) { check(t, filepath.Join(folder, name+".m"), cases[name]) })
	}
}

func TestThesisTable28(t *testing.T) {
	forThesisCases(t, func(t *testing.T, path string, expected thesisCase) {
		tables, err := open.ReadTables(path)
		if err != nil {
			t.Fatal(err)
		}
		result := solveGrid(t, path)
		if expected.Matpower != nil && !within(result.Objective, expected.Matpower.Objective, 1e-6) {
			t.Errorf("cost %.4f, want %.4f", result.Objective, expected.Matpower.Objective)
		}
		var degrees []float64
		for _, bus := range tables.Buses {
			degrees = append(degrees, result.Buses["Bus"+strconv.Itoa(bus.Number)].Angle[0]*180/math.Pi)
		}
		angles, flows := plainPowerFlow(t, tables, result.outputs())
		expectNear(t, "angles", degrees, angles, 1e-6)
		expectNear(t, "flows", result.flows(), flows, 1e-6)
	})
}

// The table is the error of 999 cost pieces against MATPOWER's dispatch. Exact costs leave none.
func TestThesisTable29(t *testing.T) {
	forThesisCases(t, func(t *testing.T, path string, expected thesisCase) {
		if expected.Table29 == nil {
			return
		}
		sampled := rootMeanSquare(solveGrid(t, path, "--pieces", "999").outputs(), expected.Matpower.Outputs)
		expectNear(t, "error of the pieces", []float64{sampled}, []float64{expected.Table29.Error}, 3e-5)
		expectNear(t, "exact dispatch", solveGrid(t, path).outputs(), expected.Matpower.Outputs, 1e-4)
	})
}

func TestThesisTwoNodes(t *testing.T) {
	result := solveGrid(t, filepath.Join("..", "testcases", "two-node", "two_node.m"))
	expectNear(t, "dispatch", result.outputs(), []float64{150, 250}, 1e-9)
	expectNear(t, "prices", result.prices([]int{1, 2}), []float64{10, 14}, 1e-9)
	expectNear(t, "flow", result.flows(), []float64{50}, 1e-9)
}

func TestThesisTable210Dispatch(t *testing.T) {
	folder := sharedcases.Path(t, "thesis", "five-bus")
	table, err := csv.NewReader(strings.NewReader(readText(t, folder, "table-2.10.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	result := solveGrid(t, filepath.Join(folder, "ReferenceModel.dat"), "--costs", "exact")
	for column := 1; column <= 5; column++ {
		want := make([]float64, len(table)-1)
		for hour, row := range table[1:] {
			if want[hour], err = strconv.ParseFloat(row[column], 64); err != nil {
				t.Fatal(err)
			}
		}
		expectNear(t, table[0][column], result.Units[table[0][column]].Power, want, 1e-3)
	}
}
