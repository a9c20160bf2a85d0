package network

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	"github.com/eca-solver/eca/referencemodel"
)

func readTables(t testing.TB, path string) *matpower.Tables {
	t.Helper()
	file, err := textfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	tables, err := matpower.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

// flowAsStated runs the power flow at the outputs that the case states.
func flowAsStated(t testing.TB, tables *matpower.Tables) referencemodel.ACFlow {
	t.Helper()
	c, err := tables.Case(matpower.Options{CostsOptional: true})
	if err != nil {
		t.Fatal(err)
	}
	grid, err := ACOf(c.System())
	if err != nil {
		t.Fatal(err)
	}
	var units []referencemodel.UnitDispatch
	for _, g := range tables.Generators {
		units = append(units, referencemodel.UnitDispatch{On: []bool{g.InService}, Power: []float64{g.Pg}})
	}
	return grid.Flow(units, 0)
}

// The reference figures are PYPOWER 5.1.21's, by testdata/pypower_flows.py.
func TestACFlowAgreesWithPypower(t *testing.T) {
	type perUnit struct {
		Voltages, Angles []float64
		Real, Reactive   []float64 // at the from end and at the to end
		Losses           float64
	}
	var references map[string]perUnit
	content, err := os.ReadFile("testdata/pypower.json")
	if err != nil || json.Unmarshal(content, &references) != nil {
		t.Fatal("cannot read the reference figures", err)
	}
	for _, name := range []string{"mixed.m", "case14.m", "case118.m", "case300.m"} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join("testdata", name)
			if name != "mixed.m" {
				path = sharedcases.Path(t, "thesis", "matpower", name)
			}
			tables := readTables(t, path)
			flow := flowAsStated(t, tables)
			got := perUnit{Voltages: flow.Voltages, Angles: flow.Angles, Losses: flow.Losses / tables.BaseMVA}
			for i := range flow.From {
				got.Real, got.Reactive = append(got.Real, real(flow.From[i])/tables.BaseMVA), append(got.Reactive, imag(flow.To[i])/tables.BaseMVA)
			}
			if diff := cmp.Diff(references[name], got, cmpopts.EquateApprox(0, 1e-7)); diff != "" {
				t.Error(diff)
			}
			if flow.Iterations > 6 {
				t.Errorf("%d iterations: is the Jacobian wrong?", flow.Iterations)
			}
		})
	}
}

func TestACFlowMovesTheSlackWhenItsUnitIsOff(t *testing.T) {
	tables := readTables(t, "testdata/mixed.m")
	tables.Generators[0].InService = false
	flow := flowAsStated(t, tables)
	if !flow.Converged {
		t.Fatal("no convergence")
	}
	load := 120 + 3*flow.Voltages[2]*flow.Voltages[2]
	if got := real(flow.Generation[0]); math.Abs(got+5-load-flow.Losses) > 1e-6 || cmplx.Abs(flow.Generation[1]) != 0 {
		t.Errorf("generation %v does not meet a load of %g and losses of %g", flow.Generation, load, flow.Losses)
	}
	if math.Abs(flow.Angles[1]-10*math.Pi/180) > 1e-12 {
		t.Errorf("the reference bus is at %g radians", flow.Angles[1])
	}
}

func TestACFlowOfIslandsAndOfTooMuchLoad(t *testing.T) {
	for name, test := range map[string]struct {
		bus       matpower.Bus
		converges bool
	}{
		"an empty island":   {matpower.Bus{Number: 9, Type: matpower.PQ}, true},
		"an isolated bus":   {matpower.Bus{Number: 9, Type: matpower.Isolated, Pd: 5}, true},
		"an island of load": {matpower.Bus{Number: 9, Type: matpower.PQ, Qd: 5}, false},
	} {
		tables := readTables(t, "testdata/mixed.m")
		tables.Buses = append(tables.Buses, test.bus)
		if flow := flowAsStated(t, tables); flow.Converged != test.converges || flow.Converged && flow.Voltages[4] != 0 {
			t.Errorf("%s: %+v", name, flow)
		}
	}
	tables := readTables(t, "testdata/mixed.m")
	tables.Buses[3].Pd = 2000
	if flow := flowAsStated(t, tables); flow.Converged || flow.Voltages != nil {
		t.Errorf("a load past the nose of the curve: %+v", flow)
	}
}

func BenchmarkACFlow(b *testing.B) {
	tables := readTables(b, sharedcases.Path(b, "thesis", "matpower", "case2383wp.m"))
	for b.Loop() {
		if !flowAsStated(b, tables).Converged {
			b.Fatal("no convergence")
		}
	}
}
