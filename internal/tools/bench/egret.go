package main

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

type egretBenchmark struct {
	Peer peerFlags `embed:""`
	Only []string  `default:"rts-gmlc" placeholder:"PART" help:"Time the cases with one of these in their name: rts-gmlc, upstream/, own/ or a single case."`
	Gap  float64   `default:"0.001" help:"The gap to prove."`
}

func (egretBenchmark) Help() string {
	return `Both programs read the same file of Egret's. The peer is solve_unit_commitment with its default formulation and the
same HiGHS, and each answer is a check on the other. Cases with fuel supplies, which eca refuses, are left out.

Examples:

	go run ./internal/tools/bench egret
	go run ./internal/tools/bench egret --only upstream/`
}

func (e egretBenchmark) Run(b *bench) error {
	var known map[string]knownAnswer
	if err := decodeJSON(filepath.Join(b.cases, "egret", "expected.json"), &known); err != nil {
		return err
	}
	paths := map[string]string{"rts-gmlc": filepath.Join(b.cases, "rts-gmlc", "egret-2020-07-10.json.gz")}
	for name := range known {
		path := filepath.Join(b.cases, "egret", name)
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if !bytes.Contains(text, []byte(`"fuel_supply_type"`)) {
			paths[name] = path
		}
	}
	names, err := choose(slices.Sorted(maps.Keys(paths)), e.Only)
	if err != nil {
		return err
	}
	race := b.newRace("Egret", e.Peer)
	for _, name := range names {
		job := peerJob{name: caseName(name), peer: egretPeer, script: "egret_json.py", input: paths[name], gaps: []float64{e.Gap}}
		race.run(entry{job: job, path: paths[name], ours: anywhere(), peer: anywhere(), sameModel: true})
	}
	return race.finish()
}
