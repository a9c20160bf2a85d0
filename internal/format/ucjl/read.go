// Package ucjl reads and writes the JSON of UnitCommitment.jl, versions 0.2 to 0.4, and writes its solution layout.
// The meaning of a file is that of the package's default formulation.
package ucjl

import (
	"math"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// The package's defaults.
const (
	defaultBalancePenalty = 1000
	defaultFlowPenalty    = 5000
	defaultRamp           = 1e6
	// unlimitedFlow is its default for a line's limits, and stands for none.
	unlimitedFlow = 1e8
)

const minutesPerHour = 60

// A version is the second number of a release: 3 for 0.3.
type version int

const (
	// unversioned files are older than 0.3, or written by hand.
	unversioned version = -1
	// namedReserves is the version that replaced the one spinning reserve by named products.
	namedReserves version = 3
	newestVersion version = 4
)

// A reader turns one file into one scenario.
type reader struct {
	file   *textfile.File
	doc    *jsonfile.Document
	system *rm.System

	version        version
	stepsPerHour   int
	balancePenalty rm.Series
	name           string
	weight         float64

	buses, lines, reserves map[string]int
	flexiramps             map[string]int   // the upward product of each, which the downward one follows
	singleReserve          bool             // the file has the one reserve of version 0.2
	generators             jsonfile.Value   // the section
	units                  []jsonfile.Value // by index in system.Units
	curvePoints            int
}

// Recognise reports whether a file has the format's marks.
func Recognise(file *textfile.File) bool {
	return jsonfile.Mentions(file, "Parameters", "Buses", "Generators")
}

func readFile(file *textfile.File) (*reader, error) {
	doc, err := jsonfile.Parse(file)
	if err != nil {
		return nil, err
	}
	r := &reader{file: file, doc: doc, system: &rm.System{RampRule: rm.RampWithReserve}}
	root := doc.Root().Object()
	if r.parameters(root.Need("Parameters").Object()); doc.Failed() {
		return nil, doc.Err()
	}
	if r.readBuses(root.Need("Buses")); len(r.buses) == 0 {
		return nil, doc.Err()
	}
	r.readReserves(root.Get("Reserves"))
	r.readGenerators(root.Need("Generators"))
	r.readLines(root.Get("Transmission lines"))
	r.readContingencies(root.Get("Contingencies"))
	r.readLoads(root.Get("Price-sensitive loads"))
	r.readStorage(root.Get("Storage units"))
	refuse(root, "Branches", "Interfaces", "Shunts", "Virtual transactions")
	root.Ignore("SOURCE", "LICENSE")
	root.WarnOfUnread()
	return r, doc.Err()
}

func (r *reader) parameters(o *jsonfile.Object) {
	r.version = jsonfile.Or(o.Get("Version"), readVersion, unversioned)
	if r.horizon(o); r.doc.Failed() {
		return
	}
	r.balancePenalty = r.seriesOr(o.Get("Power balance penalty ($/MW)"), nonNegative, defaultBalancePenalty)
	r.name = jsonfile.Or(o.Get("Scenario name"), jsonfile.Value.Text, "")
	r.weight = jsonfile.Or(o.Get("Scenario weight"), positive, 1)
	o.WarnOfUnread()
}

func readVersion(v jsonfile.Value) version {
	parts := strings.Split(strings.TrimPrefix(strings.Trim(v.Raw(), `"`), "v"), ".")
	if len(parts) >= 2 && parts[0] == "0" {
		if minor, err := strconv.Atoi(parts[1]); err == nil && minor >= 0 && version(minor) <= newestVersion {
			return version(minor)
		}
	}
	v.Expected(`a version up to "0.4"`)
	return newestVersion
}

func (r *reader) horizon(o *jsonfile.Object) {
	step := minutesPerHour
	if given := o.Get("Time step (min)"); given.Given() {
		if step = given.Int(1, minutesPerHour); minutesPerHour%step != 0 {
			given.Expected("a divisor of 60")
			return
		}
	}
	r.stepsPerHour = minutesPerHour / step
	r.system.PeriodHours = float64(step) / minutesPerHour

	var horizon jsonfile.Value
	minutes := 0.0
	for _, key := range []struct {
		name    string
		minutes float64
	}{{"Time horizon (min)", 1}, {"Time (h)", minutesPerHour}, {"Time horizon (h)", minutesPerHour}} {
		switch v := o.Get(key.name); {
		case !v.Given():
		case minutes == 0:
			horizon, minutes = v, positive(v)*key.minutes
		case positive(v)*key.minutes != minutes:
			v.Warnf("this is ignored, as the horizon is also given as %g minutes", minutes)
		}
	}
	periods := minutes / float64(step)
	switch {
	case minutes == 0:
		o.Need("Time horizon (h)")
	case !whole(periods) || math.Round(periods) < 1 || periods > textfile.MaxPeriods:
		horizon.Errorf("this is %g steps of %d minutes; expected a whole number from 1 to %d", periods, step, textfile.MaxPeriods)
	default:
		r.system.Periods = int(math.Round(periods))
	}
}

// refuse reports those of the keys that ask for something.
func refuse(o *jsonfile.Object, keys ...string) {
	for _, key := range keys {
		if v := o.Get(key); !empty(v) {
			v.Errorf("eca does not model this feature; remove it to solve without it")
		}
	}
}

// empty reports whether a value is absent, null, or a list or object with nothing in it.
func empty(v jsonfile.Value) bool {
	return !v.Given() || (v.Kind() == jsonfile.List || v.Kind() == jsonfile.Map) && v.Len() == 0
}

// fits reports whether a section stays within the limits on its members, and on its members times the periods.
func (r *reader) fits(section jsonfile.Value, most, mostOverPeriods int) bool {
	n := section.Len()
	if n > most || n*r.system.Periods > mostOverPeriods {
		section.Errorf("%d entries over %d periods are more than the limit of %d entries or %d entry-periods",
			n, r.system.Periods, most, mostOverPeriods)
		return false
	}
	return true
}
