package tables

func realTables() []table {
	return []table{
		{repairedUnits, "", " Index PgInSvc Pg_init Pgmax Pgmin EnergyRamp SpinRamp HasCostCurveData Gen_fastStartUnitFlag", (*writer).repairedUnits},
		{"gen", "Generator", " Index PgInSvc Pg_init Pgmax Pgmin Pg sr rr pr hasMarketData pgmax_slack pgmin_slack" +
			" rrSlackVar srSlackVar prSlackVar energyRampUp_Slack energyRampDown_Slack regOfferMWSlackVar spinOfferMWSlackVar", (*writer).realUnits},
		{"constraint", "Constraint", " index lineflow limit slackVar", (*writer).flowgates},
		{"interfaceline", "InterfaceLine", " index lineflow branchIndex interfaceIndex", (*writer).interfaceLines},
		{"pgc", "Pgc", " indexScenario indexGen pgc spinUpSlackVar spinDownSlackVar", (*writer).scenarioOutputs},
		{"reservePrice", "Reserve Price", " index area rrPrice srPrice prPrice", (*writer).areaPrices},
	}
}

func (w *writer) realUnits() {
	for g, u := range w.Units {
		e := u.Excess
		w.startUnit(g).fixed(u.Reserves.Regulation, u.Reserves.Primary).flag(w.Case.Units[g].Offered).
			fixed(e.Max, e.Min, e.Ramp.Regulation, e.Ramp.Spinning, e.Ramp.Primary, e.RampUp, e.RampDown, e.Offer.Regulation, e.Offer.Spinning).end()
	}
}

func (w *writer) flowgates() {
	for k, gate := range w.Case.Flowgates {
		w.whole(gate.Index).fixed(w.Flowgates[k].Flow, gate.Limit, w.Flowgates[k].Overload).end()
	}
}

func (w *writer) interfaceLines() {
	for i, line := range w.Case.InterfaceLines {
		w.whole(line.Index).fixed(w.InterfaceLines[i]).whole(w.Case.Branches[line.Branch].Index, w.Case.Interfaces[line.Interface].Index).end()
	}
}

func (w *writer) scenarioOutputs() {
	for c, after := range w.Contingencies {
		for g, mw := range after.Power {
			w.whole(w.Case.Contingencies[c].Index, w.Case.Units[g].Index).fixed(mw, after.ExcessUp[g], after.ExcessDown[g]).end()
		}
	}
}

func (w *writer) areaPrices() {
	for a, area := range w.Areas {
		w.whole(w.Case.Areas[a].Index, w.Case.Areas[a].Number).fixed(area.Price.Regulation, area.Price.Spinning, area.Price.Primary).end()
	}
}
