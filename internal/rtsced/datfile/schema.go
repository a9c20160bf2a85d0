// Package datfile reads and writes RT-SCED's Pyomo data file, and writes its plain tables.
package datfile

import "github.com/eca-solver/eca/internal/rtsced/data"

// A table is one set of the file, with the parameters that it indexes.
type table struct {
	set     string
	plain   string // the stem of its plain table's name, or empty if it has none
	columns []column
	// resize gives the case this many rows, and row returns one of them.
	size   func() int
	resize func(int)
	row    func(int) *data.Row
}

// A column is one parameter. Exactly one of its accessors is set.
type column struct {
	name string
	// optional marks a column that may be absent, or hold the nan that the original writes for an empty cell.
	optional bool

	number func(int) *float64
	whole  func(int) *int
	flag   func(int) *bool
	text   func(int) *string

	// A reference is a position in the rows of another table, which the file gives as an index.
	reference func(int) *int
	to        string
	negative  bool // whether data.UnknownBranch and data.NoOutage may stand for an index
}

// busNumbers stands for a table in a reference that is by bus number.
const busNumbers = "Bus_number"

// over returns a table of the given rows.
func over[T any](set, plain string, rows *[]T, row func(*T) *data.Row, columns ...column) table {
	return table{set: set, plain: plain, columns: columns,
		size:   func() int { return len(*rows) },
		resize: func(n int) { *rows = make([]T, n) },
		row:    func(i int) *data.Row { return row(&(*rows)[i]) },
	}
}

// tables describes a case's file, in the order in which the original writes it.
func tables(c *data.Case) []table {
	if c.Kind == data.Generic {
		return []table{buses(c), loads(c), segments(c), genericUnits(c), branches(c),
			interfaces(c), interfaceLines(c), contingencies(c), contingencyLines(c)}
	}
	return []table{buses(c), loads(c), realUnits(c), segments(c), branches(c), areas(c),
		realOutages(c), flowgates(c), scenarios(c), interfaces(c), interfaceLines(c)}
}

func buses(c *data.Case) table {
	return over("BUS", "bus", &c.Buses, func(b *data.Bus) *data.Row { return &b.Row },
		column{name: busNumbers, whole: func(i int) *int { return &c.Buses[i].Number }},
		column{name: "Bus_kv", optional: true, number: func(i int) *float64 { return &c.Buses[i].KV }},
		column{name: "Bus_va", optional: true, number: func(i int) *float64 { return &c.Buses[i].Angle }},
		column{name: "Bus_area", optional: true, whole: func(i int) *int { return &c.Buses[i].Area }})
}

func loads(c *data.Case) table {
	return over("LOAD", "load", &c.Loads, func(l *data.Load) *data.Row { return &l.Row },
		column{name: "Load_busNumber", to: busNumbers, reference: func(i int) *int { return &c.Loads[i].Bus }},
		column{name: "Load_id", optional: true, text: func(i int) *string { return &c.Loads[i].ID }},
		column{name: "Load_isInSvc", flag: func(i int) *bool { return &c.Loads[i].InService }},
		column{name: "Load_pd", number: func(i int) *float64 { return &c.Loads[i].MW }})
}

func segments(c *data.Case) table {
	return over("GENCOST", "genCost", &c.Segments, func(s *data.Segment) *data.Row { return &s.Row },
		column{name: "GenCost_genIdx", to: "GEN", reference: func(i int) *int { return &c.Segments[i].Unit }},
		column{name: "GenCost_segmentIdx", optional: true, whole: func(i int) *int { return &c.Segments[i].Number }},
		column{name: "GenCost_segmentBreadth", number: func(i int) *float64 { return &c.Segments[i].Breadth }},
		column{name: "GenCost_segmentPrice", number: func(i int) *float64 { return &c.Segments[i].Price }})
}

func branches(c *data.Case) table {
	return over("BRANCH", "branch", &c.Branches, func(b *data.Branch) *data.Row { return &b.Row },
		column{name: "Branch_frmBusNumber", to: busNumbers, reference: func(i int) *int { return &c.Branches[i].From }},
		column{name: "Branch_toBusNumber", to: busNumbers, reference: func(i int) *int { return &c.Branches[i].To }},
		column{name: "Branch_id", optional: true, text: func(i int) *string { return &c.Branches[i].ID }},
		column{name: "Branch_isInSvc", flag: func(i int) *bool { return &c.Branches[i].InService }},
		column{name: "Branch_r", optional: true, number: func(i int) *float64 { return &c.Branches[i].R }},
		column{name: "Branch_x", number: func(i int) *float64 { return &c.Branches[i].X }},
		column{name: "Branch_angle", number: func(i int) *float64 { return &c.Branches[i].Shift }},
		column{name: "Branch_pkInit", optional: c.Kind == data.Generic, number: func(i int) *float64 { return &c.Branches[i].InitialFlow }},
		column{name: "Branch_rateA", optional: c.Kind == data.Real, number: func(i int) *float64 { return &c.Branches[i].RateA }},
		column{name: "Branch_rateB", optional: true, number: func(i int) *float64 { return &c.Branches[i].RateB }},
		column{name: "Branch_rateC", optional: c.Kind == data.Real, number: func(i int) *float64 { return &c.Branches[i].RateC }})
}

func interfaces(c *data.Case) table {
	return over("INTERFACE", "", &c.Interfaces, func(f *data.Interface) *data.Row { return &f.Row },
		column{name: "Interface_isEnabled", flag: func(i int) *bool { return &c.Interfaces[i].Enabled }},
		column{name: "Interface_totalLimit", number: func(i int) *float64 { return &c.Interfaces[i].Limit }})
}

func interfaceLines(c *data.Case) table {
	return over("INTERFACELINE", "", &c.InterfaceLines, func(l *data.InterfaceLine) *data.Row { return &l.Row },
		column{name: "Interfaceline_interfaceIdx", to: "INTERFACE", reference: func(i int) *int { return &c.InterfaceLines[i].Interface }},
		column{name: "Interfaceline_branchIdx", to: "BRANCH", reference: func(i int) *int { return &c.InterfaceLines[i].Branch }})
}

func units(c *data.Case, more ...column) table {
	return over("GEN", "gen", &c.Units, func(u *data.Unit) *data.Row { return &u.Row }, append([]column{
		{name: "Gen_busNumber", to: busNumbers, reference: func(i int) *int { return &c.Units[i].Bus }},
		{name: "Gen_id", optional: true, text: func(i int) *string { return &c.Units[i].ID }},
		{name: "Gen_isInSvc", flag: func(i int) *bool { return &c.Units[i].On }},
		{name: "Gen_pgInit", number: func(i int) *float64 { return &c.Units[i].Initial }},
		{name: "Gen_pgMax", number: func(i int) *float64 { return &c.Units[i].Max }},
		{name: "Gen_pgMin", number: func(i int) *float64 { return &c.Units[i].Min }},
	}, more...)...)
}

func genericUnits(c *data.Case) table {
	return units(c,
		column{name: "Gen_energyRamp", number: func(i int) *float64 { return &c.Units[i].EnergyRamp }},
		column{name: "Gen_spinRamp", number: func(i int) *float64 { return &c.Units[i].SpinRamp }},
		column{name: "Gen_costCurveFlag", flag: func(i int) *bool { return &c.Units[i].Offered }})
}

func contingencyRow(c *data.Contingency) *data.Row { return &c.Row }
func outageRow(o *data.Outage) *data.Row           { return &o.Row }

func contingencies(c *data.Case) table {
	return over("CONTINGENCY", "", &c.Contingencies, contingencyRow,
		column{name: "Contingency_isEnabled", flag: func(i int) *bool { return &c.Contingencies[i].Enabled }})
}

func contingencyLines(c *data.Case) table {
	return over("CONTINGENCYLINE", "", &c.Outages, outageRow,
		column{name: "Contingency_index", to: "CONTINGENCY", reference: func(i int) *int { return &c.Outages[i].Contingency }},
		column{name: "Contingency_branchIdx", to: "BRANCH", reference: func(i int) *int { return &c.Outages[i].Branch }})
}
