package commitment

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

const on, off = referencemodel.On, referencemodel.Off

func parseText(text string) (*File, error) {
	return parse(&textfile.File{Name: "uc.dat", Text: text}, []string{"GenCo1", "7"}, 2)
}

func TestLayouts(t *testing.T) {
	for name, text := range map[string]string{
		"AMES":          "GenCo1\n\t1\n\t0\n7\n\t0\n\t0\n",
		"psst scuc":     "7       \n 0 \n 0 \nGenCo1  \n 1 \n 0 \n",
		"xfertoames":    "GenCo1  \n 1   0.00   0.00\n 0   0.00   0.00\n7       \n 0   0.00   0.00\n 0   0.00   0.00\n",
		"typed by hand": "# ours\nGenCo1\n1\n0\n\n7\n0\n0",
	} {
		file, err := parseText(text)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if diff := cmp.Diff(Schedule{{on, off}, {off, off}}, file.Schedule); diff != "" || len(file.Warnings) > 0 {
			t.Errorf("%s: warnings %v, and (-want +got)\n%s", name, file.Warnings, diff)
		}
	}
}

func TestFaultsAndWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "error: uc.dat: expected each unit's name",
		"1\n0\n":                           "error: uc.dat:1:1: expected the name of a unit, found 1",
		"GenCo1\n1\n 2\n":                  "error: uc.dat:3:2: the commitment of GenCo1 in period 2 is 2; it must be 0 or 1",
		"GenCo1\n1\n1\n7\n1\n":             "error: uc.dat:4:1: the commitment of 7 ends at period 1, but that of GenCo1 runs to period 2",
		"Genco1\n1\n1\n":                   `error: uc.dat:1:1: the data has no unit "Genco1", nor any other`,
		"GenCo1\n1\n1\n":                   "uc.dat: 7 is left out",
		"GenCo1\n1\n7\n1\n":                "uc.dat: the commitment covers 1 of 2 periods",
		"GenCo1\n1\n1\n7\n1\n1\nX\n1\n1\n": `uc.dat:7:1: the data has no unit "X"`,
	} {
		var got string
		if file, err := parseText(text); err != nil {
			got = "error: " + err.Error()
		} else {
			got = strings.Join(file.Warnings, "\n")
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestImposeCutsLongOrdersAndFreesTheRest(t *testing.T) {
	unit := referencemodel.Unit{MinUp: 5, MinDown: 5, Initial: referencemodel.InitialState{Hold: 2}}
	system := &referencemodel.System{Periods: 2, Units: []referencemodel.Unit{unit, unit}}
	Schedule{{on, off, on}, {on}}.Impose(system)
	want := []referencemodel.Unit{
		{Commitment: []referencemodel.Commitment{on, off}},
		{Commitment: []referencemodel.Commitment{on, referencemodel.Free}},
	}
	if diff := cmp.Diff(want, system.Units); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("GenCo1\n\t1\n\t0\n7\n\t0\n\t0\n")
	f.Fuzz(func(t *testing.T, text string) {
		if file, err := parseText(text); err == nil && len(file.Schedule) != 2 {
			t.Errorf("a schedule of %d units, want 2", len(file.Schedule))
		}
	})
}
