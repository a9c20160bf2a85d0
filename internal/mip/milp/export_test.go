package milp

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/peersolver"
)

// awkward has every kind of bound and row, each of which decides a part of the optimum, under names that would break a
// file. The optimum is 100 − 7 − 2·2.5 − 3 + 2 − 4 + 1.5 − 6 + 5·2 = 88.5, plus 1 for each name.
func awkward() (m *Model, optimum float64) {
	m = &Model{Offset: 100}
	m.Row().Add(2, m.Whole(0, Inf, -1)).AtMost(15)
	m.Row().Add(1, m.Continuous(-Inf, Inf, 2)).Between(-2.5, 9)
	m.Row().Add(1, m.Continuous(-Inf, 5, 1)).AtLeast(-3)
	m.Continuous(-8, -2, -1)
	m.Whole(-4, 4, 1)
	m.Continuous(1.5, Inf, 1)
	m.Row().Add(1, m.Continuous(0, Inf, -1)).Between(1, 6)
	m.Row().Add(1, m.Continuous(2, 2, 5)).Between(-Inf, Inf)
	m.Continuous(0, 1, 0)
	m.Row().AtMost(1)
	names := []string{
		"UnitOn[G1,2]", "UnitOn[G1_2]", "a b", "a\nEnd\n", "x: >= 3", "\\ c", "* c", "7up", ".5", "e1", "E", "Inflow", "nano", "free",
		"End", "st", "RHS", "BOUND", "MARKER", "Québec", "Quèbec", "x1", "r1", "(a)", constantName, objectiveName, "c_" + constantName + "#",
		strings.Repeat("long", 99) + "a", strings.Repeat("long", 99) + "b",
	}
	for _, name := range names {
		c := m.Continuous(0, 9, 1)
		m.NameCol(c, name)
		m.NameRow(m.Row().Add(1e-3, c).Equal(1e-3), name)
	}
	return m, 88.5 + float64(len(names))
}

func writers(m *Model) map[string]func(io.Writer) error {
	return map[string]func(io.Writer) error{"model.lp": m.WriteLP, "model.mps": m.WriteMPS}
}

func TestOtherSolversReadOurFiles(t *testing.T) {
	m, want := awkward()
	for name, write := range writers(m) {
		var text bytes.Buffer
		path := filepath.Join(t.TempDir(), name)
		if err := errors.Join(write(&text), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(text.String(), " UnitOn(G1_2)#2") {
			t.Errorf("%s lacks Pyomo's spelling of a name, or its suffix", name)
		}
		for _, solver := range []peersolver.Program{peersolver.CBC, peersolver.GLPK, peersolver.HiGHS} {
			t.Run(string(solver)+"/"+name, func(t *testing.T) {
				if got, feasible := solver.Optimum(t, path); !feasible || math.Abs(got-want) > 1e-9 {
					t.Errorf("got %v, want %v", got, want)
				}
			})
		}
	}
}

func TestWritersReportAFailedWrite(t *testing.T) {
	m, _ := awkward()
	reader, closed := io.Pipe()
	reader.Close()
	for name, write := range writers(m) {
		if err := write(closed); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
