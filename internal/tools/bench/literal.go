package main

import (
	"path/filepath"
)

type literalBenchmark struct {
	Peer peerFlags `embed:""`
	Only []string  `placeholder:"PART" help:"Time only scuc-day3 or stochastic-day3."`
	File []string  `type:"existingfile" placeholder:"FILE" help:"Time these cases instead, in any format."`
	Gaps []float64 `default:"0.001,0.0001" placeholder:"GAP" help:"The gaps to prove. The default is 0.001 and 0.0001."`
}

func (literalBenchmark) Help() string {
	return `The peer is HiGHS on the model that eca export writes, which is the equations as printed. Its time runs from the
start of its process to the moment at which a gap is proved. Writing the model is not counted.

Example:

	go run ./internal/tools/bench literal`
}

func (l literalBenchmark) Run(b *bench) error {
	entries, err := l.entries(b)
	if err != nil {
		return err
	}
	race := b.newRace("HiGHS", l.Peer)
	for _, e := range entries {
		model := filepath.Join(b.scratch, "literal.mps")
		if _, err := b.measure(process{words: []string{b.eca, "export", e.path, "-o", model}}); err != nil {
			return err
		}
		e.job = peerJob{name: filepath.Base(filepath.Dir(e.path)), peer: highspyPeer, script: "milestones.py", input: model, gaps: l.Gaps}
		if len(l.File) > 0 {
			e.job.name += "/" + filepath.Base(e.path)
		}
		e.peer, e.sameModel = e.ours, true
		race.run(e)
	}
	return race.finish()
}

func (l literalBenchmark) entries(b *bench) ([]entry, error) {
	var entries []entry
	for _, path := range l.File {
		entries = append(entries, entry{path: path, ours: anywhere()})
	}
	if len(entries) > 0 {
		return entries, nil
	}
	usual := []string{"scuc-day3/ReferenceModel.dat", "stochastic-day3/ScenarioStructure.dat"}
	names, err := choose(usual, l.Only, usual...)
	for _, name := range names {
		path := filepath.Join(b.cases, "isone-8zone", name)
		var expected struct{ Objective float64 }
		if err := decodeJSON(filepath.Join(filepath.Dir(path), "expected.json"), &expected); err != nil {
			return nil, err
		}
		entries = append(entries, entry{path: path, ours: bracket{expected.Objective, expected.Objective}})
	}
	return entries, err
}
