package changes

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Kind is a family of results that can be compared with each other.
type Kind string

// The kinds.
const (
	Solve      Kind = "a result of eca solve"
	Simulation Kind = "a result of eca simulate"
	AMESV4     Kind = "an output file of AMES V4"
	AMESV5     Kind = "an output file of AMES V5"
)

// knownVersion is that of eca's results.
const knownVersion = 1

// A Result is the values of one finished run.
type Result struct {
	Path      string `json:"path"`
	Kind      Kind   `json:"-"`
	Status    string `json:"status,omitempty"`
	PowerUnit string `json:"power_unit,omitempty"`
	// Note says what is worked out, as the file lacks it.
	Note string `json:"-"`

	periodHours float64
	topics      []Topic
	values      map[Topic]*values
}

type values struct {
	places []Place
	at     map[Place]float64
}

// totalCost names the cost of the whole.
const totalCost = "total"

// add numbers a repeated name, as eca's JSON does.
func (r *Result) add(topic Topic, place Place, value float64) {
	v := r.of(topic)
	for n, name := 2, place.Name; v.has(place); n++ {
		place.Name = fmt.Sprint(name, " #", n)
	}
	v.places, v.at[place] = append(v.places, place), value
}

// addCost adds to a sum.
func (r *Result) addCost(part string, place Place, amount float64) {
	topic := Topic{Cost, part}
	if v := r.of(topic); v.has(place) {
		v.at[place] += amount
	} else {
		r.add(topic, place, amount)
	}
}

// addTotal adds to the cost of the whole, and to that of a day.
func (r *Result) addTotal(market, day string, amount float64) {
	r.addCost(market, Place{Name: totalCost}, amount)
	r.addCost(market, Place{totalCost, day}, amount)
}

func (v *values) has(place Place) bool {
	_, found := v.at[place]
	return found
}

func (r *Result) of(topic Topic) *values {
	if r.values[topic] == nil {
		r.topics, r.values[topic] = append(r.topics, topic), &values{at: map[Place]float64{}}
	}
	return r.values[topic]
}

func (r *Result) unit(quantity Quantity) string {
	switch {
	case quantity == Cost:
		return "$"
	case quantity == Commitment || r.PowerUnit == "":
		return ""
	case quantity != Price:
		return r.PowerUnit
	case r.PowerUnit == "MW":
		return "$/MWh"
	}
	return "$ per " + r.PowerUnit + " and hour"
}

// ErrNoResult is the error of [Read] for what is not a result at all.
var ErrNoResult = errors.New("no result of eca solve or eca simulate, and no output file of AMES")

// Read reads a result of any kind.
func Read(path string) (*Result, error) {
	r := &Result{Path: path, values: map[Topic]*values{}}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return r, r.readFolder(path)
	}
	file, err := textfile.Read(path)
	switch {
	case err != nil:
		return nil, err
	case jsonfile.Mentions(file, "last_day"):
		return r, r.readSimulation(filepath.Dir(path), file)
	case jsonfile.Mentions(file, "kept_defects"):
		return r, r.readJSON(file)
	case strings.HasPrefix(file.Text, "// Output Data File") || strings.Contains(file.Text, "#NodeLMPDataStart"):
		return r, r.readAMES(file)
	}
	return nil, fmt.Errorf("%s is %w", path, ErrNoResult)
}

func (r *Result) readFolder(folder string) error {
	if summary, err := textfile.Read(filepath.Join(folder, "summary.json")); err == nil && jsonfile.Mentions(summary, "last_day") {
		return r.readSimulation(folder, summary)
	}
	if summary, err := textfile.Read(filepath.Join(folder, "summary.csv")); err == nil && strings.Contains(summary.Text, "kept_defects") {
		return r.readTables(folder)
	}
	return fmt.Errorf("%s holds %w", folder, ErrNoResult)
}
