package matpower

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// An Extension is a set of tables that MATPOWER leaves off until a toggle function is called. Its value is its field's name.
type Extension string

// The extensions.
const (
	DCLines    Extension = "dcline"
	Interfaces Extension = "if"
	SoftLimits Extension = "softlims"
	Reserves   Extension = "reserves"
	// AllStated stands for each extension whose tables a file has.
	AllStated Extension = "all"
)

// Extensions lists them in the order in which they are built.
func Extensions() []Extension { return []Extension{DCLines, Interfaces, SoftLimits, Reserves} }

// offWarning is what a user is told of tables that are left off.
func (e Extension) offWarning() string {
	effect := map[Extension]string{
		DCLines:    "the DC lines carry nothing, as in MATPOWER unless toggle_dcline",
		Interfaces: "the interface limits are off, as in MATPOWER unless toggle_iflims",
		SoftLimits: "the limits stay hard, as in MATPOWER unless toggle_softlims",
		Reserves:   "the reserves are off, as in MATPOWER unless toggle_reserves",
	}[e]
	return fmt.Sprintf("%s is called; turn them on with --toggle %s", effect, e)
}

// extensionOf returns the extension that a field belongs to, or "".
func extensionOf(field string) Extension {
	head, _, _ := strings.Cut(field, ".")
	if head == "dclinecost" {
		return DCLines
	}
	if slices.Contains(Extensions(), Extension(head)) {
		return Extension(head)
	}
	return ""
}

// extras are the extensions' fields as a file states them. They are checked only once they are turned on.
type extras struct {
	file   *textfile.File
	fields map[string]*value
	names  []string                   // of the fields, in the file's order
	stated map[Extension]textfile.Pos // where each that has data begins
}

func (x *extras) keep(v *value, e Extension) {
	if x.fields[v.name] == nil {
		x.names = append(x.names, v.name)
	}
	x.fields[v.name] = v
	if _, known := x.stated[e]; !known && len(v.numbers)+len(v.texts) > 0 {
		x.stated[e] = x.file.Pos(v.offset)
	}
}

// An extender adds the extensions to a system.
type extender struct {
	*builder
	in   *reader // of the extras
	used map[string]bool
}

// addExtensions builds those that are asked for, in place of their warnings.
func (b *builder) addExtensions() error {
	x := extender{b, &reader{file: b.extras.file, fields: b.extras.fields}, map[string]bool{}}
	for _, e := range Extensions() {
		// MATPOWER has defaults for all soft limits.
		if _, stated := b.extras.stated[e]; b.turnsOn(e) && !stated && e != SoftLimits {
			b.report.Errorf(textfile.Pos{File: b.File}, "the case has no %[1]s to turn on; add its tables, or leave %[1]s out of --toggle", e)
		} else if b.turnsOn(e) {
			map[Extension]func(){DCLines: x.addDCLines, Interfaces: x.addInterfaces, SoftLimits: x.addSoftLimits, Reserves: x.addReserves}[e]()
		}
	}
	for _, name := range b.extras.names {
		if b.turnsOn(extensionOf(name)) && !x.used[name] {
			b.report.Warnf(x.place(name), "%s is ignored", textfile.Clip(name))
		}
	}
	return cmp.Or(x.in.report.Err(), b.report.Err())
}

func (b *builder) turnsOn(e Extension) bool {
	_, stated := b.extras.stated[e]
	return slices.Contains(b.Toggles, e) || stated && slices.Contains(b.Toggles, AllStated)
}

// turnedOn reports whether a warning is about tables that are on after all.
func (b *builder) turnedOn(warning textfile.Diagnostic) bool {
	return slices.ContainsFunc(Extensions(), func(e Extension) bool { return b.turnsOn(e) && strings.HasSuffix(warning.Error(), e.offWarning()) })
}

func (x extender) place(field string) textfile.Pos { return x.in.file.Pos(x.in.fields[field].offset) }

// field returns a field, or nil if it is absent or empty.
func (x extender) field(name string) *value {
	v := x.in.fields[name]
	if x.used[name] = true; v == nil || len(v.numbers)+len(v.texts) == 0 {
		return nil
	}
	return v
}

// need reports whether an extension has all of the fields, and complains if not.
func (x extender) need(e Extension, fields ...string) bool {
	for _, name := range fields {
		if x.field(name) == nil {
			x.report.Errorf(x.extras.stated[e], "%s is missing or empty; %s needs %s", name, e, strings.Join(fields, ", "))
			return false
		}
	}
	return true
}

// vector returns a field's numbers, each of which must pass a test.
func (x extender) vector(name, expected string, passes func(float64) bool) []float64 {
	v := x.field(name)
	if v == nil {
		return nil
	}
	if len(v.texts) > 0 {
		x.report.Errorf(x.place(name), "%s must hold only numbers, but has the text %s", name, textfile.Quote(v.texts[0]))
	}
	if k := slices.IndexFunc(v.numbers, func(number float64) bool { return !passes(number) }); k >= 0 {
		x.report.Errorf(x.in.file.Pos(int(v.offsets[k])), "each entry of %s must be %s, but one is %v", name, expected, v.numbers[k])
	}
	return v.numbers
}

func notNegative(number float64) bool { return number >= 0 }
func isAmount(number float64) bool    { return number >= 0 && isFinite(number) }

const anAmount = "a finite number of 0 or more"

// addDCLines follows toggle_dcline. A negative bound is on the power that arrives, and any other on that which is sent.
func (x extender) addDCLines() {
	if !x.need(DCLines, "dcline") {
		return
	}
	columns := strings.Fields("fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1")
	costs := x.dcCosts()
	for row := range x.in.rows("dcline", columns, len(columns), textfile.MaxLines) {
		from, to, inService := x.bus(row), x.bus(row), row.number() > 0
		row.next = slices.Index(columns, "Pmin")
		least, most := row.limit(), row.limit()
		row.next = slices.Index(columns, "loss0")
		dc := &rm.DCLine{FixedLoss: row.number(), Loss: row.cell("from 0 to below 1", func(share float64) bool { return 0 <= share && share < 1 })}
		sent := func(bound float64) rm.Series {
			if bound < 0 {
				bound = (bound + dc.FixedLoss) / (1 - dc.Loss)
			}
			return rm.Series{bound}
		}
		line := rm.Line{Name: "dc" + strconv.Itoa(row.index+1), From: from, To: to}
		if dc.Min, dc.Max = sent(least), sent(most); inService && x.Buses[from].Type != Isolated && x.Buses[to].Type != Isolated {
			if dc.Min[0] > dc.Max[0] || math.IsInf(least, 1) || math.IsInf(most, -1) {
				x.report.Errorf(row.place(0), "DC line %d has no flow between its Pmin of %g and its Pmax of %g; widen them, or set its status to 0", row.index+1, least, most)
			}
			if line.Controllable, line.DC = true, dc; row.index < len(costs) {
				dc.Cost = x.dcCost(row.index, costs[row.index])
			}
		}
		x.system.Lines, x.system.AC.Lines = append(x.system.Lines, line), append(x.system.AC.Lines, rm.ACLine{Ratio: 1})
	}
}

// bus reads a bus's number, and returns its row.
func (x extender) bus(r *row) int {
	known := func(number float64) bool {
		_, found := x.rows[int(number)]
		return found && number == math.Trunc(number)
	}
	return x.rows[int(r.cell("a bus of the bus table", known))]
}

func (x extender) dcCosts() (costs []*Cost) {
	table := x.field("dclinecost")
	if table == nil {
		return nil
	}
	if lines := len(x.field("dcline").rowEnds); len(table.rowEnds) != lines {
		x.report.Errorf(x.place("dclinecost"), "dclinecost has %d rows for %d DC lines; it needs one for each", len(table.rowEnds), lines)
	}
	for row := range x.in.rows("dclinecost", costColumns(), len(costColumns()), textfile.MaxLines) {
		costs = append(costs, row.cost())
	}
	return costs
}

func (x extender) dcCost(row int, cost *Cost) rm.Series {
	least, most := cost.slopes()
	atZero := 0.0
	if len(cost.Points) > 0 {
		atZero = cost.Points[0].PerHour - least*cost.Points[0].MW
	} else if len(cost.Coefficients) > 0 {
		atZero = cost.Coefficients[len(cost.Coefficients)-1]
	}
	if !(most-least <= sameCost*math.Abs(most) && isFinite(most) && math.Abs(atZero) <= leastSegment) {
		x.report.Errorf(cost.Pos, "the cost of DC line %d is not a price times its flow, which is all that eca models; write it as 2 0 0 2 PRICE 0", row+1)
		return nil
	}
	return rm.Series{most * x.system.PeriodHours}
}

// addInterfaces follows toggle_iflims.
func (x extender) addInterfaces() {
	if !x.need(Interfaces, "if.map", "if.lims") {
		return
	}
	terms := map[int][]rm.Term{}
	isBranch := func(number float64) bool {
		return number == math.Trunc(number) && number != 0 && math.Abs(number) <= float64(len(x.Branches))
	}
	for row := range x.in.rows("if.map", []string{"ifnum", "branchidx"}, 2, textfile.MaxLines) {
		number, branch := row.whole(), row.cell("a row of the branch table, negative for the opposite direction", isBranch)
		terms[number] = append(terms[number], rm.Term{Quantity: rm.LineFlow, Index: int(math.Abs(branch)) - 1, Weight: rm.Series{math.Copysign(1, branch)}})
	}
	for row := range x.in.rows("if.lims", []string{"ifnum", "lower", "upper"}, 3, textfile.MaxLines) {
		number, least, most := row.whole(), row.limit(), row.limit()
		switch {
		case terms[number] == nil:
			x.report.Errorf(row.place(0), "interface %d has no branches; list them in if.map", number)
		case least > most || math.IsInf(least, 1) || math.IsInf(most, -1):
			x.report.Errorf(row.place(1), "interface %d allows no flow between %g and %g; the lower limit comes first", number, least, most)
		}
		x.system.Limits = append(x.system.Limits, rm.Limit{Name: "interface " + strconv.Itoa(number), Terms: terms[number], Min: rm.Series{least}, Max: rm.Series{most}})
	}
}

// addReserves follows toggle_reserves: one product, with a hard requirement in each zone.
func (x extender) addReserves() {
	if !x.need(Reserves, "reserves.zones", "reserves.req", "reserves.cost") {
		return
	}
	members := x.vector("reserves.zones", "0 or 1", func(number float64) bool { return number == 0 || number == 1 })
	amounts, costs := x.vector("reserves.req", anAmount, isAmount), x.vector("reserves.cost", anAmount, isAmount)
	quantities, units := x.vector("reserves.qty", "0 or more", notNegative), x.system.Units
	if len(x.field("reserves.zones").rowEnds) != len(amounts) || len(members) != len(amounts)*len(units) {
		x.report.Errorf(x.place("reserves.zones"), "reserves.zones needs a row for each of the %d entries of reserves.req, and a column for each of the %d generators",
			len(amounts), len(units))
		return
	}
	x.system.Products = []rm.Product{{Name: "reserve"}}
	for z, amount := range amounts {
		zone := "zone " + strconv.Itoa(z+1)
		x.system.Requirements = append(x.system.Requirements, rm.Requirement{Zone: zone, Amount: rm.Series{amount}})
		served := amount == 0
		for g := range units {
			if members[z*len(units)+g] == 1 {
				units[g].Zones, served = append(units[g].Zones, zone), served || x.runs(&x.Generators[g])
			}
		}
		if !served {
			x.report.Errorf(x.in.file.Pos(int(x.field("reserves.req").offsets[z])),
				"%s requires %g MW, but has no generator in service; mark one in row %d of reserves.zones, or require 0", zone, amount, z+1)
		}
	}
	var providers []int
	for g := range units {
		if len(units[g].Zones) > 0 {
			providers = append(providers, g)
		}
	}
	if len(costs) != len(units) && len(costs) != len(providers) || quantities != nil && len(quantities) != len(costs) {
		x.report.Errorf(x.place("reserves.cost"), "reserves.cost, and reserves.qty if it is given, need an entry for each of the %d generators, "+
			"or both for each of the %d that are in a zone", len(units), len(providers))
		return
	}
	for k, g := range providers {
		if len(costs) == len(units) {
			k = g
		}
		most := math.Inf(1)
		if ramp := x.Generators[g].Ramp10; ramp > 0 {
			most = ramp
		}
		if quantities != nil {
			most = min(most, quantities[k])
		}
		units[g].Offers = []rm.Offer{{Online: rm.Series{most}, Cost: rm.Series{costs[k] * x.system.PeriodHours}}}
	}
}
