package inputtest

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/job/open"
)

// A growing file can be written at any size, n.
type growing struct {
	name, file string
	text       func(n int) string
	read       func(dir string) (result, error)
	refused    bool
}

// repeat writes a pattern n times, with @ counting from 1.
func repeat(n int, pattern string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(pattern, "@", strconv.Itoa(i+1)))
	}
	return text.String()
}

func growingFiles() []growing {
	grid := func(n int) string {
		return "mpc.baseMVA = 100;\nmpc.bus = [" + repeat(n, "@ 3 10/2 0 0 0 1 1 0 230 1 1.1 0.9\n") + "];\nmpc.gen = [" +
			repeat(n, "@ 0 0 0 0 1 100 1 20 0\n") + "];\nmpc.branch = [" + repeat(n, "1 @ 0 0 0 50 0 0 0 0 1\n") + "];\nmpc.gencost = [" +
			repeat(n, "1 0 0 2 0 0 10 @\n") + "];\n"
	}
	raw := func(n int) string {
		return "0,100,35\n\n\n0\n" + repeat(n, "@,'O''HARE @',230,3\n") + "0\n" + repeat(n, "@,'1',1,1,1,5\n") + "0\n0\n" +
			repeat(n, "@,'1',5\n") + "0\n" + repeat(n, "1,@,'1',0,0.1\n") + "0\n" + repeat(n, "1,-9000@,'1',0.1,,,,,,,,,,,,,0\n") + "Q\n"
	}
	early := func(n int) string {
		return "MaxDay 2\nRTDeltaT 5\nNumberOfBuses 2\n#LineDataStart\nLine1 1 2 500 0.1\n#LineDataEnd\n#GenDataStart\n" +
			repeat(n, "GenCo@ @ 1 0 25 0 10 200 3 0\n") + "#GenDataEnd\n#GenCostStart\n" + repeat(n, "GenCo@ 70 0 0 0 0\n") +
			"#GenCostEnd\n#LSEDataFixedDemandStart\n" + repeat(3, "LSE1 1 2 8 8 8 8 8 8 8 8\n") + "#LSEDataFixedDemandEnd\n"
	}
	readProfile := func(dir string) (result, error) {
		return open.Read(open.Request{Paths: []string{filepath.Join(dir, "small.m")}, Profile: filepath.Join(dir, "p.csv")})
	}
	return []growing{
		{name: "MATPOWER tables", file: "a.m", text: grid, read: readOne("a.m")},
		{name: "MATPOWER cells", file: "a.m", read: readOne("a.m"),
			text: func(n int) string { return grid(n) + repeat(n, "if 1, mpc.bus(@, 3) = mpc.bus(@, 3) * 2; end\n") }},
		{name: "MATPOWER columns", file: "a.m", read: readOne("a.m"), refused: true,
			text: func(n int) string { return grid(n) + repeat(n, "mpc.bus(:, 3) = mpc.bus(:, 3) + 1;\n") }},
		{name: "PSS/E", file: "a.raw", text: raw, read: readOne("a.raw")},
		{name: "PSS/E quotes", file: "a.raw", read: readOne("a.raw"),
			text: func(n int) string { return "0,100,33\n\n\n1 'A' 1 1 1 1 1 1 0 1 1 " + repeat(10*n, "'@' ") + "\nQ\n" }},
		{name: "profile", file: "p.csv", read: readProfile,
			text: func(n int) string { return "when;;load\n-;;MW\n" + stamps(n) }},
		{name: "long table", file: "t.csv", read: readTable, text: func(n int) string { return "NAME;;P\n-;;MW\n" + repeat(n, "G@;;9.000\n") }},
		{name: "wide table", file: "t.csv", read: readTable,
			text: func(n int) string { return "NAME,P" + repeat(n, ",,c@") + "\nG,1" + repeat(n, ",,") + "\n" }},
		{name: "first stage", file: "ScenarioStructure.dat", read: readOne("ScenarioStructure.dat"),
			text: func(n int) string { return tree(repeat(n, "UnitOn[*,@] ")) }},
		{name: "V5 bids", file: "v5.dat", read: readDatOfV5, text: func(n int) string { return bidHeading + repeat(n, "L@ @ Bus1 2 0 30 0 0.5 4\n") + ";" }},
		{name: "early V5 case", file: "v5.dat", text: early, read: func(dir string) (result, error) { return testcase.Read(filepath.Join(dir, "v5.dat")) }},
	}
}

func stamps(hours int) string {
	var text strings.Builder
	for hour := range hours {
		fmt.Fprintf(&text, "%s;;5\n", time.Date(2024, 1, 1, hour, 0, 0, 0, time.UTC).Format("02.01.2006 15:04"))
	}
	return text.String()
}

// The sizes at which growth is measured.
const smallSize, growth = 1000, 8

// prepare writes the file at a size, and returns what reads it.
func (g growing) prepare(t testing.TB, n int) func() {
	t.Helper()
	dir := reader{folder: "two-stage"}.layOut(t)
	store(t, filepath.Join(dir, "small.m"), growingFiles()[0].text(2))
	store(t, filepath.Join(dir, g.file), g.text(n))
	return func() {
		if _, err := g.read(dir); (err != nil) != g.refused {
			t.Fatalf("at size %d: %v", n, err)
		}
	}
}

func TestMemoryIsLinearInTheFile(t *testing.T) {
	allocated := func(read func()) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		read()
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	for _, g := range growingFiles() {
		t.Run(g.name, func(t *testing.T) {
			const slack = 2 // Slices and maps grow in steps.
			ratio := allocated(g.prepare(t, growth*smallSize)) / allocated(g.prepare(t, smallSize))
			if t.Logf("%.1f times the bytes", ratio); ratio > slack*growth {
				t.Errorf("a file %d times as large takes %.1f times the memory", growth, ratio)
			}
		})
	}
}

// BenchmarkGrowth shows the same for time.
func BenchmarkGrowth(b *testing.B) {
	for _, g := range growingFiles() {
		for _, n := range []int{smallSize, growth * smallSize} {
			b.Run(g.name+"/"+strconv.Itoa(n), func(b *testing.B) {
				read := g.prepare(b, n)
				for b.Loop() {
					read()
				}
			})
		}
	}
}
