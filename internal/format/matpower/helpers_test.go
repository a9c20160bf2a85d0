package matpower

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// sample has unsorted buses, a shunt, a transformer that shifts, an isolated bus, and rows out of service.
const sample = `function mpc = sample
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
30 1 90 20 10 5 1 1 0 230 1 1.1 0.9;
7 3 30 0 0 0 1 1 18 230 1 1.1 0.9;
9 4 50 0 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
7 50 0 Inf -Inf 1.02 100 1 200 20;
30 0 0 10 -10 1 100 0 80 0;
30 0 0 0 -5 1 100 1 0 -40;
9 0 0 10 -10 1 100 1 80 0;
];
mpc.branch = [
7 30 0.01 0.1 0.02 150 0 170 0 0 1 -360 360;
7 30 0 0.2 0 0 0 0 1.25 9 1 0 18;
7 30 0 0 0 0 0 0 0 0 0 0 0;
7 9 0 0.1 0 0 0 0 0 0 1 0 0;
];
mpc.gencost = [
2 500 70 3 0.5 10 100 0 0 0;
2 0 0 2 30 5 0 0 0 0;
1 0 0 3 -30 -1400 -10 -600 0 0;
2 0 0 2 1 0 0 0 0 0;
];
mpc.bus_name = {'Town''s; 100%'; 'Plant'; 'Ruin'};
`

// edit replaces pairs of old and new text in the sample.
func edit(t testing.TB, pairs ...string) string {
	t.Helper()
	text := sample
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			t.Fatalf("the sample has no %q", pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return text
}

func parse(text string) (*Tables, error) {
	file, err := textfile.Decode("a.m", []byte(text))
	if err != nil {
		return nil, err
	}
	return Parse(file)
}

func mustParse(t testing.TB, text string) *Tables {
	t.Helper()
	tables, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

func mustBuild(t testing.TB, text string, options Options) *referencemodel.Case {
	t.Helper()
	c, err := mustParse(t, text).Case(options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func expect[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	options := cmp.Options{cmpopts.EquateApprox(1e-12, 1e-12), cmpopts.EquateNaNs(), cmpopts.EquateEmpty(), cmpopts.IgnoreTypes(textfile.Pos{})}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(Tables{}), options); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func expectError(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got the error %v\nwant %s", err, want)
	}
}
