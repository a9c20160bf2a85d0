package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

type familiesBenchmark struct {
	Library string        `arg:"" type:"existingdir" help:"A checkout of PGLib-UC."`
	Only    []string      `default:"rts_gmlc,ca,ferc" placeholder:"FAMILY" help:"The folders to solve."`
	Flags   string        `placeholder:"WORDS" help:"Flags for eca solve, such as --flags='--gap 0.001'."`
	Beside  string        `type:"existingfile" placeholder:"FILE" help:"Another build of eca to time on the same cases."`
	Cap     time.Duration `default:"600s" help:"Longest time for one run."`
}

func (familiesBenchmark) Help() string {
	return `Each case is solved once, at default settings unless --flags gives others. Its answer is checked against the known
bounds where there are any, and against the other build's.`
}

// A sitting is one case solved by this build, and perhaps by another.
type sitting struct{ ours, other outcome }

func (f familiesBenchmark) Run(b *bench) error {
	var expected struct{ Cases map[string]knownAnswer }
	_ = decodeJSON(filepath.Join(b.cases, "pglib-uc", "expected.json"), &expected) // without it there are no known bounds
	var faults []error
	sittings := map[string][]sitting{}
	b.tableHeader("Case", "Time", "Memory", "Cost", "Bound", "Gap", "Time of the other build")
	for _, family := range f.Only {
		paths, err := filepath.Glob(filepath.Join(f.Library, family, "*.json"))
		if err != nil || len(paths) == 0 {
			return fmt.Errorf("%s has no cases in a folder %s", f.Library, family)
		}
		for _, path := range paths {
			name := family + "/" + filepath.Base(path)
			s, err := f.sit(b, path)
			if err != nil {
				return err
			}
			if err := errors.Join(expected.Cases[name+".gz"].bracket().check(s.ours), heat{ours: s.ours, peer: s.other}.agrees()); err != nil {
				faults = append(faults, fmt.Errorf("%s: %w", name, err))
			}
			sittings[family] = append(sittings[family], s)
			b.tableRow(caseName(name), s.ours.wallText(), s.ours.memoryText(), s.ours.costText(), fmt.Sprintf("%.2f", s.ours.bound),
				s.ours.gapText(), f.ifBeside(s.other.wallText()))
		}
	}
	fmt.Fprintln(b.out)
	b.tableHeader("Family", "Cases", "Median", "Geometric mean", "Slowest", "Widest gap", "Most memory", "Speed-up on the other build")
	for _, family := range f.Only {
		f.summarise(b, family, sittings[family])
	}
	return errors.Join(faults...)
}

func (f familiesBenchmark) sit(b *bench, path string) (s sitting, err error) {
	s.other.capped = true // which is to say that it has no answer
	if s.ours, err = b.solveWith(b.eca, path, strings.Fields(f.Flags), f.Cap, 1); err == nil && f.Beside != "" {
		s.other, err = b.solveWith(f.Beside, path, strings.Fields(f.Flags), f.Cap, 1)
	}
	return s, err
}

func (f familiesBenchmark) ifBeside(text string) string {
	if f.Beside == "" {
		return ""
	}
	return text
}

func (f familiesBenchmark) summarise(b *bench, family string, sittings []sitting) {
	slices.SortFunc(sittings, func(a, b sitting) int { return int(a.ours.wall - b.ours.wall) })
	count, widest, largest := len(sittings), sittings[0].ours, sittings[0].ours
	ours, other, anyCapped := 0.0, 0.0, false
	for _, s := range sittings {
		ours, other = ours+math.Log(s.ours.wall.Seconds())/float64(count), other+math.Log(s.other.wall.Seconds())/float64(count)
		if s.ours.capped || !widest.capped && s.ours.gap > widest.gap {
			widest = s.ours
		}
		if anyCapped = anyCapped || s.other.capped; s.ours.peakBytes > largest.peakBytes {
			largest = s.ours
		}
	}
	mean := measurement{wall: duration(math.Exp(ours))}
	median := (sittings[count/2].ours.wall + sittings[(count-1)/2].ours.wall) / 2
	b.tableRow(family, fmt.Sprint(count), seconds(median), mean.wallText(), sittings[count-1].ours.wallText(), widest.gapText(), largest.memoryText(),
		f.ifBeside(speedup(mean, measurement{wall: duration(math.Exp(other)), capped: anyCapped})))
}
