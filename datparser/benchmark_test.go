package datparser_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/eca-solver/eca/datparser"
)

var benchmarkDeclarations = datparser.Declarations{
	Sets:   map[string]datparser.SetShape{"Points": {Index: 1}},
	Params: map[string]int{"Flow": 2, "Low": 1, "High": 1, "Cost": 1},
}

// benchmarkFile returns a file of n lines, in one of the ways that large files are written.
func benchmarkFile(kind string, n int) []byte {
	var b strings.Builder
	switch kind {
	case "list":
		b.WriteString("param Flow :=\n")
		for i := range n {
			fmt.Fprintf(&b, "Node%d %d %d.%03d\n", i/100, i%100+1, i%977, i%1000)
		}
		b.WriteString(";\n")
	case "columns":
		b.WriteString("param: Low High Cost :=\n")
		for i := range n {
			fmt.Fprintf(&b, "Item%d %d.5 %d.25 %d\n", i, i%50, 50+i%300, i%977)
		}
		b.WriteString(";\n")
	case "statements":
		for i := range n {
			fmt.Fprintf(&b, "set Points[Item%d] := %d.5 %d.25 %d ;\n", i, i%50, 50+i%300, 400+i%977)
		}
	}
	return []byte(b.String())
}

// BenchmarkParseAndShape shows that the time and the memory per line do not grow with the file.
func BenchmarkParseAndShape(b *testing.B) {
	for _, kind := range []string{"list", "columns", "statements"} {
		for _, n := range []int{200, 200_000, 2_000_000} {
			b.Run(fmt.Sprintf("%s/%d", kind, n), func(b *testing.B) {
				content := benchmarkFile(kind, n)
				b.ReportAllocs()
				for b.Loop() {
					file, err := datparser.Parse("large.dat", content, datparser.Options{})
					if err == nil {
						_, err = file.Shape(benchmarkDeclarations)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/line")
			})
		}
	}
}

// A parser that backtracks or copies shows in its allocations, which unlike its time do not depend on the machine.
func TestWorkPerLineDoesNotGrowWithTheFile(t *testing.T) {
	for _, kind := range []string{"list", "columns", "statements"} {
		bytesPerLine := func(n int) float64 {
			content := benchmarkFile(kind, n)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			file, err := datparser.Parse("large.dat", content, datparser.Options{})
			if err == nil {
				_, err = file.Shape(benchmarkDeclarations)
			}
			if err != nil {
				t.Fatal(err)
			}
			runtime.ReadMemStats(&after)
			return float64(after.TotalAlloc-before.TotalAlloc) / float64(n)
		}
		if small, large := bytesPerLine(10_000), bytesPerLine(200_000); large > 1.5*small {
			t.Errorf("%s: %.0f bytes a line for 10,000 lines, but %.0f for 200,000", kind, small, large)
		}
	}
}
