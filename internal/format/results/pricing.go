package results

import (
	"cmp"
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A figure is a number with its key.
type figure struct {
	key   string
	value float64
}

// pricingFigures are NaN where they are not known.
func pricingFigures(p referencemodel.Pricing) []figure {
	figures := []figure{{"value", p.Value}, {"gap", p.Gap}, {"not_unique", float64(p.NotUnique)}}
	for i := range figures {
		if p.Rule == "" || p.NotUnique < 0 && figures[i].key == "not_unique" {
			figures[i].value = math.NaN()
		}
	}
	return figures
}

func settlementFigures(s *referencemodel.Settlement) []figure {
	return []figure{
		{"make_whole", s.MakeWhole}, {"lost_opportunity", s.LostOpportunity}, {"load_payment", s.LoadPayment},
		{"congestion_rent", s.CongestionRent}, {"network_shortfall", s.NetworkShortfall}, {"unassigned_lost_opportunity", s.Unassigned},
	}
}

func accountFigures(a referencemodel.Account) []figure {
	return []figure{
		{"revenue", a.Revenue}, {"cost", a.Cost}, {"profit", a.Profit()}, {"make_whole", a.MakeWhole()}, {"lost_opportunity", a.LostOpportunity},
	}
}

func keysOf(prefix string, figures []figure) (keys []string) {
	for _, f := range figures {
		keys = append(keys, prefix+f.key)
	}
	return keys
}

func writeFigures(w *textfile.CSVWriter, figures []figure) *textfile.CSVWriter {
	for _, f := range figures {
		w.Number(f.value)
	}
	return w
}

func (w *jsonWriter) figures(figures []figure) {
	for _, f := range figures {
		w.Key(f.key).Number(f.value)
	}
}

// baseMVA is NaN where it is not known.
func baseMVA(c *referencemodel.Case) float64 { return cmp.Or(c.BaseMVA, math.NaN()) }

// A ledger is the accounts of one kind of participant, with the table that names them.
type ledger struct {
	itemTable
	accounts []referencemodel.Account
}

func (o outcome) ledgers(s *referencemodel.Settlement) []ledger {
	all := []ledger{{o.units(), s.Units}, {o.renewables(), s.Renewables}, {o.storage(), s.Storage}, {o.loads(), s.Loads}}
	for _, l := range all {
		l.makeNamesUnique()
	}
	return all
}

func (w *jsonWriter) pricing(c *referencemodel.Case, result *referencemodel.Result) {
	w.Key("pricing").Object(func() {
		w.Key("rule").OptionalText(string(result.Pricing.Rule))
		w.figures(pricingFigures(result.Pricing))
	})
	if result.Settlement == nil {
		return
	}
	w.Key("settlement").Object(func() {
		for _, l := range outcomes(c, result)[0].ledgers(result.Settlement) {
			w.Key(l.name).Object(func() {
				for i, a := range l.accounts {
					w.Key(l.items[i].name).Object(func() { w.figures(accountFigures(a)) })
				}
			})
		}
		w.figures(settlementFigures(result.Settlement))
	})
}

// settlementTables hold expected values, and so have no column of scenarios.
func settlementTables(c *referencemodel.Case, result *referencemodel.Result) table.Set {
	accounts := func(w *textfile.CSVWriter) {
		for _, l := range outcomes(c, result)[0].ledgers(result.Settlement) {
			for i, a := range l.accounts {
				writeFigures(w.Text(l.items[i].name, l.key, l.items[i].labels[0]), accountFigures(a)).EndRow()
			}
		}
	}
	totals := func(w *textfile.CSVWriter) { writeFigures(w, settlementFigures(result.Settlement)).EndRow() }
	return table.Set{
		{File: "settlement.csv", Columns: append(strings.Fields("unit kind bus"), keysOf("", accountFigures(referencemodel.Account{}))...), Rows: accounts},
		{File: "settlement_totals.csv", Columns: keysOf("", settlementFigures(&referencemodel.Settlement{})), Rows: totals},
	}
}

func summarisePrices(c *referencemodel.Case, result *referencemodel.Result, line func(title, value string)) {
	prices := priceRange(outcomes(c, result), cmp.Or(c.Megawatts(), 1)) + " " + priceUnit(c)
	if result.Pricing.NotUnique > 0 {
		prices += "; " + notUnique(result)
	}
	line("Prices", prices)
	if p := result.Pricing; p.Rule != "" && p.Rule != referencemodel.Restricted {
		line("Pricing", string(p.Rule)+", dual value "+textfile.Amount(p.Value)+" $ (gap "+textfile.Percent(p.Gap)+")")
	}
}

func notUnique(result *referencemodel.Result) string {
	return textfile.Count(result.Pricing.NotUnique, "price") + " not unique"
}

func priceRange(all []outcome, megawatts float64) string {
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, o := range all {
		for _, bus := range o.Buses {
			for _, price := range o.hourly(bus.Price) {
				lowest, highest = min(lowest, price/megawatts), max(highest, price/megawatts)
			}
		}
	}
	return span(textfile.Amount(lowest), textfile.Amount(highest))
}

func priceUnit(c *referencemodel.Case) string {
	if c.Megawatts() > 0 {
		return "$/MWh"
	}
	return "$ per " + cmp.Or(c.PowerUnit, "unit of power") + " and hour"
}

func summariseSettlement(s *referencemodel.Settlement, line func(title, value string)) {
	if s == nil {
		return
	}
	line("Load pays", textfile.Amount(s.LoadPayment)+" $")
	line("Make-whole", textfile.Amount(s.MakeWhole)+" $")
	line("Lost opportunity", textfile.Amount(s.LostOpportunity)+" $")
	if textfile.Amount(s.CongestionRent) != textfile.Amount(0) || textfile.Amount(s.NetworkShortfall) != textfile.Amount(0) {
		line("Congestion rent", textfile.Amount(s.CongestionRent)+" $, with a network shortfall of "+textfile.Amount(s.NetworkShortfall)+" $")
	}
}
