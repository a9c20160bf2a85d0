package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// An outcome is what it took a program to prove a gap, and its answer. A capped run has no answer.
type outcome struct {
	measurement
	cost, bound    float64
	gap, penalties float64 // of eca only
	optimal        bool
}

// solve times eca to a gap. The time includes reading, pricing, verifying and writing the whole result.
func (b *bench) solve(path string, gap float64, limit time.Duration, runs int) (outcome, error) {
	o, err := b.solveWith(b.eca, path, []string{"--gap", fmt.Sprint(gap)}, limit, runs)
	if err == nil && !o.capped && (!o.optimal || o.gap > gap+solverTolerance) {
		err = fmt.Errorf("%s: eca ended with a gap of %g, where %g was asked for", path, o.gap, gap)
	}
	return o, err
}

func (b *bench) solveWith(eca, path string, flags []string, limit time.Duration, runs int) (outcome, error) {
	result := filepath.Join(b.scratch, "result.json")
	fmt.Fprintln(os.Stderr, "eca:", path, strings.Join(flags, " "))
	m, err := b.median(process{words: append([]string{eca, "solve", path, "--json", result}, flags...), cap: limit}, runs)
	if err != nil || m.capped {
		return outcome{measurement: m}, err
	}
	head, err := readHead(result)
	c := head.costs
	return outcome{m, head.objective, head.bound, head.gap, c.Shortage + c.Surplus + c.Reserve + c.Overflow, head.status == "optimal"}, err
}

// solverTolerance is the relative error that is allowed in a cost or bound.
const solverTolerance = 1e-6

type resultHead struct {
	status                string
	objective, bound, gap float64
	costs                 struct {
		Shortage float64 `json:"shortage_penalty"`
		Surplus  float64 `json:"surplus_penalty"`
		Reserve  float64 `json:"reserve_penalty"`
		Overflow float64 `json:"overflow_penalty"`
	}
}

// readHead stops at the values that it needs: holding a whole result would raise the peak memory of later runs.
func readHead(path string) (head resultHead, err error) {
	file, err := os.Open(path)
	if err != nil {
		return head, err
	}
	defer file.Close()
	decoder := json.NewDecoder(file)
	_, err = decoder.Token()
	for missing := 5; missing > 0 && err == nil; missing-- {
		var key json.Token
		switch key, err = decoder.Token(); {
		case err != nil:
		case key == "status":
			err = decoder.Decode(&head.status)
		case key == "objective":
			err = decoder.Decode(&head.objective)
		case key == "bound":
			err = decoder.Decode(&head.bound)
		case key == "gap":
			err = decoder.Decode(&head.gap)
		case key == "costs":
			err = decoder.Decode(&head.costs)
		default:
			missing++
			err = decoder.Decode(new(json.RawMessage))
		}
	}
	if err != nil {
		return head, fmt.Errorf("reading eca's result: %w", err)
	}
	return head, nil
}

func (o outcome) costText() string {
	if o.capped {
		return "none"
	}
	return strconv.FormatFloat(o.cost, 'f', 2, 64)
}

func (o outcome) gapText() string {
	if o.capped {
		return "none"
	}
	return fmt.Sprintf("%.3f%%", 100*max(0, o.cost-o.bound)/max(1, math.Abs(o.cost)))
}

func percent(gap float64) string { return fmt.Sprintf("%.4g%%", 100*gap) }

// A bracket holds the optimum.
type bracket struct{ lower, upper float64 }

func anywhere() bracket { return bracket{math.Inf(-1), math.Inf(1)} }

// check returns an error if the answer puts the optimum outside the bracket.
func (k bracket) check(o outcome) error {
	slack := solverTolerance * max(1, math.Abs(o.cost))
	switch {
	case o.capped:
	case o.cost < k.lower-slack:
		return fmt.Errorf("the cost, %.2f, is below the known bound of %.2f", o.cost, k.lower)
	case o.bound > k.upper+slack:
		return fmt.Errorf("the bound, %.2f, is above the known cost of %.2f", o.bound, k.upper)
	}
	return nil
}
