package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

type dcopfBenchmark struct {
	Only []string      `default:"case2383wp_k,case10000_goc" placeholder:"NAME" help:"The PGLib-OPF cases to time."`
	Cap  time.Duration `default:"300s" help:"Longest time for one run. A capped peer counts at its cap."`
	Runs int           `default:"3" help:"Runs of each program, of which the median counts. Slow ones are not repeated."`
}

func (dcopfBenchmark) Help() string {
	return `Each program reads the .m file and finds the dispatch and prices, with the same HiGHS. Egret runs in both of its
forms, and with quadratic costs cut into pieces. Every cost is held against MATPOWER's.
The last column of eca's row compares it with the fastest peer that found the optimum or was capped.

Example:

	go run ./internal/tools/bench dcopf`
}

// A dcopfPeer is one way to run another program. Its script prints "cost" and a number.
type dcopfPeer struct {
	name   string
	peer   peer
	script string
	args   []string
}

func dcopfPeers() []dcopfPeer {
	return []dcopfPeer{
		{"PyPSA", pypsaPeer, "pypsa_dcopf.py", nil},
		{"Egret, angles", egretPeer, "egret_dcopf.py", []string{"angles"}},
		{"Egret, lazy shift factors", egretPeer, "egret_dcopf.py", []string{"ptdf"}},
		// HiGHS's quadratic solver fails on case10000_goc. So many pieces come within the tolerance there.
		{"Egret, lazy shift factors, 40 cost pieces", egretPeer, "egret_dcopf.py", []string{"ptdf", "40"}},
	}
}

func (d dcopfBenchmark) Run(b *bench) error {
	var expected struct {
		Cases map[string]struct {
			Optimum     json.RawMessage `json:"matpower_dcopf"` // a number, or "infeasible"
			Unconverged float64         `json:"matpower_dcopf_unconverged"`
		}
	}
	folder := filepath.Join(b.cases, "matpower")
	if err := decodeJSON(filepath.Join(folder, "expected.json"), &expected); err != nil {
		return err
	}
	b.tableHeader("Case", "Program", "Time", "CPU time", "Memory", "Cost", "Speed-up of eca")
	var faults []error
	for _, name := range d.Only {
		file := "pglib-opf/pglib_opf_" + name + ".m"
		optimum, err := strconv.ParseFloat(string(expected.Cases[file].Optimum), 64)
		if err != nil {
			optimum = expected.Cases[file].Unconverged
		}
		if optimum == 0 {
			return fmt.Errorf("%s has no known optimum", file)
		}
		faults = append(faults, d.race(b, name, filepath.Join(folder, file), optimum))
	}
	return errors.Join(faults...)
}

func (d dcopfBenchmark) race(b *bench, name, path string, optimum float64) error {
	right := func(o outcome) bool { return math.Abs(o.cost-optimum) <= solverTolerance*optimum }
	row := func(program string, o outcome, remark string) {
		b.tableRow(name, program, o.wallText(), seconds(o.cpu), o.memoryText(), o.costText(), remark)
	}
	ours, err := b.solve(path, 0, d.Cap, d.Runs)
	if err != nil {
		return err
	}
	if !right(ours) {
		return fmt.Errorf("%s: eca's cost is %s, and MATPOWER's %.2f", name, ours.costText(), optimum)
	}
	var fastest *outcome
	for _, p := range dcopfPeers() {
		words, err := b.script(p.peer, p.script)
		if err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "%s: %s\n", p.name, name)
		theirs, err := d.runPeer(b, append(append(words, path), p.args...))
		switch {
		case b.ctx.Err() != nil:
			return b.ctx.Err()
		case err != nil:
			fmt.Fprintln(os.Stderr, err)
			b.tableRow(name, p.name, seconds(theirs.wall), seconds(theirs.cpu), theirs.memoryText(), "none", "the peer failed")
		case !theirs.capped && !right(theirs):
			row(p.name, theirs, "the peer's cost is not MATPOWER's")
		default:
			row(p.name, theirs, speedup(ours.measurement, theirs.measurement))
			if fastest == nil || theirs.wall < fastest.wall {
				fastest = &theirs
			}
		}
	}
	if fastest == nil {
		row("eca", ours, "no peer to compare with")
		return fmt.Errorf("%s: no peer found the optimum", name)
	}
	row("eca", ours, speedup(ours.measurement, fastest.measurement))
	return nil
}

func (d dcopfBenchmark) runPeer(b *bench, words []string) (o outcome, err error) {
	p := process{words: words, cap: d.Cap, dir: b.scratch}
	if o.measurement, err = b.median(p, d.Runs); err != nil || o.capped {
		return o, err
	}
	for line := range strings.Lines(o.stdout) {
		if text, found := strings.CutPrefix(line, "cost "); found {
			o.cost, err = strconv.ParseFloat(strings.TrimSpace(text), 64)
			return o, err
		}
	}
	return o, fmt.Errorf("%s printed no cost", words[1])
}
