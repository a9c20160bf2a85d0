package compat_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

const frozenStudy = `version: 1
title: A study that every later release must finish
case: v4.dat
days: 2
report_days: [2]
compare_dispatch: true
plot: saving_percent
scenarios: {anticipated: 2, realised: [2]}
sweep:
  reserve: {from: 0, to: 400, step: 200}
baseline: {commitment: stochastic, reserve: 0}
look_ahead: 0
segments: 2
load_scale: 1
model: documented
gap: 0
`

const frozenStudyRuns = 4

// freezeStudy leaves a study with its data, one folder in which it has ended, and one in which half its runs have.
func freezeStudy(t *testing.T, dir string) {
	copyFolder(t, filepath.Join(ownCases, "market"), dir)
	writeText(t, filepath.Join(dir, "sweep.yaml"), frozenStudy)
	commandOf("eca study sweep.yaml --out finished", dir).run(t)
	copyFolder(t, filepath.Join(dir, "finished"), filepath.Join(dir, "half-finished"))
	remove := func(patterns ...string) {
		for _, pattern := range patterns {
			paths, _ := filepath.Glob(filepath.Join(dir, pattern))
			for _, path := range paths {
				if err := os.Remove(path); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	// A task of a cluster needs only study.json, and leaves its record and its solves.
	remove("v5.dat", "half-finished/runs/*", "half-finished/*.csv", "half-finished/*.svg")
	for task := range frozenStudyRuns / 2 {
		commandOf(fmt.Sprint("eca study sweep.yaml --out half-finished --task ", task+1), dir).run(t)
	}
}

func TestReleasedStudiesOpenAndFinish(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		frozen := filepath.Join(release, "study")
		for folder, before := range map[string]int{"new": 0, "half-finished": frozenStudyRuns / 2, "finished": frozenStudyRuns} {
			t.Run(folder, func(t *testing.T) {
				dir := scratchCopy(t, frozen)
				o := commandOf("eca study sweep.yaml --out "+folder, dir).run(t)
				if want := fmt.Sprintf("runs: %d, of which %d from before", frozenStudyRuns, before); o.Code != 0 || !strings.Contains(o.Stdout, want) {
					t.Fatalf("got %+v, want %q", o, want)
				}
				released, today := filepath.Join(frozen, "finished"), filepath.Join(dir, folder)
				checkLayouts(t, released, today)
				for _, table := range []string{"table.csv", "runs.csv"} {
					checkReleasedCells(t, table, readText(t, released, table), readText(t, today, table))
				}
			})
		}
	})
}

// checkReleasedCells wants the same rows, with the same values in the columns that the release had.
func checkReleasedCells(t *testing.T, name, released, today string) {
	t.Helper()
	wantRows, gotRows := strings.Split(released, "\n"), strings.Split(today, "\n")
	if len(gotRows) != len(wantRows) {
		t.Fatalf("%s has %d rows, and had %d", name, len(gotRows), len(wantRows))
	}
	for row := range wantRows {
		got := strings.Split(gotRows[row], ",")
		for column, want := range strings.Split(wantRows[row], ",") {
			if column >= len(got) || !sameCell(got[column], want) {
				t.Fatalf("%s, line %d, column %d: the line is %s, and was %s", name, row+1, column+1, gotRows[row], wantRows[row])
			}
		}
	}
}

func sameCell(got, want string) bool {
	x, gotErr := strconv.ParseFloat(got, 64)
	y, wantErr := strconv.ParseFloat(want, 64)
	return got == want || gotErr == nil && wantErr == nil && within(x, y, 1e-6)
}
