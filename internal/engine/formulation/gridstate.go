package formulation

// angles returns each bus's angle at x. With shift factors, an island that has no reference has its first bus at 0.
func (s *stage) angles(x []float64, t int) []float64 {
	period, values := &s.grid.periods[t], make([]float64, len(s.system.Buses))
	if s.grid.form == Angles {
		for bus, col := range period.angles {
			values[bus] = x[col]
		}
		return values
	}
	for bus, injection := range s.injections[t] {
		values[bus] = injection.At(x)
	}
	for _, slack := range period.slacks {
		values[slack.bus] += slack.sign * x[slack.col]
	}
	return s.grid.at(t).Angles(values)
}

func (s *stage) flows(x []float64, t int, angles []float64) []float64 {
	flows := make([]float64, len(s.system.Lines))
	for l := range flows {
		if line := &s.grid.at(t).lines[l]; line.Controllable {
			flows[l] = s.grid.periods[t].transfers[l].At(x)
		} else {
			flows[l] = line.Susceptance * (angles[line.From] - angles[line.To] - line.Shift)
		}
	}
	return flows
}

func (s *stage) overflows(x []float64, t int) []float64 {
	overflows := make([]float64, len(s.system.Lines))
	for key, overflow := range s.grid.periods[t].overflows {
		if key[1] == none {
			overflows[key[0]] = overflow.At(x)
		}
	}
	return overflows
}

// busPrices returns what one more unit of load at each bus adds to the objective.
func (s *stage) busPrices(duals []float64, t int) []float64 {
	period, prices := &s.grid.periods[t], make([]float64, len(s.system.Buses))
	if s.grid.form == Angles {
		for bus, row := range period.balances {
			prices[bus] = duals[row]
		}
		return prices
	}
	for bus := range prices {
		prices[bus] = duals[period.balances[s.grid.at(t).IslandOf(bus)]]
	}
	for _, l := range period.limits {
		if weight := duals[l.row] * l.scale * l.sign; weight != 0 {
			for bus, factor := range s.grid.at(t).shiftFactors(s.system, l.quantity) {
				prices[bus] += weight * factor
			}
		}
	}
	for _, sum := range period.sums {
		for bus, factor := range sum.factors {
			prices[bus] += duals[sum.row] * factor
		}
	}
	return prices
}
