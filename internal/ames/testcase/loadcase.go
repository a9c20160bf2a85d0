package testcase

// A LoadCase has the loads of a V4 market: what the operator thinks possible, what it expects and what happens.
type LoadCase struct {
	Scenarios        []Scenario
	Expected, Actual Profile
	// Days is the last day with data, or 0 if the loads repeat for ever.
	Days int
}

// A Scenario is one possible course of the load, net of wind.
type Scenario struct {
	Number        int
	Probabilities []float64 // by day, as in a Profile
	Load          Profile
}

// Probability returns the scenario's weight on a day.
func (s *Scenario) Probability(day int) float64 {
	return s.Probabilities[min(day, len(s.Probabilities))-1]
}

// A Profile has a load for each day from day 1.
type Profile []DayLoad

// A DayLoad has the hourly load of each zone.
type DayLoad [][Hours]float64

// Day returns the load of a day. Past the end of the profile, its last day repeats.
func (p Profile) Day(day int) DayLoad { return p[min(day, len(p))-1] }

// Scaled returns a copy of the profile times a factor.
func (p Profile) Scaled(factor float64) Profile {
	scaled := newProfile(len(p), len(p[0]))
	for d := range p {
		scaled[d].add(factor, p[d])
	}
	return scaled
}

// Mean returns the probability-weighted load of the scenarios.
func Mean(scenarios []Scenario) Profile {
	mean := newProfile(len(scenarios[0].Load), len(scenarios[0].Load[0]))
	for _, s := range scenarios {
		for d := range mean {
			mean[d].add(s.Probability(d+1), s.Load[d])
		}
	}
	return mean
}

func newProfile(days, zones int) Profile {
	p := make(Profile, days)
	for d := range p {
		p[d] = make(DayLoad, zones)
	}
	return p
}

func (d DayLoad) add(weight float64, other DayLoad) {
	for z := range d {
		for h := range Hours {
			// The conversion forbids a fused multiply-add, which would give other digits on other processors.
			d[z][h] += float64(weight * other[z][h])
		}
	}
}
