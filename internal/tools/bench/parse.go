package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const pyomoPeer peer = "pyomo==6.11.0"

type parseBenchmark struct {
	Lines int           `default:"200000" help:"Lines of the file that both programs read."`
	Runs  int           `default:"5" help:"Runs of each program, of which the median counts."`
	Cap   time.Duration `default:"1200s" help:"Longest time for one run."`
}

func (parseBenchmark) Help() string {
	return `eca's time is that of the whole of eca dat, which also prints all the values. Pyomo's is that of DataPortal.load alone,
without starting Python, importing Pyomo or building a model. eca also reads a file of ten times the lines.`
}

// declaredNames are those of the generated file, in the layout of eca dat --declared.
const declaredNames = `{"declared": {"sets": {"Points": {"index": 1, "dimen": 1}}, "params": {"Demand": 2, "Low": 1, "High": 1, "Cost": 1}}}`

func (p parseBenchmark) Run(b *bench) error {
	if p.Lines < 100 {
		return fmt.Errorf("--lines is %d, but must be at least 100", p.Lines)
	}
	pyomo, err := b.script(pyomoPeer, "pyomo_dat.py")
	if err != nil {
		return err
	}
	declared, data := filepath.Join(b.scratch, "declared.json"), filepath.Join(b.scratch, "large.dat")
	if err := os.WriteFile(declared, []byte(declaredNames), 0o666); err != nil {
		return err
	}
	var ours [2]measurement
	var peer measurement
	for i, lines := range []int{p.Lines, 10 * p.Lines} {
		values, err := writeLargeData(data, lines)
		if err != nil {
			return err
		}
		if ours[i], err = b.median(process{words: []string{b.eca, "dat", data, "--declared", declared}, cap: p.Cap}, p.Runs); err != nil {
			return err
		}
		// Each value of the file ends in .5, and no key does.
		if read := strings.Count(ours[i].stdout, ".5"); read != values {
			return fmt.Errorf("eca read %d values of %d", read, values)
		}
		ours[i].stdout = ""
		if i == 0 {
			if peer, err = p.timePyomo(b, append(pyomo, data), values); err != nil {
				return err
			}
		}
	}
	b.tableHeader("Program", "Lines", "Wall time", "CPU time", "Peak memory", "Against")
	b.tableRow("Pyomo", strconv.Itoa(p.Lines), peer.wallText(), seconds(peer.cpu), peer.memoryText(), "")
	b.tableRow("eca", strconv.Itoa(p.Lines), ours[0].wallText(), seconds(ours[0].cpu), ours[0].memoryText(),
		fmt.Sprintf("%s faster than Pyomo, with %s of its memory", speedup(ours[0], peer), memoryShare(ours[0], peer)))
	b.tableRow("eca", strconv.Itoa(10*p.Lines), ours[1].wallText(), seconds(ours[1].cpu), ours[1].memoryText(),
		fmt.Sprintf("%s the time and %s of the memory of the row above", speedup(ours[0], ours[1]), memoryShare(ours[1], ours[0])))
	return nil
}

// timePyomo replaces the times of the process by those of the load, which the script prints with its count of values.
func (p parseBenchmark) timePyomo(b *bench, words []string, values int) (measurement, error) {
	m, err := b.median(process{words: words, dir: b.scratch, cap: p.Cap}, p.Runs)
	if err != nil || m.capped {
		return m, err
	}
	var wall, cpu float64
	var read int
	if _, err := fmt.Sscan(m.stdout, &wall, &cpu, &read); err != nil || read != values {
		return m, fmt.Errorf("expected Pyomo to read %d values, but it printed %q", values, m.stdout)
	}
	m.wall, m.cpu = time.Duration(wall*float64(time.Second)), time.Duration(cpu*float64(time.Second))
	return m, nil
}

// writeLargeData writes a file shaped like a large case: mostly demand, with a table and a set for each unit. It returns
// the number of values.
func writeLargeData(path string, lines int) (values int, err error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	w := bufio.NewWriter(file)
	const frameLines, periods = 4, 168
	units := lines / 100
	demands := lines - 2*units - frameLines
	fmt.Fprintln(w, "param: Low High Cost :=")
	for g := range units {
		fmt.Fprintf(w, "Gen%d %d.5 %d.5 %d.5\n", g, g%50, 50+g%300, g%977)
	}
	fmt.Fprintln(w, ";")
	for g := range units {
		fmt.Fprintf(w, "set Points[Gen%d] := %d.5 %d.5 %d.5 ;\n", g, g%50, 50+g%300, 400+g%977)
	}
	fmt.Fprintln(w, "param Demand :=")
	for i := range demands {
		fmt.Fprintf(w, "Bus%d %d %d.5\n", i/periods, i%periods+1, i%977)
	}
	fmt.Fprintln(w, ";")
	return 6*units + demands, w.Flush()
}
