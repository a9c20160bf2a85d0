package tables

import "cmp"

func genericTables() []table {
	return []table{
		{repairedUnits, "", " Index PgInSvc Pg_init Pgmax Pgmin EnergyRamp SpinRamp HasCostCurveData", (*writer).repairedUnits},
		{"gen", "Generator", " Index PgInSvc Pg_init Pgmax Pgmin Pg sr hasCostCurvData srReq_slack pgmax_slack pgmin_slack" +
			" energyRampUp_Slack energyRampDown_Slack spinRampSlack", (*writer).genericUnits},
		{"branch", "Branch", " index lineflow rateA slackVar", (*writer).branches},
		{"bus", "Bus", " index busNumber busAngle", (*writer).buses},
		{"load", "Load", " index loadBusNumber loadID load_IsInSvc Pload Pd_served Pd_shedded", (*writer).loads},
		{"contingencyPgc", "Generator", " indexCtgcy ctgcyValid genIdx gen_IsInSvc pgc ", (*writer).contingencyOutputs},
		{"contingencyPkc", "Branch", " indexCtgcy ctgcyValid brcIdx brc_IsInSvcOrig pkc rateC ", (*writer).contingencyFlows},
		{"reservePrice", "Reserve Price", " genIdx sr srPrice systemSrPrice", (*writer).spinningPrices},
	}
}

func (w *writer) genericUnits() {
	for g, u := range w.Units {
		e := u.Excess
		w.startUnit(g).flag(w.Case.Units[g].Offered).fixed(e.Uncovered, e.Max, e.Min, e.RampUp, e.RampDown, e.Ramp.Spinning).end()
	}
}

func (w *writer) branches() {
	for k, b := range w.Case.Branches {
		w.whole(b.Index).fixed(w.Branches[k].Flow, b.RateA, w.Branches[k].Overload).end()
	}
}

func (w *writer) buses() {
	for i, b := range w.Case.Buses {
		w.whole(b.Index, b.Number).fixed(w.Buses[i].Angle).end()
	}
}

func (w *writer) loads() {
	for d, l := range w.Case.Loads {
		w.whole(l.Index, w.Case.Buses[l.Bus].Number).text(cmp.Or(l.ID, "1")).flag(l.InService).fixed(l.MW, l.Demand()-w.Shed[d], w.Shed[d]).end()
	}
}

func (w *writer) contingencyOutputs() {
	for c, after := range w.Contingencies {
		for g, mw := range after.Power {
			w.whole(w.Case.Contingencies[c].Index, 1, w.Case.Units[g].Index).flag(w.Case.Units[g].On).fixed(mw).end()
		}
	}
}

func (w *writer) contingencyFlows() {
	for c, after := range w.Contingencies {
		for k, mw := range after.Flows {
			b := &w.Case.Branches[k]
			w.whole(w.Case.Contingencies[c].Index, 1, b.Index).flag(b.InService).fixed(mw, b.RateC).end()
		}
	}
}

func (w *writer) spinningPrices() {
	for g, u := range w.Units {
		w.whole(w.Case.Units[g].Index).fixed(u.Reserves.Spinning, u.ReservePrices.Spinning, w.SpinningPrice).end()
	}
}
