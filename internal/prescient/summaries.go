package prescient

import (
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
)

// sums are over some hours: energy in MWh, and money in $.
type sums struct {
	demand, shed, dumped, shortfall, headroom    float64
	thermal, renewable, curtailed                float64
	fixed, variable                              float64
	switches, switchRamps, ramps                 float64
	thermalPay, renewablePay, reservePay, uplift float64
	// peak is the highest demand of an hour, and price the mean over the steps of cost for each MWh.
	peak, price float64
}

func (s *sums) added() []*float64 {
	return []*float64{
		&s.demand, &s.shed, &s.dumped, &s.shortfall, &s.headroom, &s.thermal, &s.renewable, &s.curtailed, &s.fixed, &s.variable,
		&s.switches, &s.switchRamps, &s.ramps, &s.thermalPay, &s.renewablePay, &s.reservePay, &s.uplift,
	}
}

func (s sums) list() (values []float64) {
	for _, x := range s.added() {
		values = append(values, *x)
	}
	return append(values, s.peak)
}

// add takes the list of other sums.
func (s *sums) add(list []float64) {
	for i, x := range s.added() {
		*x += list[i]
	}
	s.peak = max(s.peak, list[len(list)-1])
}

func (s sums) cost() float64     { return s.fixed + s.variable }
func (s sums) payments() float64 { return s.thermalPay + s.renewablePay + s.reservePay + s.uplift }

func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

func hourSums(day *market.Day, hour int) (s sums) {
	o := &day.RealTime
	perHour := o.Periods() / market.Hours
	for t := hour * perHour; t < (hour+1)*perHour; t++ {
		energy := func(rows [][]float64) (sum float64) {
			for _, row := range rows {
				sum += row[t] * o.PeriodHours()
			}
			return sum
		}
		step := sums{
			demand: energy(o.Fixed), shed: energy(o.Shortage), dumped: energy(o.Surplus), shortfall: energy(o.Shortfall),
			thermal: energy(o.Power), renewable: energy(o.NonDispatchable), curtailed: energy(o.Curtailed),
		}
		for g, unit := range day.Details[t].Units {
			step.headroom, step.fixed, step.variable = step.headroom+unit.Headroom*o.PeriodHours(), step.fixed+unit.FixedCost, step.variable+unit.VariableCost
			if o.On[g][t] != unit.WasOn {
				step.switches, step.switchRamps = step.switches+1, step.switchRamps+o.Power[g][t]
			} else {
				step.ramps += math.Abs(o.Power[g][t] - unit.Before)
			}
		}
		s.add(step.list())
		s.price += ratio(step.cost(), step.demand) / float64(perHour)
	}
	s.peak = s.demand
	return s
}

func daySums(day *market.Day) (s sums) {
	for hour := range market.Hours {
		s.add(hourSums(day, hour).list())
	}
	for i, account := range day.Generators {
		if i < len(day.RealTime.Power) {
			s.thermalPay += account.DayAhead + account.RealTime
		} else {
			s.renewablePay += account.DayAhead + account.RealTime
		}
		s.reservePay, s.uplift = s.reservePay+account.Reserves, s.uplift+account.MakeWhole
	}
	return s
}

func (s sheet) eachHour(values func(sums) []float64) {
	for hour := range market.Hours {
		s.Text(s.day.Date).Int(hour)
		s.values(values(hourSums(s.day, hour))...)
		s.EndRow()
	}
}

func (s sheet) hourlyGeneration() {
	s.eachHour(func(h sums) []float64 { return []float64{h.shed, h.shortfall, h.headroom, h.dumped} })
}

func (s sheet) hourly() {
	s.eachHour(func(h sums) []float64 {
		return []float64{h.cost(), h.fixed, h.variable, h.shed, h.dumped, h.shortfall, h.renewable, h.curtailed, h.demand, h.price}
	})
}

// daily gives the share of renewables as Prescient does: against thermal output, where the overall table has demand.
func (s sheet) daily() {
	d := daySums(s.day)
	s.Text(s.day.Date)
	s.values(d.demand, d.renewable+d.curtailed, d.renewable, 100*ratio(d.renewable, d.thermal), ratio(d.cost(), d.demand),
		d.fixed, d.variable, d.shed, d.dumped, d.shortfall, d.curtailed)
	s.Int(int(d.switches))
	if s.values(d.switchRamps, d.ramps); s.settles {
		s.values(d.renewablePay, 0, d.thermalPay, d.uplift, d.renewablePay+d.thermalPay, d.uplift, d.reservePay, d.payments(), ratio(d.payments(), d.demand))
	}
	s.EndRow()
}

func (w writer) overall(days [][]float64) table.Table {
	t := table.Table{File: "overall_simulation_output.csv", Columns: strings.Split("Total demand,Total fixed costs,Total generation costs,Total costs,"+
		"Total load shedding,Total over generation,Total reserve shortfall,Total renewables curtailment,Total on/offs,Total sum on/off ramps,"+
		"Total sum nominal ramps,Maximum observed demand,Overall renewables penetration rate,Cumulative average price", ",")}
	if w.settles {
		t.Added = strings.Split("Total energy payments,Total reserve payments,Total uplift payments,Total payments,Cumulative average payments", ",")
	}
	t.Rows = func(csv *textfile.CSVWriter) {
		var s sums
		for _, day := range days {
			s.add(day)
		}
		w.numbers(csv, s.demand, s.fixed, s.variable, s.cost(), s.shed, s.dumped, s.shortfall, s.curtailed)
		csv.Int(int(s.switches))
		if w.numbers(csv, s.switchRamps, s.ramps, s.peak, 100*ratio(s.renewable, s.demand), ratio(s.cost(), s.demand)); w.settles {
			w.numbers(csv, s.thermalPay+s.renewablePay, s.reservePay, s.uplift, s.payments(), ratio(s.payments(), s.demand))
		}
		csv.EndRow()
	}
	return t
}
