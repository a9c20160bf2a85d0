package main

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"time"
)

type n1Benchmark struct {
	Peer  peerFlags `embed:""`
	Only  []string  `placeholder:"PART" help:"The cases to time beside Egret, by parts of their names. The default is case1354pegase and case2848rte."`
	Alone []string  `placeholder:"PART" help:"The cases to time without Egret. Without --only, the default is case6468rte."`
	Gap   float64   `default:"0.005" help:"The gap to which both programs are timed."`
	Finer float64   `default:"0.001" help:"The gap to which eca is also timed, beside the published time of UnitCommitment.jl. 0 leaves it out."`
}

func (n1Benchmark) Help() string {
	return `The peer is Egret's tight formulation and its lazy loop over all outages, with the same HiGHS. The published times
are of UnitCommitment.jl with Gurobi on four threads of another machine, to 0.1%: they give scale, not a ratio.

Example:

	go run ./internal/tools/bench n1 --plot n1.svg`
}

// An n1Answer is what is known of one case.
type n1Answer struct {
	Recomputed knownAnswer
	Published  *struct{ Objective, Seconds float64 } `json:"ucjl_gurobi"`
}

// modelDifference is how far apart the optima of two programs' models may be. UnitCommitment.jl drops small shift
// factors, and Egret reads ramp limits and penalties in its own way.
const modelDifference = 0.002

// brackets returns where the optimum is known to lie, for eca's model and for Egret's.
func (a n1Answer) brackets() (ours, peer bracket) {
	ours = a.Recomputed.bracket()
	peer = bracket{ours.lower * (1 - modelDifference), ours.upper * (1 + modelDifference)}
	if a.Published == nil || !math.IsInf(ours.upper, 1) {
		return ours, peer
	}
	const publishedGap = 0.001
	near := bracket{a.Published.Objective * (1 - publishedGap - modelDifference), a.Published.Objective * (1 + modelDifference)}
	return bracket{max(ours.lower, near.lower), near.upper}, near
}

func (n n1Benchmark) Run(b *bench) error {
	folder := filepath.Join(b.cases, "ucjl")
	var expected struct{ Cases map[string]n1Answer }
	if err := decodeJSON(filepath.Join(folder, "expected.json"), &expected); err != nil {
		return err
	}
	if len(n.Only)+len(n.Alone) == 0 {
		n.Only, n.Alone = []string{"case1354pegase", "case2848rte"}, []string{"case6468rte"}
	}
	all := slices.Sorted(maps.Keys(expected.Cases))
	raced, err := choose(all, n.Only)
	if err != nil {
		return err
	}
	alone, err := choose(all, n.Alone)
	if err != nil {
		return err
	}
	race := b.newRace("Egret", n.Peer)
	for _, name := range raced {
		e := entry{path: filepath.Join(folder, name)}
		e.job = peerJob{name: caseName(filepath.Base(name)), peer: egretPeer, script: "egret_n1.py", input: e.path, gaps: []float64{n.Gap}}
		e.ours, e.peer = expected.Cases[name].brackets()
		race.run(e)
	}
	fmt.Fprintln(b.out)
	b.tableHeader("Case", "Gap", "eca", "Memory of eca", "Cost by eca", "UnitCommitment.jl to 0.1%, published")
	for _, name := range alone {
		n.timeAlone(race, filepath.Join(folder, name), n.Gap, expected.Cases[name])
	}
	for _, name := range slices.Concat(raced, alone) {
		if n.Finer > 0 {
			n.timeAlone(race, filepath.Join(folder, name), n.Finer, expected.Cases[name])
		}
	}
	return race.finish()
}

func (n n1Benchmark) timeAlone(r *race, path string, gap float64, answer n1Answer) {
	name := caseName(filepath.Base(path))
	o, err := r.solve(path, gap, n.Peer.Cap, n.Peer.Runs)
	if r.failed(name, "eca", err) {
		return
	}
	known, _ := answer.brackets()
	r.failed(name, "eca", known.check(o))
	published := "none"
	if answer.Published != nil {
		published = seconds(time.Duration(answer.Published.Seconds) * time.Second)
	}
	r.tableRow(name, percent(gap), o.wallText(), o.memoryText(), o.costText(), published)
}
