package datfile

import "github.com/eca-solver/eca/internal/rtsced/data"

func realUnits(c *data.Case) table {
	return units(c,
		column{name: "Gen_hasMarketData", flag: func(i int) *bool { return &c.Units[i].Offered }},
		column{name: "Gen_useBidSlope", optional: true, whole: func(i int) *int { return &c.Units[i].Sloped }},
		column{name: "Gen_costCurveSegmentNum", optional: true, whole: func(i int) *int { return &c.Units[i].Blocks }},
		column{name: "Gen_energyRamp", number: func(i int) *float64 { return &c.Units[i].EnergyRamp }},
		column{name: "Gen_spinRamp", number: func(i int) *float64 { return &c.Units[i].SpinRamp }},
		column{name: "Gen_regUnitStatus", whole: func(i int) *int { return &c.Units[i].Regulation.Status }},
		column{name: "Gen_regOfferPrice", number: func(i int) *float64 { return &c.Units[i].Regulation.Price }},
		column{name: "Gen_regOfferMW", number: func(i int) *float64 { return &c.Units[i].Regulation.MW }},
		column{name: "Gen_spinUnitStatus", whole: func(i int) *int { return &c.Units[i].Spinning.Status }},
		column{name: "Gen_spinOfferPrice", number: func(i int) *float64 { return &c.Units[i].Spinning.Price }},
		column{name: "Gen_spinOfferMW", number: func(i int) *float64 { return &c.Units[i].Spinning.MW }},
		column{name: "Gen_fastStartUnitFlag", flag: func(i int) *bool { return &c.Units[i].FastStart }},
		column{name: "Gen_coldNotificationTime", optional: true, number: func(i int) *float64 { return &c.Units[i].NotificationHours }},
		column{name: "Gen_coldStartupTime", optional: true, number: func(i int) *float64 { return &c.Units[i].StartupHours }},
		column{name: "Gen_area", whole: func(i int) *int { return &c.Units[i].Area }})
}

func areas(c *data.Case) table {
	return over("RESERVEArea", "reserveReq", &c.Areas, func(a *data.Area) *data.Row { return &a.Row },
		column{name: "ReserveArea_genArea", whole: func(i int) *int { return &c.Areas[i].Number }},
		column{name: "ReserveArea_regulationReq", number: func(i int) *float64 { return &c.Areas[i].Regulation.MW }},
		column{name: "ReserveArea_reqPenaltyPrice", number: func(i int) *float64 { return &c.Areas[i].Regulation.Penalty }},
		column{name: "ReserveArea_spinReq", number: func(i int) *float64 { return &c.Areas[i].Spinning.MW }},
		column{name: "ReserveArea_spinPenaltyPrice", number: func(i int) *float64 { return &c.Areas[i].Spinning.Penalty }},
		column{name: "ReserveArea_primaryReq", number: func(i int) *float64 { return &c.Areas[i].Primary.MW }},
		column{name: "ReserveArea_primaryPenaltyPrice", number: func(i int) *float64 { return &c.Areas[i].Primary.Penalty }})
}

func realOutages(c *data.Case) table {
	return over("CONTINGENCY", "contingency", &c.Outages, outageRow,
		column{name: "Contingency_idx", to: "SCENARIO", reference: func(i int) *int { return &c.Outages[i].Contingency }},
		column{name: "Contingency_branchIdx", to: "BRANCH", negative: true, reference: func(i int) *int { return &c.Outages[i].Branch }})
}

func flowgates(c *data.Case) table {
	return over("CONSTRAINT", "constraint", &c.Flowgates, func(f *data.Flowgate) *data.Row { return &f.Row },
		column{name: "Constraint_contingencyIdx", to: "SCENARIO", reference: func(i int) *int { return &c.Flowgates[i].Contingency }},
		column{name: "Constraint_monitorBranchIdx", to: "BRANCH", reference: func(i int) *int { return &c.Flowgates[i].Branch }},
		column{name: "Constraint_monitorBranchLimit", number: func(i int) *float64 { return &c.Flowgates[i].Limit }})
}

func scenarios(c *data.Case) table {
	return over("SCENARIO", "scenario", &c.Contingencies, contingencyRow,
		column{name: "isBaseCase", flag: func(i int) *bool { return &c.Contingencies[i].BaseCase }})
}

// A matrix has a distribution factor for each unit and each row of a table.
type matrix struct {
	name, plain string
	columns     table
	factors     func(column int) *[]float64
}

func matrices(c *data.Case) []matrix {
	if c.Kind == data.Generic {
		return nil
	}
	return []matrix{
		{"dFax", "DFax", flowgates(c), func(k int) *[]float64 { return &c.Flowgates[k].Factors }},
		{"dFaxForInterface", "", interfaceLines(c), func(k int) *[]float64 { return &c.InterfaceLines[k].Factors }},
	}
}
