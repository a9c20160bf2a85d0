package compat_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// writingCalls run among the examples, and write to the folder out. What they print goes to out/stdout.json if they end
// in ">".
var writingCalls = map[string]string{
	"solve":       "eca solve ames-v5/day.dat --model legacy --json out/result.json --csv out",
	"storage":     "eca solve reference-model/storage.dat --json out/result.json --csv out",
	"zones":       "eca solve reference-model/wind-and-zones.dat --json out/result.json --csv out",
	"two-stage":   "eca solve two-stage/ScenarioStructure.dat --json out/result.json --csv out",
	"ac-check":    "eca solve three-bus/three_bus.m --ac-check --json out/result.json --csv out",
	"outages":     "eca solve unitcommitment-jl/calm.json --json out/result.json --csv out --ucjl-solution out/solution.json",
	"infeasible":  "eca solve diagnosing/infeasible.dat --json out/result.json",
	"compare":     "eca compare ames-v5/real-time.dat --uc ames-v5/real-time.uc --json out/findings.json",
	"dat":         "eca dat two-stage/Root.dat >",
	"rtsced":      "eca rtsced rtsced-generic --case generic --json out/result.json --csv out",
	"rtsced-real": "eca rtsced rtsced-real --case real --json out/result.json --csv out",
	"simulate":    "eca simulate market/v4.dat --days 2 --out out",
}

// writtenBy makes one of writingCalls, and returns the folder with its files.
func writtenBy(t *testing.T, line string) string {
	dir := scratchCopy(t, ownCases)
	out := filepath.Join(dir, "out")
	if err := os.Mkdir(out, 0o777); err != nil {
		t.Fatal(err)
	}
	line, printed := strings.CutSuffix(line, ">")
	o := commandOf(line, dir).run(t)
	if infeasible := 3; o.Code != 0 && o.Code != infeasible {
		t.Fatalf("%s: %+v", line, o)
	}
	if printed {
		writeText(t, filepath.Join(out, "stdout.json"), o.Stdout)
	}
	return out
}

func TestReleasedKeysAndColumnsAreKept(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		calls, err := os.ReadDir(filepath.Join(release, "outputs"))
		if err != nil {
			t.Fatal(err)
		}
		for _, call := range calls {
			t.Run(call.Name(), func(t *testing.T) {
				checkLayouts(t, filepath.Join(release, "outputs", call.Name()), writtenBy(t, writingCalls[call.Name()]))
			})
		}
	})
}

// checkLayouts wants each file of a release's folder in today's, with its keys or columns. Values may be corrected.
func checkLayouts(t *testing.T, released, today string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(released), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if err := keepsLayout(filepath.Ext(name), readText(t, released, name), readText(t, today, name)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// keepsLayout allows new columns after the last, and new keys anywhere.
func keepsLayout(extension, released, today string) error {
	switch extension {
	case ".csv":
		want, _, _ := strings.Cut(released, "\n")
		got, _, _ := strings.Cut(today, "\n")
		if !strings.HasPrefix(got+",", want+",") {
			return fmt.Errorf("the columns are %s, and were %s", got, want)
		}
	case ".json":
		var want, got jsonOutline
		if err := errors.Join(want.read(released), got.read(today)); err != nil {
			return err
		}
		for _, place := range want {
			at := slices.Index(got, place)
			if at < 0 {
				return fmt.Errorf("%s is gone or has moved", place)
			}
			got = got[at+1:]
		}
	}
	return nil
}

// A jsonOutline has the paths in a document and the kinds of their values, once each, in order.
type jsonOutline []string

func (o *jsonOutline) read(text string) error {
	return o.walk(json.NewDecoder(strings.NewReader(text)), "$")
}

func (o *jsonOutline) note(place string) {
	if !slices.Contains(*o, place) {
		*o = append(*o, place)
	}
}

func (o *jsonOutline) walk(d *json.Decoder, path string) error {
	value, err := d.Token()
	if o.note(path); err != nil || value == nil {
		return err
	}
	bracket, nested := value.(json.Delim)
	if !nested {
		o.note(fmt.Sprintf("%s as %T", path, value))
		return nil
	}
	o.note(path + " as " + bracket.String())
	for d.More() {
		step := "[]"
		if bracket == '{' {
			key, err := d.Token()
			if err != nil {
				return err
			}
			step = fmt.Sprint(".", key)
		}
		if err := o.walk(d, path+step); err != nil {
			return err
		}
	}
	_, err = d.Token()
	return err
}

func TestOnlyAdditionsKeepALayout(t *testing.T) {
	released := map[string]string{".csv": "unit,power\nA,1\n", ".json": `{"cost": 1, "units": [{"on": true, "power": 2}]}`}
	for _, c := range []struct {
		extension, today string
		kept             bool
	}{
		{".csv", "unit,power,price\nA,2,3\n", true},
		{".csv", "unit,power_mw\n", false},
		{".csv", "power,unit\n", false},
		{".csv", "unit,price,power\n", false},
		{".csv", "unit\n", false},
		{".json", `{"eca": "2", "cost": 5, "units": [{"on": false, "power": 0, "price": 1}]}`, true},
		{".json", `{"cost": 1, "units": [{"on": true, "output": 2}]}`, false},
		{".json", `{"cost": 1, "units": [{"power": 2, "on": true}]}`, false},
		{".json", `{"cost": "1", "units": [{"on": true, "power": 2}]}`, false},
		{".json", `{"units": [{"on": true, "power": 2}]}`, false},
	} {
		if err := keepsLayout(c.extension, released[c.extension], c.today); (err == nil) != c.kept {
			t.Errorf("%s: got %v, want kept = %t", c.today, err, c.kept)
		}
	}
}
