package v4

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
)

// CommitmentFile is where AMES looks for the commitment.
const CommitmentFile = "xfertoames.dat"

var errNoSchedule = errors.New("an infeasible result has no schedule to write")

func unitOrder(system *referencemodel.System) []int {
	return commitment.TextOrder(system.Units, func(u referencemodel.Unit) string { return u.Name })
}

// WriteCommitment writes xfertoames.dat. AMES takes the character after the first space of a line.
func WriteCommitment(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	if result.Status == referencemodel.Infeasible {
		return errNoSchedule
	}
	var text strings.Builder
	for _, g := range unitOrder(system) {
		fmt.Fprintf(&text, "%-8s\n", system.Units[g].Name)
		for _, on := range result.Scenarios[0].Units[g].On {
			fmt.Fprintf(&text, " %d   0.00   0.00\n", commitment.Digit(on))
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// A Layout says whose RTSCED.dat to write. The zero value is psst's.
type Layout struct {
	// SCEDPy asks for that of SCED.py, with the units' values rounded to two decimals and Stamp on the first line.
	SCEDPy bool
	Stamp  time.Time
}

// WriteDispatch writes RTSCED.dat. What would crash AMES's reader goes into comments at the end: see [ReaderLimits].
func (l Layout) WriteDispatch(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	if result.Status == referencemodel.Infeasible {
		return errNoSchedule
	}
	d := dispatchWriter{Layout: l, system: system, dispatch: &result.Scenarios[0]}
	if l.SCEDPy {
		d.text.WriteString(l.Stamp.Format("//TIMESTAMP:2006-01-02 15:04:05.000000\n"))
	}
	d.section("LMP", d.prices)
	d.section("GenCoResults", d.units)
	d.section("VOLTAGE_ANGLES", d.angles)
	d.section("DAILY_BRANCH_LMP", func() {})
	d.section("DAILY_PRICE_SENSITIVE_DEMAND", func() {})
	d.section("HAS_SOLUTION", func() { d.text.WriteString(strings.Repeat("1\t", hoursPerDay) + "\n") })
	_, err := io.WriteString(w, d.text.String()+d.withheld.String())
	return err
}

const (
	hoursPerDay = 24
	// pricedBuses is how many buses AMES can tell apart by the last digit of their numbers.
	pricedBuses = 9
)

// anglesFit reports whether AMES has room for the angles. It puts bus b in slot b, from 0, of one slot for each branch.
func anglesFit(system *referencemodel.System) bool { return len(system.Lines) > len(system.Buses) }

// ReaderLimits says in one line what AMES V4 will get wrong when it reads this system's RTSCED.dat.
func ReaderLimits(system *referencemodel.System) string {
	var limits []string
	if len(system.Buses) > pricedBuses {
		limits = append(limits, "cannot read the prices of bus 10 and above, so they are only in comments and it will show 0")
	}
	switch lines, buses := len(system.Lines), len(system.Buses); {
	case lines == 0:
	case anglesFit(system):
		limits = append(limits, "gives each angle to the next bus, so the branch flows that it shows are wrong")
	case lines == buses:
		limits = append(limits, "has no room for the angles unless branches outnumber buses, so they are only in comments and it will show no flows")
	default:
		limits = append(limits, "stops on a grid with fewer branches than buses, whatever the file holds, so add a weak one; the angles are only in comments")
	}
	if len(limits) == 0 {
		return ""
	}
	return "AMES V4 " + strings.Join(limits, "; it ") + "; ECA_CSV or ECA_JSON gives the right values"
}

type dispatchWriter struct {
	Layout
	system         *referencemodel.System
	dispatch       *referencemodel.Dispatch
	text, withheld strings.Builder
}

func (d *dispatchWriter) section(name string, body func()) {
	d.text.WriteString(name + "\n")
	body()
	d.text.WriteString("END_" + name + "\n")
}

// line writes a line of a section, or a comment if AMES cannot take it.
func (d *dispatchWriter) line(readable bool, section, line string) {
	if readable {
		d.text.WriteString(line + "\n")
	} else {
		d.withheld.WriteString("// " + section + " " + line + "\n")
	}
}

// number gives psst's 1500.0 or SCED.py's 1500.
func (d *dispatchWriter) number(x float64) string {
	text := textfile.FormatNumber(x)
	if !d.SCEDPy && !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (d *dispatchWriter) prices() {
	type place struct {
		bus, period int
		order       string
	}
	var places []place
	for t := range d.system.Periods {
		for b, bus := range d.system.Buses {
			places = append(places, place{b, t, fmt.Sprintf("%s,%d]", bus.Name, t+1)})
		}
	}
	if d.SCEDPy {
		slices.SortFunc(places, func(a, b place) int { return strings.Compare(a.order, b.order) })
	}
	for _, p := range places {
		label := strconv.Itoa(p.bus + 1)
		if d.SCEDPy {
			label = d.system.Buses[p.bus].Name
		}
		d.line(p.bus < pricedBuses, "LMP", fmt.Sprintf("%s : %d : %s", label, p.period+1, d.number(d.dispatch.Buses[p.bus].LegacyPrice()[p.period])))
	}
}

// SCEDPyValue prints a unit's output or cost as SCED.py does, which on a base of 100 MVA rounds to whole MW.
func SCEDPyValue(x float64) string {
	return strings.Replace(fmt.Sprintf("%6.2f", x), "-0.00", " 0.00", 1)
}

func (d *dispatchWriter) units() {
	hour, value := "Hour: %d\n", d.number
	if d.SCEDPy {
		hour = "Hour:  %d\n"
		value = SCEDPyValue
	}
	for _, g := range unitOrder(d.system) {
		u := &d.dispatch.Units[g]
		fmt.Fprintf(&d.text, "%-8s\n", d.system.Units[g].Name)
		for t := range d.system.Periods {
			fmt.Fprintf(&d.text, hour, t+1)
			fmt.Fprintf(&d.text, "\tPowerGenerated: %s\n\tProductionCost: %s\n\tStartupCost: %s\n\tShutdownCost: %s\n",
				value(u.Power[t]), value(u.ProductionCost[t]), value(u.StartupCost[t]), value(u.ShutdownCost[t]))
		}
	}
}

func (d *dispatchWriter) angles() {
	for _, b := range commitment.TextOrder(d.system.Buses, func(b referencemodel.Bus) string { return b.Name }) {
		for t, angle := range d.dispatch.Buses[b].Angle {
			d.line(anglesFit(d.system), "VOLTAGE_ANGLES", fmt.Sprintf("%s %d : %s", d.system.Buses[b].Name, t+1, d.number(angle)))
		}
	}
}
