// Package settle keeps the accounts of a two-settlement market: positions, make-whole payments and who bears them.
package settle

// A Trade is a participant's power in MW and its price in $/MWh, in each period of one market.
type Trade struct {
	PeriodMinutes int
	Power, Price  []float64
}

func (t Trade) hours() float64 { return float64(t.PeriodMinutes) / 60 }

func (t Trade) energy() float64 {
	sum := 0.0
	for _, power := range t.Power {
		sum += power
	}
	return sum * t.hours()
}

// A Position is a participant's trade in both markets. The day-ahead quantity settles at the day-ahead price, and the
// real-time difference from it at the real-time price.
type Position struct {
	DayAheadMWh, RealTimeMWh float64
	DayAhead, RealTime       float64 // $
}

// NewPosition settles the trades of one day.
func NewPosition(dayAhead, realTime Trade) Position {
	p := Position{DayAheadMWh: dayAhead.energy(), RealTimeMWh: realTime.energy()}
	for t, power := range dayAhead.Power {
		p.DayAhead += dayAhead.Price[t] * power * dayAhead.hours()
	}
	for t, power := range realTime.Power {
		sold := dayAhead.Power[t*realTime.PeriodMinutes/dayAhead.PeriodMinutes]
		p.RealTime += realTime.Price[t] * (power - sold) * realTime.hours()
	}
	return p
}

// A GeneratorAccount is what a generator earned on a day.
type GeneratorAccount struct {
	Name string
	Bus  int
	Position
	// Reserves is its revenue from them, in both markets.
	Reserves float64
	Cost     float64
	// MakeWhole is the part of the day's cost that the day's revenue does not cover.
	MakeWhole float64
}

// Revenue returns that from energy and reserves.
func (a GeneratorAccount) Revenue() float64 { return a.DayAhead + a.RealTime + a.Reserves }

// MarketProfit returns revenue less cost, before any make-whole payment.
func (a GeneratorAccount) MarketProfit() float64 { return a.Revenue() - a.Cost }

// Profit returns revenue and make-whole payment, less cost.
func (a GeneratorAccount) Profit() float64 { return a.Revenue() + a.MakeWhole - a.Cost }

// MakeGood sets the make-whole payment to the day's loss, and returns it.
func (a *GeneratorAccount) MakeGood() float64 {
	a.MakeWhole = max(0, -a.MarketProfit())
	return a.MakeWhole
}

// A LoadAccount is what an LSE paid on a day.
type LoadAccount struct {
	Name string
	Bus  int
	Position
	// These are its shares, by real-time energy, of the generators' make-whole payments and revenue from reserves.
	MakeWhole, Reserves float64
}

// Payment returns all that the LSE paid.
func (a LoadAccount) Payment() float64 { return a.DayAhead + a.RealTime + a.MakeWhole + a.Reserves }

// Charge shares make-whole payments and the cost of reserves among the loads by real-time energy, or equally if none drew any.
func Charge(loads []LoadAccount, makeWhole, reserves float64) {
	energy := 0.0
	for _, load := range loads {
		energy += max(0, load.RealTimeMWh)
	}
	for j := range loads {
		share := 1 / float64(len(loads))
		if energy > 0 {
			share = max(0, loads[j].RealTimeMWh) / energy
		}
		loads[j].MakeWhole, loads[j].Reserves = share*makeWhole, share*reserves
	}
}
