package eightzone

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/eca-solver/eca/testcases"
)

func TestFleetHasTheSizeOfTheThesis(t *testing.T) {
	units, total := Units(), 0.0
	for _, u := range units {
		total += u.Max
		if u.Fuel != "nuclear" && u.Max > 650 {
			t.Errorf("%s has %g MW, beyond Table 1.2", u.Name, u.Max)
		}
	}
	if len(units) != 76 || total != 23100 {
		t.Errorf("%d units with %g MW, want 76 with 23100", len(units), total)
	}
}

func TestDayIsUpToDate(t *testing.T) {
	var made strings.Builder
	if err := WriteDay(&made); err != nil {
		t.Fatal(err)
	}
	if stored, err := fs.ReadFile(testcases.Files(), "eight-zone/day.dat"); err != nil || string(stored) != made.String() {
		t.Errorf("eight-zone/day.dat is not what go generate ./testcases makes (%v)", err)
	}
}

func TestTablesAreUpToDate(t *testing.T) {
	for _, table := range Tables() {
		var made strings.Builder
		if err := table.Write(&made); err != nil {
			t.Fatal(err)
		}
		if stored, err := fs.ReadFile(testcases.Files(), "eight-zone/data/"+table.Path); err != nil || string(stored) != made.String() {
			t.Errorf("eight-zone/data/%s is not what go generate ./testcases makes (%v)", table.Path, err)
		}
	}
}
