package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

type prescientBenchmark struct {
	Only []string      `default:"rts-gmlc,five-minute" enum:"rts-gmlc,five-minute,hourly" placeholder:"CASE" help:"Of rts-gmlc, five-minute and hourly. The last is a quick try."`
	Cap  time.Duration `default:"1800s" help:"Longest time for one run of either program. A capped peer counts at its cap."`
	Runs int           `default:"3" help:"Runs of eca, of which the median counts. Slow ones are not repeated."`
}

func (prescientBenchmark) Help() string {
	return `Both programs run the same file of options, and write all their tables. Prescient draws no graphs, and needs cbc on PATH.`
}

// A prescientCase is data among the reference cases, with options. The total costs may differ by so much.
type prescientCase struct {
	data, options string
	tolerance     float64
}

func prescientCases() map[string]prescientCase {
	const fiveBus = "num-days=1 ruc-horizon=36 ruc-mipgap=0 reserve-factor=0.1 monitor-all-contingencies " +
		"price-threshold=1000 contingency-price-threshold=100 reserve-price-threshold=5 "
	return map[string]prescientCase{
		// Each commitment may stop anywhere within its gap, and real time follows it.
		"rts-gmlc":    {"rts-gmlc/data/SourceData", "num-days=3 ruc-horizon=36 ruc-mipgap=0.01", 0.02},
		"five-minute": {"prescient/july", fiveBus + "sced-frequency-minutes=5", 1e-4},
		"hourly":      {"prescient/july", fiveBus, 1e-4},
	}
}

func (f prescientBenchmark) Run(b *bench) error {
	if _, err := exec.LookPath("cbc"); err != nil {
		return fmt.Errorf("the peer needs CBC: %w", err)
	}
	peer, err := b.script(prescientPeer, "prescient_run.py")
	if err != nil {
		return err
	}
	var faults []error
	b.tableHeader("Case", "eca", "Prescient", "Speed-up", "eca's memory", "Prescient's", "eca's cost", "Prescient's")
	for _, name := range f.Only {
		c := prescientCases()[name]
		ours, ourCost, err := f.simulate(b, c, []string{b.eca, "simulate"}, f.Runs)
		if err != nil {
			return err
		}
		theirs, theirCost, err := f.simulate(b, c, peer, 1)
		if err != nil {
			return err
		}
		if ours.capped || !theirs.capped && math.Abs(ourCost/theirCost-1) > c.tolerance {
			faults = append(faults, fmt.Errorf("%s: the costs are %.2f and %.2f", name, ourCost, theirCost))
		}
		b.tableRow(name, ours.wallText(), theirs.wallText(), speedup(ours, theirs), ours.memoryText(), theirs.memoryText(),
			fmt.Sprintf("%.2f", ourCost), fmt.Sprintf("%.2f", theirCost))
	}
	return errors.Join(faults...)
}

// simulate returns the total cost, which is NaN for a capped run.
func (f prescientBenchmark) simulate(b *bench, c prescientCase, program []string, runs int) (measurement, float64, error) {
	dir, err := b.folder()
	if err != nil {
		return measurement{}, 0, err
	}
	const shared = "output-directory=out input-format=rts-gmlc start-date=07-10-2020 simulate-out-of-sample compute-market-settlements " +
		"disable-stackgraphs sced-solver=cbc deterministic-ruc-solver=cbc "
	options := append(strings.Fields(shared+c.options), "data-path="+filepath.Join(b.cases, c.data))
	if err := os.WriteFile(filepath.Join(dir, "options.txt"), []byte("--"+strings.Join(options, "\n--")+"\n"), 0o666); err != nil {
		return measurement{}, 0, err
	}
	m, err := b.median(process{words: append(slices.Clone(program), "options.txt"), dir: dir, cap: f.Cap}, runs)
	if err != nil || m.capped {
		return m, math.NaN(), err
	}
	rows, err := readRows(filepath.Join(dir, "out", "overall_simulation_output.csv"))
	if err != nil || len(rows) < 2 || !slices.Contains(rows[0], "Total costs") {
		return m, 0, errors.Join(fmt.Errorf("%s wrote no total cost", program[len(program)-1]), err)
	}
	cost, err := strconv.ParseFloat(rows[1][slices.Index(rows[0], "Total costs")], 64)
	return m, cost, err
}

func readRows(path string) ([][]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return csv.NewReader(file).ReadAll()
}
