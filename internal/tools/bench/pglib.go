package main

import (
	"maps"
	"path/filepath"
	"slices"
)

type pglibBenchmark struct {
	Peer peerFlags `embed:""`
	Only []string  `placeholder:"PART" help:"Time only the cases with one of these in their name, such as ca/ or 2020-07-06."`
	File []string  `type:"existingfile" placeholder:"FILE" help:"Time these files of the library instead. Their folder names their family."`
	Gaps []float64 `default:"0.01,0.001" placeholder:"GAP" help:"The gaps to prove. The default is 0.01 and 0.001."`
}

func (pglibBenchmark) Help() string {
	return `The peer is Egret's tight formulation with the same HiGHS, installed by pip into the benchmark's own environment.
Its time runs from the start of its process to the moment at which a gap is proved, so one run serves all gaps. That of
eca includes pricing, verifying and writing the result. Both answers are checked against the known brackets.

Example:

	go run ./internal/tools/bench pglib --plot pglib.svg`
}

// knownAnswer is a bracket as expected.json gives it. Either end may be missing.
type knownAnswer struct {
	Objective  *float64 `json:"objective"`
	LowerBound *float64 `json:"lower_bound"`
}

func (a knownAnswer) bracket() bracket {
	k := anywhere()
	if a.LowerBound != nil {
		k.lower = *a.LowerBound
	}
	if a.Objective != nil {
		k.upper = *a.Objective
	}
	return k
}

func (p pglibBenchmark) Run(b *bench) error {
	entries, err := p.entries(b)
	if err != nil {
		return err
	}
	race := b.newRace("Egret", p.Peer)
	for _, e := range entries {
		race.run(e)
	}
	return race.finish()
}

func (p pglibBenchmark) entries(b *bench) ([]entry, error) {
	var entries []entry
	for _, path := range p.File {
		e := p.entry(path, anywhere())
		e.sameModel = true
		entries = append(entries, e)
	}
	if len(entries) > 0 {
		return entries, nil
	}
	folder := filepath.Join(b.cases, "pglib-uc")
	var expected struct{ Cases map[string]knownAnswer }
	if err := decodeJSON(filepath.Join(folder, "expected.json"), &expected); err != nil {
		return nil, err
	}
	names, err := choose(slices.Sorted(maps.Keys(expected.Cases)), p.Only, "rts_gmlc/", "ca/", "ferc/")
	for _, name := range names {
		entries = append(entries, p.entry(filepath.Join(folder, name), expected.Cases[name].bracket()))
	}
	return entries, err
}

func (p pglibBenchmark) entry(path string, known bracket) entry {
	name := caseName(filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path))
	job := peerJob{name: name, peer: egretPeer, script: "egret_pglib.py", input: path, gaps: p.Gaps}
	return entry{job: job, path: path, ours: known, peer: known}
}
