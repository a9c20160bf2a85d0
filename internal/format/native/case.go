// Package native reads and writes eca's own case, as a JSON file or as a folder of CSV tables.
//
// The structs in this file and in items.go are the one definition of the format. Their tags drive both readers, both
// writers, the JSON Schema and the manual's table of fields: see [field].
package native

import (
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

const (
	version    = 1
	formatName = "eca"
)

// A Case is a native case as its user wrote it: by name, in hours, and with its defaults left out. Its methods do not
// change it.
type Case struct {
	base      layer
	actual    *layer
	scenarios []*layer

	origin   string // the file or folder
	sources  []rm.Source
	warnings []textfile.Diagnostic
}

// A layer is a case's own tables, or those that a scenario or the actual values lay over them.
type layer struct {
	Settings settings

	Buses         []bus          `noun:"bus" help:"Places where power must balance."`
	Lines         []line         `noun:"line" help:"Lines and transformers under DC power flow, and controllable links."`
	Units         []unit         `noun:"unit" help:"Generators that are on or off. An hour on at output p costs no_load_cost + cost·p + quadratic_cost·p², plus its cost_points and its fuel."`
	Renewables    []renewable    `noun:"renewable" help:"Generators with no commitment, which may be curtailed."`
	Storage       []store        `noun:"storage" help:"Batteries and other stores."`
	FlexibleLoads []flexibleLoad `noun:"flexible load" help:"Demand that is served as far as its value pays for it."`
	Fuels         []fuel         `noun:"fuel" help:"Prices for the units that burn a fuel."`
	CostPoints    []costPoint    `noun:"cost point" owner:"unit" help:"Corners of a unit's piecewise linear cost, by rising power. It need not be convex."`
	HeatPoints    []heatPoint    `noun:"heat point" owner:"unit" help:"Corners of a unit's piecewise linear use of fuel, by rising power."`
	ColdStarts    []coldStart    `noun:"cold start" owner:"unit" help:"Dearer starts after longer times off, by rising time."`
	ValuePoints   []valuePoint   `noun:"value point" owner:"load" help:"Corners of a flexible load's concave benefit, by rising power."`
	Outages       []outage       `noun:"outage" help:"Lines whose loss the schedule must withstand."`
	Reserves      []reserve      `noun:"reserve" help:"Requirements on the spare capacity of units that are on."`
	LoadShares    []loadShare    `noun:"load share" owner:"reserve" help:"How a reserve's requirement rises with a bus's load. This changes prices only."`
	Products      []product      `noun:"product" help:"Ancillary services, which are offered and required."`
	Offers        []offer        `noun:"offer" owner:"product" help:"What one unit or store can give of a product."`
	Requirements  []requirement  `noun:"requirement" owner:"product" help:"How much of a product is bought."`
	Limits        []limit        `noun:"limit" help:"Constraints of your own on a sum of terms: interfaces, emission caps, energy budgets."`
	Terms         []term         `noun:"term" owner:"limit" help:"The parts of a limit's sum."`
	Weights       []weight       `noun:"weight" help:"Factors on each period's costs. The item commitment weighs base, start-up and shut-down costs, and dispatch all others."`
	ACBuses       []acBus        `noun:"AC bus" help:"For --ac-check: more about the bus of the same name."`
	ACLines       []acLine       `noun:"AC line" help:"For --ac-check: more about the line of the same name."`
	ACUnits       []acUnit       `noun:"AC unit" help:"For --ac-check: more about the unit of the same name."`
}

// An item is what every row of a table has.
type item struct {
	name string
	pos  textfile.Pos
}

func (i *item) self() *item { return i }

type settings struct {
	item
	Format        *value `is:"text" of:"eca" help:"Marks the file as a native case."`
	Version       *value `is:"count" else:"1" help:"The version of the format."`
	Start         *value `is:"text" else:"the first time stamp" help:"When the first period begins, as 2030-01-31T00:00."`
	PeriodHours   *value `is:"positive" unit:"h" else:"from the time stamps, or 1" help:"The length of a period."`
	PeriodMinutes *value `is:"positive" unit:"min" help:"The same, in minutes."`
	Periods       *value `is:"count" else:"the length of the series, or 1" help:"The number of periods."`
	PowerUnit     *value `is:"text" of:"MW p.u. unknown" or:"MW" help:"What stands in the place of MW in every field and result."`
	BaseMVA       *value `is:"positive" unit:"MVA" else:"100 for a case in MW" help:"The base of values in per unit."`
	RampRule      *value `is:"text" of:"eca eca_from_start above_minimum with_reserve while_on" or:"while_on" help:"How ramp limits are read."`
	ExactCosts    *value `is:"flag" else:"true unless a unit has pieces" help:"Solve quadratic costs as they are, not in pieces."`
	AngleLimit    *value `is:"amount" unit:"rad" or:"0" help:"A bound on every voltage angle; 0 is none."`
	BalancePrices *value `is:"flag" or:"false" help:"Report the plain duals of the balances, as the replaced programs do."`
	Model         *value `is:"text" of:"documented legacy" help:"The model that a converted case was read with. A label for results."`
	KeptDefects   *value `is:"list text" help:"The legacy defects that are built into a converted case. A label for results."`
	Name          *value `is:"text" help:"In a scenario's folder: its name, if that is not the folder's."`
	Probability   *value `is:"amount" else:"equal shares" help:"In a scenario: its probability."`
	Note          *value `is:"text" help:"Any text. Every table may have this field too."`
}
