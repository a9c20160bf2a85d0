package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
)

type hullBenchmark struct {
	Library string    `arg:"" type:"existingdir" help:"A checkout of PGLib-UC."`
	Only    []string  `default:"rts_gmlc,ca,ferc" placeholder:"FAMILY" help:"The folders to price."`
	Every   int       `default:"1" placeholder:"N" help:"Take only every Nth case of a family."`
	Egret   []string  `default:"rts_gmlc" placeholder:"FAMILY" help:"The families on which Egret's convex-hull model is timed too, or none."`
	Peer    peerFlags `embed:""`
}

func (hullBenchmark) Help() string {
	return `The commitment is a whole run at default settings. The prices are a whole run with --pricing convex-hull at a gap of 5%,
as they do not depend on the schedule: their time includes reading, finding a schedule, settling and writing. Egret
solves only the relaxation of its convex-hull formulation, with the same HiGHS. Its value may not be above eca's.`
}

// hullGap is the gap to which the prices must be proved.
const hullGap = 1e-5

// A hullHeat is one case. Egret's outcome is zero if it did not run.
type hullHeat struct {
	commitment, prices, egret outcome
	value, gap                float64
}

func (f hullBenchmark) Run(b *bench) error {
	var faults []error
	var all []hullHeat
	families := map[string][]hullHeat{}
	b.tableHeader("Case", "Commitment", "Its gap", "Its memory", "Prices", "Value", "Gap", "Egret", "Egret's value")
	for _, family := range f.Only {
		paths, err := filepath.Glob(filepath.Join(f.Library, family, "*.json"))
		if err != nil || len(paths) == 0 {
			return fmt.Errorf("%s has no cases in a folder %s", f.Library, family)
		}
		for group := range slices.Chunk(paths, max(1, f.Every)) {
			name := caseName(family + "/" + filepath.Base(group[0]))
			h, err := f.heat(b, name, group[0], slices.Contains(f.Egret, family))
			if err != nil {
				return err
			}
			if err := h.check(); err != nil {
				faults = append(faults, fmt.Errorf("%s: %w", name, err))
			}
			all, families[family] = append(all, h), append(families[family], h)
			cells := []string{name, h.commitment.wallText(), h.commitment.gapText(), h.commitment.memoryText(),
				h.prices.wallText(), fmt.Sprintf("%.2f", h.value), percent(h.gap), "", ""}
			if h.egret.wall > 0 {
				cells[7], cells[8] = h.egret.wallText(), h.egret.costText()
			}
			b.tableRow(cells...)
		}
	}
	fmt.Fprintln(b.out)
	b.tableHeader("Family", "Cases", "Prices over commitment, geometric mean", "Slowest prices", "Widest gap", "Speed-up on Egret, geometric mean")
	for _, family := range f.Only {
		b.summariseHulls(family, families[family])
	}
	b.summariseHulls("all", all)
	return errors.Join(faults...)
}

func (f hullBenchmark) heat(b *bench, name, path string, withEgret bool) (h hullHeat, err error) {
	if h.commitment, err = b.solveWith(b.eca, path, nil, f.Peer.Cap, 1); err != nil {
		return h, err
	}
	if h.prices, err = b.solveWith(b.eca, path, []string{"--pricing", "convex-hull", "--gap", "5%"}, f.Peer.Cap, 1); err != nil || h.prices.capped {
		return h, err
	}
	var result struct{ Pricing struct{ Value, Gap float64 } }
	if err := decodeJSON(filepath.Join(b.scratch, "result.json"), &result); err != nil {
		return h, err
	}
	if h.value, h.gap = result.Pricing.Value, result.Pricing.Gap; !withEgret {
		return h, nil
	}
	record, _, err := b.runPeer(peerJob{name: name, peer: egretPeer, script: "egret_hull.py", input: path, gaps: []float64{hullGap}}, f.Peer)
	h.egret = record.outcome(hullGap, f.Peer.Cap)
	return h, err
}

func (h hullHeat) check() error {
	switch slack := (solverTolerance + h.gap) * math.Abs(h.value); {
	case h.prices.capped || h.gap > hullGap:
		return errors.New("the prices were not proved")
	case !h.commitment.capped && h.value > h.commitment.cost+slack:
		return fmt.Errorf("the value %.2f is above the cost %.2f of a schedule", h.value, h.commitment.cost)
	case h.egret.wall > 0 && !h.egret.capped && h.value < h.egret.cost-slack:
		return fmt.Errorf("the value %.2f is below Egret's %.2f", h.value, h.egret.cost)
	}
	return nil
}

func (b *bench) summariseHulls(title string, heats []hullHeat) {
	ratio, ahead, raced, widest, slowest, mark := 0.0, 0.0, 0.0, 0.0, heats[0].prices, ""
	for _, h := range heats {
		ratio, widest = ratio+math.Log(h.prices.wall.Seconds()/h.commitment.wall.Seconds()), max(widest, h.gap)
		if h.prices.wall > slowest.wall {
			slowest = h.prices
		}
		if h.egret.wall > 0 {
			ahead, raced = ahead+math.Log(h.egret.wall.Seconds()/h.prices.wall.Seconds()), raced+1
		}
		if h.egret.capped {
			mark = "> "
		}
	}
	onEgret := ""
	if int(raced) == len(heats) {
		onEgret = mark + threeDigits(math.Exp(ahead/raced)) + "×"
	}
	b.tableRow(title, fmt.Sprint(len(heats)), threeDigits(math.Exp(ratio/float64(len(heats))))+"×", slowest.wallText(), percent(widest), onEgret)
}
