package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A race is a table of eca beside one peer. Rows are printed as they finish, as a whole race can take hours.
type race struct {
	*bench
	flags    peerFlags
	peerName string
	heats    []heat
	reused   bool
	faults   []error // these do not stop the race, but make it fail at the end
}

// A heat is one case solved to one gap by both programs.
type heat struct {
	name       string
	gap        float64
	ours, peer outcome
}

// An entry is a case as the two programs are given it.
type entry struct {
	job  peerJob
	path string // what eca reads
	// What is known of the optimum of each program's model.
	ours, peer bracket
	// sameModel makes each answer a check on the other.
	sameModel bool
}

func (b *bench) newRace(peerName string, flags peerFlags) *race {
	b.tableHeader("Case", "Gap", "eca", peerName, "Speed-up", "Memory of eca", "Memory of "+peerName, "Share", "Cost by eca", "Cost by "+peerName)
	return &race{bench: b, flags: flags, peerName: peerName}
}

// run adds a heat for each of the entry's gaps.
func (r *race) run(e entry) {
	record, reused, err := r.runPeer(e.job, r.flags)
	if r.failed(e.job.name, r.peerName, err) {
		return
	}
	r.reused = r.reused || reused
	for _, gap := range e.job.gaps {
		h := heat{name: e.job.name, gap: gap, peer: record.outcome(gap, r.flags.Cap)}
		if h.ours, err = r.solve(e.path, gap, r.flags.Cap, r.flags.Runs); r.failed(h.name, "eca", err) {
			continue
		}
		r.failed(h.name, "eca", e.ours.check(h.ours))
		r.failed(h.name, r.peerName, e.peer.check(h.peer))
		if e.sameModel {
			r.failed(h.name, "eca against "+r.peerName, h.agrees())
		}
		r.add(h)
	}
}

func (r *race) add(h heat) {
	r.heats = append(r.heats, h)
	r.tableRow(h.name, percent(h.gap), h.ours.wallText(), h.peer.wallText(), h.speedupText(), h.ours.memoryText(), h.peer.memoryText(),
		memoryShare(h.ours.measurement, h.peer.measurement), h.ours.costText(), h.peer.costText())
}

// agrees returns an error if two answers for one model contradict each other.
func (h heat) agrees() error {
	if h.peer.capped {
		return nil
	}
	return bracket{h.peer.bound, h.peer.cost}.check(h.ours)
}

func (r *race) failed(name, program string, err error) bool {
	if err != nil && r.ctx.Err() == nil {
		r.faults = append(r.faults, fmt.Errorf("%s, %s: %w", name, program, err))
	}
	return err != nil
}

func (h heat) speedup() float64 { return h.peer.wall.Seconds() / h.ours.wall.Seconds() }

func (h heat) speedupText() string {
	if h.ours.capped {
		return "eca was capped"
	}
	return speedup(h.ours.measurement, h.peer.measurement)
}

// finish prints the means, draws the plot, and returns the faults.
func (r *race) finish() error {
	if r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	fmt.Fprintln(r.out)
	r.tableHeader("Gap", "Cases", "Speed-up, geometric mean", "Least speed-up", "Largest share of memory")
	var gaps []float64
	for _, h := range r.heats {
		if !slices.Contains(gaps, h.gap) {
			gaps = append(gaps, h.gap)
			r.summarise(h.gap)
		}
	}
	if r.reused {
		fmt.Fprintf(r.out, "\nSome results of %s are from an earlier run.\n", r.peerName)
	}
	if r.flags.Plot != "" && len(r.heats) > 0 {
		r.faults = append(r.faults, drawTimes(r.flags.Plot, r.peerName, r.heats))
	}
	return errors.Join(r.faults...)
}

func (r *race) summarise(gap float64) {
	heats := slices.DeleteFunc(slices.Clone(r.heats), func(h heat) bool { return h.gap != gap })
	logSum, slowest, largest, mark := 0.0, heats[0], heats[0], ""
	share := func(h heat) float64 { return float64(h.ours.peakBytes) / float64(h.peer.peakBytes) }
	for _, h := range heats {
		logSum += math.Log(h.speedup())
		if h.speedup() < slowest.speedup() {
			slowest = h
		}
		if share(h) > share(largest) {
			largest = h
		}
		if h.peer.capped {
			mark = "> "
		}
	}
	mean := mark + threeDigits(math.Exp(logSum/float64(len(heats)))) + "×"
	if capped := len(slices.DeleteFunc(slices.Clone(heats), func(h heat) bool { return !h.ours.capped })); capped > 0 {
		mean = fmt.Sprintf("%s×, counting eca at the cap in %d", threeDigits(math.Exp(logSum/float64(len(heats)))), capped)
	}
	r.tableRow(percent(gap), fmt.Sprint(len(heats)), mean, slowest.speedupText(), memoryShare(largest.ours.measurement, largest.peer.measurement))
}

// choose returns the names that contain one of the parts, or the usual ones if there are no parts.
func choose(names, parts []string, usual ...string) ([]string, error) {
	if len(parts) == 0 {
		parts = usual
	}
	var chosen []string
	for _, part := range parts {
		matches := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.Contains(name, part) })
		if len(matches) == 0 {
			return nil, fmt.Errorf("no case has %q in its name; choose from %s", part, strings.Join(names, ", "))
		}
		for _, name := range matches {
			if !slices.Contains(chosen, name) {
				chosen = append(chosen, name)
			}
		}
	}
	return chosen, nil
}

// caseName drops the extensions of a JSON file.
func caseName(path string) string {
	return strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".json")
}
