package compat_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/format/datjson"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// TestDatFilesLoadAsInPyomo compares what we print for public data files with what Pyomo 6.10.1 loads from them.
func TestDatFilesLoadAsInPyomo(t *testing.T) {
	sharedcases.Require(t)
	for _, folder := range []string{"dat-syntax", "prescient-dat"} {
		t.Run(folder, func(t *testing.T) {
			t.Chdir(sharedcases.Path(t, folder))
			records, _ := filepath.Glob("*.json")
			if len(records) == 0 {
				t.Fatal("found no cases")
			}
			for _, record := range records {
				name := strings.TrimSuffix(record, ".json")
				t.Run(name, func(t *testing.T) { checkDatCase(t, name) })
			}
		})
	}
}

func checkDatCase(t *testing.T, name string) {
	recorded, err := os.ReadFile(name + ".json")
	if err != nil {
		t.Fatal(err)
	}
	want := decodeDatRecord(t, recorded)
	declared := name + ".json"
	if want.Declared == nil {
		declared = ""
	}
	data, err := datjson.Load(name+".dat", declared)
	// Pyomo loads 24.8*3600.0 as the text "24.8".
	if want.Error != nil || name == "data15" {
		if err == nil || !strings.HasPrefix(err.Error(), name+".dat:") {
			t.Fatalf("got %v, want an error with a position", err)
		}
		if want.Error != nil && want.Error.Line > 0 && !strings.Contains(err.Error(), fmt.Sprintf(".dat:%d:", want.Error.Line)) {
			t.Errorf("got %v, want an error on line %d", err, want.Error.Line)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	var printed bytes.Buffer
	if err := datjson.Write(&printed, data); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want.facts(), decodeDatRecord(t, printed.Bytes()).facts()); diff != "" {
		t.Errorf("-Pyomo +ours:\n%s", diff)
	}
}

// A datRecord keeps values as JSON text, in which 1 and 1.0 differ.
type datRecord struct {
	Declared   json.RawMessage
	Error      *struct{ Line int }
	Data       datLayer
	Defaults   map[string]json.RawMessage
	Namespaces map[string]datLayer
}

type datLayer struct {
	Sets, Params map[string][][2]json.RawMessage
}

func decodeDatRecord(t *testing.T, content []byte) datRecord {
	t.Helper()
	var compact bytes.Buffer
	var record datRecord
	if err := json.Compact(&compact, content); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(compact.Bytes(), &record); err != nil {
		t.Fatal(err)
	}
	return record
}

// facts flattens a record, since the order of entries has no meaning. That of members has.
func (r datRecord) facts() map[string]string {
	facts := map[string]string{}
	add := func(prefix string, entries map[string][][2]json.RawMessage) {
		for name, list := range entries {
			facts[prefix+name] = fmt.Sprint(len(list), " entries")
			for _, entry := range list {
				facts[prefix+name+string(entry[0])] = string(entry[1])
			}
		}
	}
	add("set ", r.Data.Sets)
	add("param ", r.Data.Params)
	for name, layer := range r.Namespaces {
		add(name+" set ", layer.Sets)
		add(name+" param ", layer.Params)
	}
	for name, value := range r.Defaults {
		facts["default "+name] = string(value)
	}
	return facts
}
