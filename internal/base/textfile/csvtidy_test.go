package textfile

import (
	"fmt"
	"strings"
	"testing"
)

func TestWhatSpreadsheetsAddToATable(t *testing.T) {
	for text, want := range map[string]string{
		",name,,cost\n,a,,9\n":        "name cost a 9",
		"Costs,,\n,name,cost\n,a,9\n": "name cost a 9",
		"name,cost\n-,$/MWh\na,9\n":   "name cost a 9 | t.csv:2:1: this row of units is skipped",
		"cost\n[MW]\n9\n":             "cost 9 | t.csv:2:1: this row of units",
		"name,cost\nSteam,MW\na,9\n":  "name cost Steam MW a 9",
		"name;cost\na;9.000\nb;750\n": "name cost a 9.000 b 750 | t.csv:2:3: 9.000 is read as 9, but nothing",
		"name;cost\na;9.000\nb;0.5\n": "name cost a 9.000 b 0.5",
		"name,cost\na,9.000\n":        "name cost a 9.000",
	} {
		file, _ := Decode("t.csv", []byte(text))
		table, err := file.CSV()
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		var words []string
		for _, row := range append([][]Field{table.Header}, table.Rows...) {
			for _, cell := range row {
				words = append(words, cell.Text)
			}
		}
		for _, warning := range table.Warnings {
			words = append(words, "|", fmt.Sprint(warning))
		}
		if got := strings.Join(words, " "); got != want && (!strings.Contains(want, "|") || !strings.HasPrefix(got, want)) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
