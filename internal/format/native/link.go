package native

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

// A link ties each field of a layer to its place in a System. The same calls fill either from the other, so that reading
// and writing cannot drift apart. While reading, plain defaults are already filled in; after writing, they are dropped.
type link struct {
	reading bool
	layer   *layer
	system  *rm.System
	options rm.ReadOptions
	report  *textfile.Report

	hours float64 // of a period
	power float64 // that is 1 in per unit

	buses, lines, units, renewables, stores, loads, reserves, products, limits *names

	// The item at hand, for messages.
	noun string
	item *item
}

func (m *link) run() {
	l, s := m.layer, m.system
	m.buses = m.namesOf("buses", listNames(s.Buses, func(x *rm.Bus) string { return x.Name }))
	m.lines = m.namesOf("lines", listNames(s.Lines, func(x *rm.Line) string { return x.Name }))
	m.units = m.namesOf("units", listNames(s.Units, func(x *rm.Unit) string { return x.Name }))
	m.renewables = m.namesOf("renewables", listNames(s.Renewables, func(x *rm.Renewable) string { return x.Name }))
	m.stores = m.namesOf("storage", listNames(s.Storage, func(x *rm.Storage) string { return x.Name }))
	m.loads = m.namesOf("flexible_loads", listNames(s.Loads, func(x *rm.FlexibleLoad) string { return x.Name }))
	m.reserves = m.namesOf("reserves", listNames(s.Reserves, func(x *rm.Reserve) string { return x.Name }))
	m.products = m.namesOf("products", listNames(s.Products, func(x *rm.Product) string { return x.Name }))
	m.limits = m.namesOf("limits", listNames(s.Limits, func(x *rm.Limit) string { return x.Name }))

	choice(m, &l.Settings.RampRule, &s.RampRule, settingsTable().field("ramp_rule"))
	m.number(&l.Settings.AngleLimit, &s.AngleLimit, 1)
	m.flag(&l.Settings.BalancePrices, &s.BalancePrices)
	m.linkWeights()
	m.linkGrid()
	m.linkProducts()
	m.linkUnits()
	m.linkResources()
	m.linkOffers()
	m.linkReserves()
	m.linkLimits()
	m.linkAC()
}

func listNames[S any](list []S, name func(*S) string) []string {
	all := make([]string, len(list))
	for i := range list {
		all[i] = name(&list[i])
	}
	return all
}

// namesOf returns the names of a table. Those of a System may be empty or repeated, and are numbered as in results.
func (m *link) namesOf(key string, inSystem []string) *names {
	t := tableNamed(key)
	if m.reading {
		return m.layer.names(t)
	}
	n, copies := &names{noun: t.noun, table: t.key}, map[string]int{}
	for i, name := range inSystem {
		name = cmp.Or(strings.TrimSpace(name), strconv.Itoa(i+1))
		unique := name
		for copies[unique] > 0 {
			copies[name]++
			unique = fmt.Sprintf("%s #%d", name, copies[name])
		}
		copies[unique] = 1
		n.add(unique)
	}
	return n
}

// failf records a fault of the item at hand, at the value if that was given.
func (m *link) failf(v *value, format string, args ...any) {
	pos, key := m.item.pos, ""
	if v.given() {
		pos, key = v.pos, v.key
	}
	m.report.Errorf(pos, "%s%s", (&table{noun: m.noun}).about(m.item.name, key), fmt.Sprintf(format, args...))
}

// inPeriod ends a message about a period, if it is one of several.
func inPeriod(t, periods int) string {
	if periods == 1 {
		return ""
	}
	return " in period " + strconv.Itoa(t+1)
}

// ordered checks that one field is never above another.
func (m *link) ordered(low, high *value) {
	if !m.reading || low == nil || high == nil {
		return
	}
	for t, n := 0, longest(low, high); t < n; t++ {
		if low.at(t) > high.at(t) {
			if low.given() {
				m.failf(low, "%g is above %s, which is %g%s", low.at(t), high.key, high.at(t), inPeriod(t, n))
			} else {
				m.failf(high, "%g is below %s, which is %g%s", high.at(t), low.key, low.at(t), inPeriod(t, n))
			}
			return
		}
	}
}

type rowPointer[R any] interface {
	*R
	self() *item
}

// pair makes one list as long as the other, and links their items.
func pair[R, S any, P rowPointer[R]](m *link, n *names, rows *[]R, list *[]S, each func(i int, r P, s *S)) {
	if m.reading {
		*list = append([]S(nil), make([]S, len(*rows))...)
	} else {
		*rows = make([]R, len(*list))
	}
	for i := range *rows {
		r := P(&(*rows)[i])
		m.noun, m.item, r.self().name = n.noun, r.self(), n.list[i]
		each(i, r, &(*list)[i])
	}
}

// byOwner sorts the rows of a table by the item that they are part of.
func byOwner[R any, P rowPointer[R]](m *link, noun string, rows []R, owners *names, owner func(P) *value) [][]P {
	groups := make([][]P, len(owners.list))
	for i := range rows {
		r := P(&rows[i])
		m.noun, m.item = noun, r.self()
		if at, ok := m.find(owner(r), owners); ok {
			groups[at] = append(groups[at], r)
		}
	}
	return groups
}

func (m *link) find(name *value, among *names) (int, bool) {
	at, ok := among.index[name.text()]
	if !ok {
		m.failf(name, "%s", among.unknown(name.text()))
	}
	return at, ok
}

// name gives an item of the System the name of the item at hand.
func (m *link) name(name *string) {
	if m.reading {
		*name = m.item.name
	}
}

// invert returns an x near the guess for which f(x) is exactly y, if there is one, and with few digits if it can.
func invert(y, guess float64, f func(float64) float64) float64 {
	const short = 12
	for _, x := range [...]float64{toDigits(guess, short), guess, math.Nextafter(guess, math.Inf(1)), math.Nextafter(guess, math.Inf(-1))} {
		if f(x) == y {
			return x
		}
	}
	return guess
}

func toDigits(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // which cannot fail
	return rounded
}

// unscale undoes a multiplication.
func unscale(y, factor float64) float64 {
	if factor == 1 {
		return y
	}
	return invert(y, y/factor, func(x float64) float64 { return x * factor })
}

// number links a number that the System holds multiplied by a factor.
func (m *link) number(v **value, x *float64, factor float64) {
	if m.reading {
		*x = (*v).at(0) * factor
	} else {
		*v = numberValue(unscale(*x, factor))
	}
}

// numberOr is for a default that depends on other fields. It also stands for no limit.
func (m *link) numberOr(v **value, x *float64, factor, fallback float64) {
	switch {
	case m.reading && (!(*v).given() || math.IsInf((*v).at(0), 1)):
		*x = fallback
	case m.reading || *x != fallback:
		m.number(v, x, factor)
	}
}

// series leaves empty what is left out: each default is what the System means by an empty series.
func (m *link) series(v **value, s *rm.Series, factor float64) {
	switch {
	case !m.reading:
		*v = seriesValue(apply(*s, factor != 1, func(y float64) float64 { return unscale(y, factor) }))
	case (*v).given():
		*s = apply((*v).numbers, factor != 1, func(x float64) float64 { return x * factor })
	}
}

// apply shares the numbers if there is nothing to change.
func apply(numbers []float64, change bool, f func(float64) float64) []float64 {
	if !change {
		return numbers
	}
	changed := make([]float64, len(numbers))
	for i, x := range numbers {
		changed[i] = f(x)
	}
	return changed
}

// bound is a series that is empty where there is no limit at all.
func (m *link) bound(v **value, s *rm.Series) {
	if m.series(v, s, 1); m.reading && len(*s) == 1 && math.IsInf((*s)[0], 0) {
		*s = nil
	}
}

func (m *link) slack(penalty, most **value, s *rm.Slack, factor float64) {
	if m.series(penalty, &s.Penalty, factor); s.Allowed() {
		m.bound(most, &s.Limit)
	}
}

// wholePeriods rounds a time up, though not for the digits that a spreadsheet has cut off.
func (m *link) wholePeriods(hours float64) int {
	const rounding, longest = 1e-7, 1 << 30
	return int(min(math.Ceil(hours/m.hours*(1-rounding)), longest))
}

func (m *link) inHours(periods int) *value {
	const digits = 12
	return numberValue(toDigits(float64(periods)*m.hours, digits))
}

func (m *link) time(v **value, periods *int, fallback int) {
	switch {
	case m.reading && (*v).given():
		*periods = m.wholePeriods((*v).at(0))
	case m.reading:
		*periods = fallback
	case *periods != fallback:
		*v = m.inHours(*periods)
	}
}

// interval links two fields that are infinite by default. The System holds them multiplied by their factors.
func (m *link) interval(low, high **value, r **rm.Range, lowFactor, highFactor float64) {
	if m.reading && (!math.IsInf((*low).at(0), 0) || !math.IsInf((*high).at(0), 0)) {
		*r = &rm.Range{}
	}
	if *r == nil {
		return
	}
	m.number(low, &(*r).Min, lowFactor)
	if m.number(high, &(*r).Max, highFactor); (*r).Min > (*r).Max {
		m.failf(*low, "this and %s leave no number between them", (*high).key)
	}
}

func (m *link) flag(v **value, on *bool) {
	if m.reading {
		*on = (*v).at(0) == 1
	} else {
		*v = flagValue(*on)
	}
}

func (m *link) flagOr(v **value, on *bool, fallback bool) {
	switch {
	case m.reading && *v == nil:
		*on = fallback
	case m.reading || *on != fallback:
		m.flag(v, on)
	}
}

// states links a series of flags or orders. State i is written as codes[i], and an empty list means the first.
func states[T comparable](m *link, v **value, list *[]T, all []T, codes []float64) {
	if !m.reading {
		numbers := make([]float64, max(1, len(*list)))
		numbers[0] = codes[0]
		for t, state := range *list {
			numbers[t] = codes[slices.Index(all, state)]
		}
		*v = seriesValue(numbers)
		return
	}
	if !(*v).isSeries && same((*v).at(0), codes[0]) {
		return
	}
	for _, x := range (*v).numbers {
		*list = append(*list, all[slices.IndexFunc(codes, func(code float64) bool { return same(code, x) })])
	}
}

func (m *link) flags(v **value, list *[]bool) {
	states(m, v, list, []bool{false, true}, []float64{0, 1})
}

func (m *link) orders(v **value, list *[]rm.Commitment) {
	states(m, v, list, []rm.Commitment{rm.Free, rm.On, rm.Off}, []float64{math.NaN(), 1, 0})
}

// choice links an enumeration, whose values are in the order of the field's words.
func choice[E ~int8](m *link, v **value, e *E, f *field) {
	if m.reading {
		*e = E(slices.Index(f.choices, (*v).text()))
	} else {
		*v = textValue(f.choices[*e])
	}
}

func (m *link) text(v **value, text *string) {
	if m.reading {
		*text = (*v).text()
	} else {
		*v = textValue(*text)
	}
}

func (m *link) texts(v **value, texts *[]string) {
	if m.reading && *v != nil {
		*texts = (*v).texts
	} else if len(*texts) > 0 {
		*v = &value{texts: *texts}
	}
}

func (m *link) numbers(v **value, numbers *[]float64) {
	if m.reading && *v != nil {
		*numbers = (*v).numbers
	} else if len(*numbers) > 0 {
		*v = &value{numbers: *numbers}
	}
}

func (m *link) reference(v **value, index *int, among *names) {
	if m.reading {
		*index, _ = m.find(*v, among)
	} else {
		*v = textValue(among.list[*index])
	}
}

func (m *link) references(v **value, indices *[]int, among *names) {
	if !m.reading && len(*indices) > 0 {
		*v = &value{texts: listNames(*indices, func(i *int) string { return among.list[*i] })}
	}
	if !m.reading || *v == nil {
		return
	}
	listed := make([]bool, len(among.list))
	for _, name := range (*v).texts {
		switch at, ok := among.index[name]; {
		case !ok && strings.ContainsAny(name, ",; "):
			m.failf(*v, "no %s is called %s; in a cell, put %s between the names", among.noun, textfile.Quote(name), listSeparator)
		case !ok:
			m.failf(*v, "%s", among.unknown(name))
		case listed[at]:
			m.failf(*v, "%s is listed twice", textfile.Clip(name))
		default:
			listed[at], *indices = true, append(*indices, at)
		}
	}
}

func (m *link) bus(v **value, index *int) {
	switch {
	case !m.reading || *v != nil:
		m.reference(v, index, m.buses)
	case len(m.buses.list) > 1:
		m.failf(nil, "bus is missing; the case has several")
	}
}
