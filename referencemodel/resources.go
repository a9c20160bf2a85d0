package referencemodel

// A Renewable is a non-dispatchable or profiled generator: its output is free to lie anywhere between two series.
type Renewable struct {
	Name     string
	Bus      int
	Min, Max Series
	Cost     Series // $ per unit of power and period
	Fuel     string // a label, such as "wind"
}

// A FlexibleLoad is price-sensitive demand, served as far as its benefit pays for it.
type FlexibleLoad struct {
	Name string
	Bus  int
	// Benefits has a concave curve for each period, or one for all. A curve runs from the least demand to the most,
	// and its first value counts even at no demand.
	Benefits [][]Point
}

// Benefit returns the load's curve in period t.
func (l *FlexibleLoad) Benefit(t int) []Point {
	if len(l.Benefits) == 1 {
		return l.Benefits[0]
	}
	return l.Benefits[t]
}

// Storage is an energy store: eqs. (31)-(40). Its level, in units of power times hours, follows
//
//	level = (1 − Loss)·level' + Hours·(Charge.Efficiency·charge − discharge/Discharge.Efficiency)
type Storage struct {
	Name              string
	Bus               int
	Charge, Discharge StorageFlow
	// Exclusive forbids charging and discharging at once, eq. (33): one entry for each period, one for all, or none.
	Exclusive []bool

	Hours              float64
	Loss               Series
	InitialLevel       float64
	MinLevel, MaxLevel Series
	FinalLevel         *Range  // a further bound on the last period's level, eq. (40)
	Capacity           float64 // the level that is reported as a state of charge of 1

	Offers []Offer  // at most one for each product
	Zones  []string // see [Requirement]
}

// ExclusiveAt reports whether eq. (33) holds in period t.
func (s *Storage) ExclusiveAt(t int) bool { return entryAt(s.Exclusive, t) }

// A StorageFlow is one direction of a store's power. It is 0 or between Min and Max: eqs. (31) and (32).
type StorageFlow struct {
	Min, Max   Series
	Cost       Series // $ per unit of power and period
	Efficiency Series // empty means 1
	Ramp       *Range // on the change from one period to the next, eqs. (34)-(37); its Min is negative
	Initial    float64
}

// A Reserve is a requirement, in each period, on a sum over units:
//
//	Σ measure + other supply − LoadFactor·Σ flexible demand   (Sense)   Requirement
type Reserve struct {
	Name    string
	Measure Measure
	Sense   Sense
	Units   []int // may be empty

	// OtherSupply adds the output of all renewables and the discharge of all storage, as eq. (41) does.
	OtherSupply bool
	Loads       []int
	LoadFactor  float64

	Requirement Series
	// Slack prices a miss. For the sense Exactly, it prices a miss on either side.
	Slack Slack

	// LoadShares say, by bus, how much Requirement rises with one more unit of Bus.Load. A bus beyond the list has
	// none. They change no schedule: they put the reserve's price into that of the load.
	LoadShares []float64

	// BacksSwitching takes the switching power of Units off the sum: it is not firm, so headroom must stand behind it.
	// It goes with the measure Headroom and the sense AtLeast.
	BacksSwitching bool
}

// A Measure is what a unit contributes to a reserve.
type Measure int8

const (
	// Available is the highest output that the unit could reach: eq. (41).
	Available Measure = iota
	// Lowest is the lowest output that the unit could reach.
	Lowest
	// Headroom is available output less output, eq. (42). The same headroom counts in every such reserve.
	Headroom
	// HeadroomShare is a part of the headroom set aside for this reserve. A unit's shares add up to at most its
	// headroom. It goes with the sense AtLeast.
	HeadroomShare
)

// A Sense is the direction of a requirement.
type Sense int8

// The directions of a requirement.
const (
	AtLeast Sense = iota
	AtMost
	Exactly
)
