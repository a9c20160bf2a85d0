package egret

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// CheckSolution refuses a case whose result the format cannot hold.
func CheckSolution(c *rm.Case) error {
	if len(c.Scenarios) > 1 {
		return fmt.Errorf("a solved file of Egret holds one scenario, but the case has %d; use --json or --csv", len(c.Scenarios))
	}
	return nil
}

// WriteSolution writes what solve_unit_commitment returns: the case's own file with its results added, and with the
// prices that Egret gives only for a relaxation. A case in another format is first restated as by [Write].
func WriteSolution(out io.Writer, c *rm.Case, result *rm.Result) error {
	if err := CheckSolution(c); err != nil {
		return err
	}
	if len(result.Scenarios) == 0 {
		return errors.New("a solved file of Egret cannot hold a result without a schedule")
	}
	s := solution{system: c.System(), dispatch: &result.Scenarios[0], hours: c.System().PeriodHours}
	if root := ownFile(c); root != nil {
		s.model = modelIn(root, s.system)
	} else {
		w := restated(s.system)
		s.model, s.hours = w.model, w.hours
	}
	for _, kind := range [...]string{"branch", "dc_branch", "interface", "storage", "area", "zone"} { // which Egret adds, even empty
		s.root.open("elements").open(kind)
	}
	s.addUnits()
	s.addResources()
	s.addGrid()
	s.addReserves()
	s.settings.set("total_cost", rounded(result.Objective))
	s.settings.set(solvedBy, text("eca"))
	return s.root.write(out)
}

// solvedBy is the key that marks eca's solved files.
const solvedBy = "solved_by"

// IsSolution reports whether [WriteSolution] wrote a file. It is a valid input too, but a later run may replace it.
func IsSolution(file *textfile.File) bool {
	return strings.Contains(file.Text, "\n    "+string(text(solvedBy))+`: "eca"`)
}

// ownFile reads the case's file again. It returns nil unless that is Egret's, and is as it was.
func ownFile(c *rm.Case) *object {
	if len(c.Sources) == 0 {
		return nil
	}
	if info, err := os.Stat(c.Sources[0].Path); err != nil || !info.Mode().IsRegular() { // a pipe can be read only once
		return nil
	}
	file, err := textfile.Read(c.Sources[0].Path)
	if err != nil || file.SHA256 != c.Sources[0].SHA256 || !Recognise(file) {
		return nil
	}
	doc, err := jsonfile.Parse(file)
	if err != nil {
		return nil
	}
	return copyOf(doc.Root())
}

// modelIn finds the parts of a system by name in the file that it was read from.
func modelIn(root *object, s *rm.System) model {
	m := model{root: root, settings: root.find("system"), kinds: kindsOf(s, s.PeriodHours), reserve: len(s.Reserves) - 1}
	find := func(kind, name string) *object { return root.find("elements").find(kind).find(name) }
	for _, bus := range s.Buses {
		m.buses = append(m.buses, find("bus", bus.Name))
	}
	for _, line := range s.Lines {
		m.lines = append(m.lines, find(map[bool]string{false: "branch", true: "dc_branch"}[line.Controllable], line.Name))
	}
	for _, outage := range s.Outages {
		m.outages = append(m.outages, find("contingency", outage.Name))
	}
	for _, unit := range s.Units {
		m.units = append(m.units, find("generator", unit.Name))
	}
	for _, renewable := range s.Renewables {
		m.renewables = append(m.renewables, find("generator", renewable.Name))
	}
	for _, store := range s.Storage {
		m.stores = append(m.stores, find("storage", store.Name))
	}
	for _, load := range s.Loads {
		bid := find("load", load.Name)
		if bid == nil {
			bid = find("load", strings.TrimSuffix(load.Name, " at "+s.Buses[load.Bus].Name))
		}
		m.loads = append(m.loads, []*object{bid})
	}
	for _, l := range s.Limits {
		limit := find("interface", l.Name)
		if limit == nil || len(l.Terms) > 0 && l.Terms[0].Quantity != rm.LineFlow {
			limit = find("security_constraint", l.Name)
		}
		m.limits = append(m.limits, limit)
	}
	for _, r := range s.Requirements {
		scope := m.settings
		if kind, name, zoned := strings.Cut(r.Zone, " "); zoned {
			scope = find(kind, name)
		}
		m.scopes = append(m.scopes, scope)
	}
	return m
}

// A solution adds a dispatch to a model.
type solution struct {
	model
	system   *rm.System
	dispatch *rm.Dispatch
	hours    float64
}

func (s *solution) series(value func(t int) float64) literal {
	return timeSeries(s.system.Periods, func(t int) literal { return rounded(value(t)) })
}

func (s *solution) values(values rm.Series) literal { return s.series(values.At) }

func (s *solution) prices(prices rm.Series) literal {
	return s.series(func(t int) float64 { return prices.At(t) / s.hours })
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (s *solution) addUnits() {
	for g, unit := range s.units {
		u, d := &s.system.Units[g], &s.dispatch.Units[g]
		regulating := func(t int) float64 { return oneIf(len(d.Regulating) > 0 && d.Regulating[t]) }
		regulationCost := func(t int) float64 {
			if regulating(t) == 0 {
				return 0
			}
			return u.Regulation.Cost.At(t)
		}
		unit.set("pg", s.series(d.Output))
		unit.set("commitment", s.series(func(t int) float64 { return oneIf(d.On[t]) }))
		atMinimum := func(t int) float64 { return oneIf(d.On[t]) * u.Curve(t).Points[0].Value }
		unit.set("commitment_cost", s.series(func(t int) float64 {
			return d.NoLoadCost[t] + atMinimum(t) + d.StartupCost[t] + d.ShutdownCost[t] + regulationCost(t)
		}))
		unit.set("production_cost", s.series(func(t int) float64 {
			return d.ProductionCost[t] - atMinimum(t) + rm.Series(d.ServiceCost).At(t) - regulationCost(t)
		}))
		unit.set("headroom", s.series(func(t int) float64 { return s.headroom(u, d, t) }))
		if _, asked := s.settings.index["reserve_requirement"]; asked {
			unit.set("reserve_supplied", s.series(func(t int) float64 { return d.Available[t] - d.Power[t] }))
		}
		for product, kind := range s.kinds {
			if kind != inactive {
				unit.set(productKinds[kind].name+"_supplied", s.values(awardOf(u, d, product)))
			}
		}
		if slices.Contains(s.kinds, regulationUp) || slices.Contains(s.kinds, regulationDown) {
			up, down := awardOf(u, d, slices.Index(s.kinds, regulationUp)), awardOf(u, d, slices.Index(s.kinds, regulationDown))
			unit.set("regulation_provider", s.series(func(t int) float64 { return max(regulating(t), oneIf(up.At(t)+down.At(t) > 0)) }))
		}
		if used := u.FuelUsed(d); used != nil {
			unit.set("fuel_consumed", s.values(used))
		}
	}
}

func awardOf(u *rm.Unit, d *rm.UnitDispatch, product int) rm.Series {
	if k := slices.IndexFunc(u.Offers, func(o rm.Offer) bool { return o.Product == product }); k >= 0 {
		return d.Awards[k].Amount
	}
	return nil
}

// headroom is how much more a unit could give within its capacity and ramps, its plain reserve apart.
func (s *solution) headroom(u *rm.Unit, d *rm.UnitDispatch, t int) float64 {
	if !d.On[t] {
		return 0
	}
	wasOn, before := u.Initial.On, u.Initial.Output
	if t > 0 {
		wasOn, before = d.On[t-1], d.Power[t-1]
	}
	most := u.StartupRampIn(t)
	if wasOn {
		most = before + u.RampUp
	}
	if t+1 < len(d.On) && !d.On[t+1] {
		most = min(most, u.ShutdownRampIn(t+1))
	}
	return max(0, min(most, u.Curve(t).Max())-d.Available[t])
}

func (s *solution) addResources() {
	for i, renewable := range s.renewables {
		output := s.dispatch.Renewables[i]
		renewable.set("pg", s.values(output))
		renewable.set("production_cost", s.series(func(t int) float64 { return output[t] * s.system.Renewables[i].Cost.At(t) }))
	}
	for i, store := range s.stores {
		data, d := &s.system.Storage[i], &s.dispatch.Storage[i]
		store.set("p_discharge", s.values(d.Discharge))
		store.set("p_charge", s.values(d.Charge))
		store.set("operational_cost", s.series(func(t int) float64 {
			return d.Charge[t]*data.Charge.Cost.At(t) + d.Discharge[t]*data.Discharge.Cost.At(t)
		}))
		store.set("state_of_charge", s.series(func(t int) float64 { return d.Level[t] / capacityOf(data) }))
	}
	shed, paid := map[*object]rm.Series{}, map[*object]rm.Series{}
	for i, bids := range s.loads {
		load := &s.system.Loads[i]
		for k, bid := range bids {
			if shed[bid] == nil {
				shed[bid], paid[bid] = make(rm.Series, s.system.Periods), make(rm.Series, s.system.Periods)
			}
			for t, demand := range s.dispatch.Loads[i] {
				if width, price := segment(load, k+1, t); width > 0 {
					served := min(max(0, demand-load.Benefit(t)[k].Power), width)
					shed[bid][t], paid[bid][t] = shed[bid][t]+width-served, paid[bid][t]+served*price
				}
			}
			bid.set("p_load_shed", s.values(shed[bid]))
			bid.set("payment_revenue", s.values(paid[bid]))
		}
	}
}

func (s *solution) addGrid() {
	d := s.dispatch
	for b, bus := range s.buses {
		bus.set("pl", s.values(s.system.Buses[b].Load))
		bus.set("va", s.series(func(t int) float64 { return -d.Buses[b].Angle[t] / radiansPerDegree }))
		bus.set("p_balance_violation", s.series(func(t int) float64 { return d.Buses[b].Shortage[t] - d.Buses[b].Surplus[t] }))
		bus.set("lmp", s.prices(d.Buses[b].Price))
	}
	for l, line := range s.lines {
		if line.set("pf", s.values(d.Lines[l].Flow)); s.system.Lines[l].Overflow.Allowed() {
			line.set("pf_violation", s.series(func(t int) float64 { return math.Copysign(d.Lines[l].Overflow[t], d.Lines[l].Flow[t]) }))
		}
	}
	for i, limit := range s.limits {
		if limit == nil {
			continue
		}
		if limit.set("pf", s.values(d.Limits[i].Value)); s.system.Limits[i].Slack.Allowed() {
			limit.set("pf_violation", s.series(func(t int) float64 { return d.Limits[i].Excess[t] - d.Limits[i].Shortfall[t] }))
		}
	}
	for _, contingency := range s.outages {
		contingency.drop("monitored_branches") // of an earlier solve
	}
}

func (s *solution) addReserves() {
	if s.reserve != inactive {
		s.settings.set("reserve_shortfall", s.values(s.dispatch.Reserves[s.reserve].Shortfall))
		s.settings.set("reserve_price", s.prices(s.dispatch.Reserves[s.reserve].Price))
	} else if _, asked := s.settings.index["reserve_requirement"]; asked {
		s.settings.set("reserve_shortfall", s.values(nil))
		s.settings.set("reserve_price", s.values(nil))
	}
	for i, scope := range s.scopes {
		if scope != nil {
			name := productKinds[s.kinds[s.system.Requirements[i].Product]].name
			scope.set(name+"_shortfall", s.values(s.dispatch.Requirements[i].Shortfall))
			scope.set(name+"_price", s.prices(s.dispatch.Requirements[i].Price))
		}
	}
}
