package market

// A Roster names what takes part in a market. Generators, buses, lines and stores are in the order of each solve's system.
type Roster struct {
	// Base is the MW of one unit of the systems' power.
	Base float64

	Buses      []string
	Lines      []Line
	Generators []Generator
	Renewables []Member
	Stores     []Member
	// Loads start with those that bid, in the order of the system's flexible loads.
	Loads []Member

	// Products are what can be awarded: the system's products, then its reserves. AMES's rules settle none.
	Products []string
	// Reserves are the system's requirements, then its reserves.
	Reserves []Reserve
}

// A Member buys or sells at a bus.
type Member struct {
	Name string
	Bus  int
	Fuel string
}

// A Generator is a member that is committed.
type Generator struct {
	Member
	// NoLoad is the part, in $ an hour, of the cost at minimum output that it would have at no output.
	NoLoad float64
	// Max is its capacity, and Offer its mean cost there.
	Max, Offer float64
	WasOn      bool
}

// A Line joins two buses.
type Line struct {
	Name     string
	From, To int
	// Limit is that of the case as written, or NaN to take each solve's.
	Limit float64
}

// A Reserve is a requirement for a product in a zone, or in the whole system if that is empty.
type Reserve struct{ Product, Zone string }

// Sellers returns the generators, renewables and stores, in the order of a day's accounts.
func (r *Roster) Sellers() []Member {
	sellers := make([]Member, 0, len(r.Generators)+len(r.Renewables)+len(r.Stores))
	for _, g := range r.Generators {
		sellers = append(sellers, g.Member)
	}
	return append(append(sellers, r.Renewables...), r.Stores...)
}
