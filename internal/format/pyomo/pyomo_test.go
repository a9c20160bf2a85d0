package pyomo

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
)

func TestCheckModelFile(t *testing.T) {
	whole := "model = AbstractModel()\nmodel.UnitOn = Var()\n"
	for row := range strings.FieldsSeq(modelRows) {
		whole += "model." + row + " = Constraint(rule=r)\n"
	}
	for code, want := range map[string]string{
		"# only a name\n": "",
		whole:             "",
		whole + "# model.Cap = Constraint()\n\"\"\"\nmodel.Old = Constraint()\n\"\"\"": "",
		whole + "model.CarbonCap = pyo.Constraint(rule=r)":                             ":39:7: this model adds CarbonCap",
		strings.Replace(whole, "model.FixFirst", "#model.FixFirst", 1):                 "lacks FixFirstAngle",
		"m = ConcreteModel()  # UnitOn":                                                ":1:5: this is another model",
	} {
		path := filepath.Join(t.TempDir(), "model.py")
		if err := os.WriteFile(path, []byte(code), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := CheckModelFile(path); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNamesStayTextInBothFormats(t *testing.T) {
	const key = `UnitOn[a: "b" #c\,1]`
	results := Results{[]field{{key: "Solution", list: [][]field{{table("Variable", "Value", []entry{{key, "1"}})}}}}}
	var asYAML, asJSON bytes.Buffer
	if results.WriteYAML(&asYAML) != nil || results.WriteJSON(&asJSON) != nil {
		t.Fatal("cannot write")
	}
	for _, text := range []bytes.Buffer{asYAML, asJSON} {
		var got map[string][]map[string]map[string]map[string]float64
		if err := yaml.Unmarshal(text.Bytes(), &got); err != nil || got["Solution"][0]["Variable"][key]["Value"] != 1 {
			t.Errorf("%v in\n%s", err, &text)
		}
	}
}
