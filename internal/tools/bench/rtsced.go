package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/testkit/rtscedcases"
)

type rtscedBenchmark struct {
	Runs          int           `default:"5" help:"Runs of each program, of which the median counts."`
	Cap           time.Duration `default:"20m" help:"Longest time for one run."`
	Buses         int           `default:"10000" help:"Size of the generated case."`
	Contingencies int           `default:"100" help:"Contingencies of the generated case."`
	Stressed      bool          `help:"Make the generated case far from secure, with islands and heavy penalties. It is much slower."`
	Seed          uint64        `default:"1" help:"Seed of the generated case."`
	Save          string        `type:"path" placeholder:"DIR" help:"Only write the generated case to this folder."`
	Peer          []string      `arg:"" optional:"" passthrough:"partial" help:"The original's command line for the generic case, after --. It runs in a copy of the case's folder."`
}

func (rtscedBenchmark) Help() string {
	return `The original runs only the 2,383-bus reference case, where both programs' objectives are checked. Without it, only eca
is timed.

Example:

	go run ./internal/tools/bench rtsced -- python2 /opt/RT-SCED/codes/RunSCEDGenericCaseModel.py`
}

func (r rtscedBenchmark) Run(b *bench) error {
	if r.Save != "" {
		return r.generate(r.Save)
	}
	if len(r.Peer) > 0 && r.Peer[0] == "--" {
		r.Peer = r.Peer[1:]
	}
	b.tableHeader("Case", "Program", "Wall time", "CPU time", "Peak memory", "Speed-up", "Objective")
	if err := r.compare(b, "generic-raw-2383"); err != nil {
		return err
	}
	folder, err := b.folder()
	if err == nil {
		err = r.generate(folder)
	}
	if err != nil {
		return err
	}
	m, objective, err := r.time(b, folder, []string{b.eca, "rtsced"})
	if err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, m.stdout)
	rtscedRow(b, fmt.Sprintf("%d buses, %d contingencies", r.Buses, r.Contingencies), "eca, documented", m, "", objective)
	return nil
}

func (r rtscedBenchmark) generate(folder string) error {
	c, err := rtscedcases.Large(rtscedcases.Size{Buses: max(2, r.Buses), Contingencies: r.Contingencies, Stressed: r.Stressed}, r.Seed)
	if err == nil {
		err = os.MkdirAll(folder, 0o777)
	}
	if err != nil {
		return err
	}
	return rtscedcases.WriteFolder(folder, c)
}

func (r rtscedBenchmark) compare(b *bench, name string) error {
	var expected struct {
		Cases map[string]struct{ Objective float64 }
	}
	if err := decodeJSON(filepath.Join(b.cases, "rtsced", "expected.json"), &expected); err != nil {
		return err
	}
	checked := func(words ...string) (measurement, float64, error) {
		m, objective, err := r.time(b, filepath.Join(b.cases, "rtsced", name), words)
		if want := expected.Cases[name].Objective; err == nil && !m.capped && math.Abs(objective-want) > 1e-6*want {
			err = fmt.Errorf("%s gives %.2f for %s, but the optimum is %.2f", words[0], objective, name, want)
		}
		return m, objective, err
	}
	ours, objective, err := checked(b.eca, "rtsced", "--model", "legacy")
	if err != nil {
		return err
	}
	faster := ""
	if len(r.Peer) > 0 {
		peer, peerObjective, err := checked(r.Peer...)
		if err != nil {
			return err
		}
		rtscedRow(b, name, "RT-SCED", peer, "", peerObjective)
		faster = speedup(ours, peer)
	}
	rtscedRow(b, name, "eca, legacy", ours, faster, objective)
	return nil
}

// time runs a program in a copy of a folder, and returns the objective that it wrote: NaN if it reached the cap.
func (r rtscedBenchmark) time(b *bench, folder string, words []string) (measurement, float64, error) {
	dir, err := b.folder()
	if err == nil {
		err = os.CopyFS(dir, os.DirFS(folder))
	}
	if err != nil {
		return measurement{}, 0, err
	}
	m, err := b.median(process{words: words, dir: dir, cap: r.Cap}, r.Runs)
	if err != nil || m.capped {
		return m, math.NaN(), err
	}
	summary, err := os.ReadFile(filepath.Join(dir, "resultsGC_summary.txt"))
	if err != nil {
		return m, 0, err
	}
	_, rest, _ := strings.Cut(string(summary), "Objective value is:")
	figure, _, _ := strings.Cut(rest, "\n")
	objective, err := strconv.ParseFloat(strings.TrimSpace(figure), 64)
	return m, objective, err
}

func rtscedRow(b *bench, name, program string, m measurement, faster string, objective float64) {
	b.tableRow(name, program, m.wallText(), seconds(m.cpu), m.memoryText(), faster, fmt.Sprintf("%.2f", objective))
}
