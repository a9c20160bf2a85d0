package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/referencemodel"
)

type smallBenchmark struct {
	First uint64        `default:"0" help:"The first seed."`
	Count uint64        `default:"200" help:"How many cases."`
	Gap   float64       `default:"0.001" help:"The gap to prove."`
	Cap   time.Duration `default:"60s" help:"Longest time for one run of either program."`
}

func (smallBenchmark) Help() string {
	return `The cases are seeded: 1 to 25 units with lossy storage, negative prices, surplus, slow ramps, near-equal costs and
congestion. The peer is HiGHS on the model that eca export writes. It is asked for the same sum in $ as eca, whose gap
leaves penalties out. A case fails if eca takes more than twice HiGHS's time plus 0.2 s, or if their answers disagree.`
}

func (s smallBenchmark) Run(b *bench) error {
	race := b.newRace("HiGHS", peerFlags{Cap: s.Cap, Results: b.scratch})
	path, model := filepath.Join(b.scratch, "small.json"), filepath.Join(b.scratch, "small.mps")
	for seed := s.First; seed < s.First+s.Count && b.ctx.Err() == nil; seed++ {
		system := randomsystem.Awkward(seed)
		h := heat{name: fmt.Sprintf("seed %d: %d units, %d h", seed, len(system.Units), system.Periods), gap: s.Gap}
		c, err := native.From(&native.Problem{Case: &referencemodel.Case{Scenarios: referencemodel.Certain(system), PowerUnit: "MW"}})
		if err == nil {
			err = textfile.WriteFile(path, c.WriteJSON)
		}
		if err == nil {
			_, err = b.measure(process{words: []string{b.eca, "export", path, "-o", model}})
		}
		if err != nil {
			return err
		}
		if h.ours, err = b.solve(path, s.Gap, s.Cap, 1); race.failed(h.name, "eca", err) {
			continue
		}
		gap := s.Gap
		if !h.ours.capped {
			gap *= referencemodel.GapScale(h.ours.cost, h.ours.penalties) / max(1, math.Abs(h.ours.cost))
		}
		record, _, err := b.runPeer(peerJob{name: "small", peer: highspyPeer, script: "milestones.py", input: model, gaps: []float64{gap}}, race.flags)
		if race.failed(h.name, "HiGHS", err) {
			continue
		}
		h.peer = record.outcome(gap, s.Cap)
		race.failed(h.name, "eca against HiGHS", cmp.Or(h.agrees(), h.keepsUp()))
		race.add(h)
	}
	return race.finish()
}

func (h heat) keepsUp() error {
	if !h.peer.capped && (h.ours.capped || h.ours.wall > 2*h.peer.wall+200*time.Millisecond) {
		return fmt.Errorf("%s against %s", h.ours.wallText(), h.peer.wallText())
	}
	return nil
}
