package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

type amesBenchmark struct {
	Runs int           `default:"9" help:"Runs of each call, of which the median counts."`
	Cap  time.Duration `default:"20m" help:"Longest time for one run."`
	Only []string      `placeholder:"CASE" help:"Time only these of 2bus-sced, ercot8-sced and ercot8-scuc."`
	Peer []string      `arg:"" optional:"" passthrough:"partial" help:"The other psst, after --. It runs in a scratch folder, and is given AMES's arguments."`
}

func (amesBenchmark) Help() string {
	return `eca runs at its default gap under both models, and its objective is checked. Set the other program's gap in its
own command line. Without one, only eca is timed.

Example:

	go run ./internal/tools/bench ames -- /opt/legacy/bin/psst`
}

// An amesCall is a reference case's expected.json.
type amesCall struct {
	Args      []string
	Objective float64
	Corrected struct{ Objective float64 }

	name, folder string
}

func (a amesBenchmark) Run(b *bench) error {
	shims := filepath.Join(b.scratch, "shims")
	if output, err := exec.CommandContext(b.ctx, b.eca, "shims", shims).CombinedOutput(); err != nil {
		return fmt.Errorf("eca shims: %w\n%s", err, output)
	}
	if len(a.Peer) > 0 && a.Peer[0] == "--" {
		a.Peer = a.Peer[1:]
	}
	if len(a.Only) == 0 {
		a.Only = []string{"2bus-sced", "ercot8-sced", "ercot8-scuc"}
	}
	b.tableHeader("Call", "Program", "Wall time", "CPU time", "Peak memory", "Speed-up", "Share of memory")
	for _, name := range a.Only {
		call := amesCall{name: name, folder: filepath.Join(b.cases, "ames-v5", name)}
		if err := decodeJSON(filepath.Join(call.folder, "expected.json"), &call); err != nil {
			return err
		}
		if err := a.compare(b, call, executable(shims, "psst")); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (a amesBenchmark) compare(b *bench, call amesCall, psst string) error {
	var peer measurement
	if len(a.Peer) > 0 {
		var err error
		if peer, err = a.time(b, call, a.Peer); err != nil {
			return err
		}
		b.tableRow(call.name, "other psst", peer.wallText(), seconds(peer.cpu), peer.memoryText(), "", "")
	}
	for _, model := range []string{"legacy", "documented"} {
		if err := call.check(b, psst, model); err != nil {
			return err
		}
		ours, err := a.time(b, call, []string{psst}, "ECA_MODEL="+model)
		if err != nil {
			return err
		}
		faster, smaller := "", ""
		if len(a.Peer) > 0 {
			faster, smaller = speedup(ours, peer), memoryShare(ours, peer)
		}
		b.tableRow(call.name, "eca, "+model, ours.wallText(), seconds(ours.cpu), ours.memoryText(), faster, smaller)
	}
	return nil
}

// time also makes sure that the program gave an answer, as psst can fail with exit code 0.
func (a amesBenchmark) time(b *bench, call amesCall, program []string, env ...string) (measurement, error) {
	p, err := call.process(b, program, env...)
	if err != nil {
		return measurement{}, err
	}
	p.cap = a.Cap
	m, err := b.median(p, a.Runs)
	if err != nil || m.capped {
		return m, err
	}
	output, err := os.ReadFile(filepath.Join(p.dir, call.Args[slices.Index(call.Args, "--output")+1]))
	if err != nil || !strings.Contains(string(output), "optimal") {
		return m, errors.Join(fmt.Errorf("%s wrote no optimal result:\n%s", program[0], m.stdout), err)
	}
	return m, nil
}

func (call amesCall) process(b *bench, program []string, env ...string) (process, error) {
	dir, err := b.folder()
	if err == nil {
		err = os.CopyFS(dir, os.DirFS(call.folder))
	}
	return process{words: slices.Concat(program, call.Args), dir: dir, env: env}, err
}

// check compares eca's objective with the known optimum, in a run that is not timed.
func (call amesCall) check(b *bench, psst, model string) error {
	const exact, defaultGap = 1e-6, 1e-3
	p, err := call.process(b, []string{psst}, "ECA_MODEL="+model, "ECA_JSON=result.json")
	if err != nil {
		return err
	}
	if _, err := b.measure(p); err != nil {
		return err
	}
	var result struct{ Objective, Gap float64 }
	if err := decodeJSON(filepath.Join(p.dir, "result.json"), &result); err != nil {
		return err
	}
	optimum := call.Objective
	if model == "documented" {
		optimum = cmp.Or(call.Corrected.Objective, optimum)
	}
	if result.Gap > defaultGap || math.Abs(result.Objective-optimum) > (result.Gap+exact)*math.Abs(result.Objective) {
		return fmt.Errorf("eca's %s model cost %.2f with a gap of %g, but the optimum is %.2f", model, result.Objective, result.Gap, optimum)
	}
	return nil
}

func decodeJSON[T any](path string, into *T) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(content, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
