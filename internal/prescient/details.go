package prescient

import (
	"math"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/settle"
)

// A writer writes Prescient's tables. Without settlement, the cells of the day-ahead market are empty.
type writer struct {
	settles  bool
	decimals int
}

// A sheet is one day of one table.
type sheet struct {
	*textfile.CSVWriter
	writer
	*market.Setup
	day        *market.Day
	ahead, now *market.Outcome
}

// Tables returns those that a simulation in Prescient's cycle adds, without their rows.
func Tables() table.Set {
	extra := writer{}.extra()
	all := table.Set{extra.Overall(nil)}
	for _, t := range extra.Tables {
		all = append(all, t.Table)
	}
	return all
}

func (w writer) extra() market.Extra {
	const step = "Date,Hour,Minute,"
	extra := market.Extra{Tally: func(day *market.Day) []float64 { return daySums(day).list() }, Overall: w.overall}
	add := func(file, columns, settled string, rows func(sheet)) {
		t := table.Table{File: file, Columns: strings.Split(columns, ",")}
		if w.settles && settled != "" {
			t.Added = strings.Split(settled, ",")
		}
		extra.Tables = append(extra.Tables, market.DayTable{Table: t, Day: func(csv *textfile.CSVWriter, s *market.Setup, day *market.Day) {
			rows(sheet{csv, w, s, day, &day.DayAhead, &day.RealTime})
		}})
	}
	add("thermal_detail.csv", step+"Generator,Dispatch,Dispatch DA,Headroom,Unit State,Unit Cost,Unit Market Revenue,Unit Uplift Payment", "", sheet.thermal)
	add("renewables_detail.csv", step+"Generator,Output,Output DA,Curtailment,Unit Market Revenue,Unit Uplift Payment", "", sheet.renewables)
	add("virtual_detail.csv", step+"Generator,Output,Output DA,Unit Market Revenue,Unit Uplift Payment", "", func(sheet) {})
	add("bus_detail.csv", step+"Bus,Demand,Shortfall,Overgeneration,LMP,LMP DA", "", sheet.buses)
	add("line_detail.csv", step+"Line,Flow,Violation", "", sheet.lines)
	add("contingency_detail.csv", step+"Contingency,Line,Flow,Violation", "", sheet.contingencies)
	add("reserves_detail.csv", step+"Reserve,Scope,Magnitude,Shortfall,Price", "DA Magnitude,DA Shortfall,DA Price", sheet.reserves)
	// Times would make two runs differ.
	add("runtimes.csv", step+"Type,Solve Time", "", func(s sheet) {
		s.eachStep(1, func(_, _, _ int) { s.Text("SCED", "") })
	})
	add("hourly_gen_summary.csv", "Date,Hour,Load shedding,Reserve shortfall,Available headroom,Over generation", "", sheet.hourlyGeneration)
	add("hourly_summary.csv", "Date,Hour,TotalCosts,FixedCosts,VariableCosts,LoadShedding,OverGeneration,ReserveShortfall,RenewablesUsed,"+
		"RenewablesCurtailment,Demand,Price", "", sheet.hourly)
	add("daily_summary.csv", "Date,Demand,Renewables available,Renewables used,Renewables penetration rate,Average price,Fixed costs,Generation costs,"+
		"Load shedding,Over generation,Reserve shortfall,Renewables curtailment,Number on/offs,Sum on/off ramps,Sum nominal ramps",
		"Renewables energy payments,Renewables uplift payments,Thermal energy payments,Thermal uplift payments,Total energy payments,"+
			"Total uplift payments,Total reserve payments,Total payments,Average payments", sheet.daily)
	return extra
}

// numbers writes each with a decimal point, so that a column of whole numbers is still read as floating point.
func (w writer) numbers(csv *textfile.CSVWriter, values ...float64) {
	for _, x := range values {
		text := strconv.FormatFloat(x, 'f', max(1, w.decimals), 64)
		if w.decimals == 0 {
			text = strconv.FormatFloat(math.RoundToEven(x), 'f', 1, 64)
		}
		if text = strings.TrimRight(text, "0"); strings.HasSuffix(text, ".") {
			text = strings.Replace(text, "-0.", "0.", 1) + "0"
		}
		csv.Text(text)
	}
}

func (s sheet) values(values ...float64) { s.numbers(s.CSVWriter, values...) }

// settled writes values that exist only with settlement.
func (s sheet) settled(values ...float64) {
	if s.settles {
		s.values(values...)
	} else {
		s.Text(make([]string, len(values))...)
	}
}

func (s sheet) startStep(t int) {
	s.Text(s.day.Date).Int(t*s.now.PeriodMinutes/60, t*s.now.PeriodMinutes%60)
}

// eachStep writes count rows for each step, and tells cells the hour that it lies in.
func (s sheet) eachStep(count int, cells func(i, t, hour int)) {
	for t := range s.now.Periods() {
		for i := range count {
			s.startStep(t)
			cells(i, t, t*s.now.PeriodMinutes/60)
			s.EndRow()
		}
	}
}

// revenue is that of one step, from energy and reserves in both markets.
func (s sheet) revenue(seller, bus, t, hour int) float64 {
	earned := func(ahead, now settle.Trade) float64 {
		if len(now.Power) == 0 {
			return 0
		}
		return s.now.PeriodHours() * (ahead.Power[hour]*ahead.Price[hour] + (now.Power[t]-ahead.Power[hour])*now.Price[t])
	}
	total := earned(settle.Trade{Power: s.ahead.Sold(seller), Price: s.ahead.Price[bus]}, settle.Trade{Power: s.now.Sold(seller), Price: s.now.Price[bus]})
	for product, now := range s.now.Awards[seller] {
		total += earned(s.ahead.Awards[seller][product], now)
	}
	return total
}

func (s sheet) thermal() {
	s.eachStep(len(s.Generators), func(g, t, hour int) {
		unit, state, uplift := s.day.Details[t].Units[g], "False", 0.0
		if s.now.On[g][t] {
			state = "True"
		}
		if t == s.now.Periods()-1 {
			uplift = s.day.Generators[g].MakeWhole
		}
		s.Text(s.Generators[g].Name)
		s.values(s.now.Power[g][t])
		s.settled(s.ahead.Power[g][hour])
		s.values(unit.Headroom)
		s.Text(state)
		s.values(unit.FixedCost + unit.VariableCost)
		s.settled(s.revenue(g, s.Generators[g].Bus, t, hour), uplift)
	})
}

func (s sheet) renewables() {
	s.eachStep(len(s.Renewables), func(i, t, hour int) {
		s.Text(s.Renewables[i].Name)
		s.values(s.now.NonDispatchable[i][t])
		s.settled(s.ahead.NonDispatchable[i][hour])
		s.values(s.now.Curtailed[i][t])
		s.settled(s.revenue(len(s.Generators)+i, s.Renewables[i].Bus, t, hour), 0)
	})
}

func (s sheet) buses() {
	demand := make([][]float64, len(s.Buses))
	for j, load := range s.Loads {
		demand[load.Bus] = s.now.Fixed[j]
	}
	s.eachStep(len(s.Buses), func(b, t, hour int) {
		s.Text(s.Buses[b])
		s.values(vector.At(demand[b], t), s.now.Shortage[b][t], s.now.Surplus[b][t], s.now.Price[b][t])
		s.settled(s.ahead.Price[b][hour])
	})
}

func (s sheet) lines() {
	s.eachStep(len(s.Lines), func(l, t, _ int) {
		s.Text(s.Lines[l].Name)
		s.values(s.now.Flow[l][t], s.day.Details[t].Overflow[l])
	})
}

func (s sheet) contingencies() {
	for t, detail := range s.day.Details {
		for _, secured := range detail.Secured {
			s.startStep(t)
			s.Text(s.Lines[secured.Lost].Name, s.Lines[secured.Line].Name)
			s.values(secured.Flow, secured.Overload)
			s.EndRow()
		}
	}
}

func (s sheet) reserves() {
	s.eachStep(len(s.Reserves), func(i, t, hour int) {
		scope := "system"
		if zone := s.Reserves[i].Zone; zone != "" {
			scope = zone
		}
		s.Text(s.Reserves[i].Product, scope)
		if s.values(s.now.Required[i][t], s.now.Shortfall[i][t], s.now.ReservePrice[i][t]); s.settles {
			s.values(s.ahead.Required[i][hour], s.ahead.Shortfall[i][hour], s.ahead.ReservePrice[i][hour])
		}
	})
}
