package native

type bus struct {
	item
	Load             *value `is:"series number" unit:"MW" or:"0" aka:"demand pd p_set" help:"Fixed demand."`
	Scale            *value `is:"amount" or:"1" help:"Multiplies the load."`
	ShortagePenalty  *value `is:"series amount" unit:"$/MWh" else:"all load must be served" aka:"voll" help:"The price of load left unserved."`
	ShortageLimit    *value `is:"series limit" unit:"MW" else:"the load" help:"The most that may go unserved."`
	SurplusPenalty   *value `is:"series amount" unit:"$/MWh" else:"none may be dumped" help:"The price of dumping power."`
	SurplusLimit     *value `is:"series limit" unit:"MW" or:"inf" help:"The most that may be dumped."`
	LimitsFollowLoad *value `is:"flag" else:"true if shortage_limit is the load by default" help:"Price more load as if those two limits moved with it."`
	Reference        *value `is:"flag" or:"false" aka:"slack" help:"Fixes the bus's angle; congestion is priced against it."`
	ReferenceAngle   *value `is:"number" unit:"rad" or:"0" help:"That angle."`
	Note             *value `is:"text"`
}

type line struct {
	item
	From                     *value `is:"text" need:"" aka:"bus0 from_bus source" help:"The bus that a positive flow leaves."`
	To                       *value `is:"text" need:"" aka:"bus1 to_bus target" help:"The bus that it enters."`
	Reactance                *value `is:"number" unit:"p.u." else:"equal, if no line has one" aka:"x" help:"On base_mva."`
	Susceptance              *value `is:"number" unit:"MW/rad" aka:"b" help:"In place of reactance. With 0 the line carries nothing."`
	Limit                    *value `is:"series limit" unit:"MW" or:"inf" aka:"capacity rating max s_nom rate_a" help:"On the flow in either direction."`
	EmergencyLimit           *value `is:"series limit" unit:"MW" else:"limit, in a case with outages" help:"The same, after an outage."`
	OverflowPenalty          *value `is:"series amount" unit:"$/MWh" else:"the limits are hard" help:"The price of exceeding the limits."`
	OverflowLimit            *value `is:"series limit" unit:"MW" or:"inf" help:"The most by which they may be exceeded."`
	EmergencyOverflowPenalty *value `is:"series amount" unit:"$/MWh" help:"A price of its own for exceeding emergency_limit, in each outage."`
	EmergencyOverflowLimit   *value `is:"series limit" unit:"MW" or:"inf" help:"The most by which that may be."`
	Out                      *value `is:"series flag" or:"false" help:"A planned outage."`
	Shift                    *value `is:"number" unit:"rad" or:"0" help:"A phase shift."`
	MinAngle                 *value `is:"floor" unit:"rad" or:"-inf" help:"The least angle across the line."`
	MaxAngle                 *value `is:"ceiling" unit:"rad" or:"inf" help:"The greatest."`
	Controllable             *value `is:"flag" or:"false" aka:"dc hvdc" help:"The flow is chosen freely, as on a DC link. The fields below need this."`
	MinFlow                  *value `is:"series floor" unit:"MW" or:"-inf" help:"The least flow."`
	MaxFlow                  *value `is:"series ceiling" unit:"MW" or:"inf" help:"The greatest."`
	Loss                     *value `is:"share" or:"0" help:"The share of the flow that does not arrive."`
	FixedLoss                *value `is:"number" unit:"MW" or:"0" help:"A loss at any flow."`
	Cost                     *value `is:"series number" unit:"$/MWh" or:"0" help:"The price of the flow."`
	Note                     *value `is:"text"`
}

type unit struct {
	item
	Bus            *value `is:"text" else:"the only bus" help:"Where it is."`
	Min            *value `is:"series number" unit:"MW" else:"its first cost or heat point, or 0" aka:"pmin p_min min_power minimum" help:"The least output while on."`
	Max            *value `is:"series number" unit:"MW" else:"needed, or its last cost or heat point" aka:"capacity pmax p_max p_nom max_power maximum" help:"Capacity."`
	Cost           *value `is:"series number" unit:"$/MWh" or:"0" aka:"marginal_cost price b" help:"The cost of each MWh."`
	NoLoadCost     *value `is:"series number" unit:"$/h" or:"0" aka:"fixed_cost a" help:"The cost of being on."`
	QuadraticCost  *value `is:"series amount" unit:"$/MW²h" or:"0" aka:"c" help:"The factor of output squared."`
	Pieces         *value `is:"count" else:"10" help:"Equal segments for that, where it is not solved exactly: without exact_costs, or beside points."`
	StartupCost    *value `is:"number" unit:"$" or:"0" aka:"start_cost" help:"The cost of a start; see also cold_starts."`
	ShutdownCost   *value `is:"amount" unit:"$" or:"0" help:"The cost of a stop."`
	MinUp          *value `is:"amount" unit:"h" or:"0" aka:"min_up_time" help:"The shortest time on. Times are rounded up to whole periods."`
	MinDown        *value `is:"amount" unit:"h" or:"0" aka:"min_down_time" help:"The shortest time off."`
	RampUp         *value `is:"limit" unit:"MW/h" or:"inf" aka:"ramp ramp_rate" help:"How fast output may rise."`
	RampDown       *value `is:"limit" unit:"MW/h" or:"inf" help:"How fast it may fall."`
	StartupLimit   *value `is:"series limit" unit:"MW" or:"inf" aka:"startup_ramp" help:"The most output in the first period on."`
	ShutdownLimit  *value `is:"series limit" unit:"MW" or:"inf" aka:"shutdown_ramp" help:"The most in the last. A series goes by the first period off."`
	Commitment     *value `is:"series order" or:"free" aka:"must_run status on" help:"Fixes the unit on or off."`
	InitialPower   *value `is:"number" unit:"MW" else:"min if on, else 0" aka:"initial_output" help:"Output before the first period. Needed for a unit that is on and has a ramp limit."`
	InitialOn      *value `is:"flag" else:"true if initial_power is above 0" aka:"initial_status" help:"The state before the first period."`
	InitialHours   *value `is:"amount" unit:"h" else:"long enough not to matter" help:"How long it has been in that state."`
	InitialHold    *value `is:"amount" unit:"h" else:"what is left of min_up or min_down" help:"How long it must stay so."`
	Fuel           *value `is:"text" aka:"carrier" help:"A label, and the item of fuels that gives its price."`
	FuelPrice      *value `is:"series number" unit:"$/MMBtu" else:"that of its fuel" help:"A price of its own."`
	HeatRate       *value `is:"series number" unit:"MMBtu/MWh" help:"The fuel for each MWh; see also heat_points."`
	NoLoadHeat     *value `is:"series number" unit:"MMBtu/h" help:"The fuel for being on."`
	StartupHeat    *value `is:"amount" unit:"MMBtu" help:"The fuel for a start, paid at the first period's price."`
	EmissionRate   *value `is:"number" unit:"t/MWh" or:"0" help:"For limits on emissions."`
	Zones          *value `is:"list text" help:"The zones whose requirements it can serve."`
	RegulationMin  *value `is:"series number" unit:"MW" help:"The least output while it gives a regulating product."`
	RegulationMax  *value `is:"series number" unit:"MW" help:"The most."`
	RegulationCost *value `is:"series amount" unit:"$/h" help:"The cost of being in that state."`
	Regulates      *value `is:"series order" or:"free" help:"Fixes that state."`
	StartupPower   *value `is:"list amount" unit:"MW" help:"Output 1, 2... periods before the first period on."`
	ShutdownPower  *value `is:"list amount" unit:"MW" help:"Output 1, 2... periods after the last."`
	CarriedPower   *value `is:"series amount" unit:"MW" or:"0" help:"Such output from a stop before the horizon, or a start after it."`
	BaseCost       *value `is:"series number" unit:"$/h" else:"the cost at the output nearest 0" help:"The part of the cost that is reported as no-load cost."`
	Note           *value `is:"text"`
}

type renewable struct {
	item
	Bus   *value `is:"text" else:"the only bus" help:"Where it is."`
	Max   *value `is:"series number" unit:"MW" need:"" aka:"capacity available forecast power p_nom" help:"The power available."`
	Min   *value `is:"series number" unit:"MW" or:"0" help:"The power that must be taken."`
	Scale *value `is:"amount" or:"1" help:"Multiplies both: its capacity, if max runs from 0 to 1."`
	Cost  *value `is:"series number" unit:"$/MWh" or:"0" aka:"marginal_cost price" help:"The cost of each MWh."`
	Fuel  *value `is:"text" aka:"carrier" help:"A label, such as wind."`
	Note  *value `is:"text"`
}

type store struct {
	item
	Bus                 *value `is:"text" else:"the only bus" help:"Where it is."`
	Power               *value `is:"series amount" unit:"MW" else:"needed, or max_charge and max_discharge" aka:"max p_nom max_power" help:"The most that it takes or gives."`
	Capacity            *value `is:"amount" unit:"MWh" need:"" aka:"energy size e_nom" help:"The energy that it holds when full."`
	ChargeEfficiency    *value `is:"series amount" or:"1" aka:"efficiency efficiency_store" help:"The share of the power taken that is stored."`
	DischargeEfficiency *value `is:"series positive" or:"1" aka:"efficiency_dispatch" help:"The share of the energy drawn that is given."`
	InitialLevel        *value `is:"number" unit:"MWh" else:"min_level" aka:"initial_soc soc" help:"The energy before the first period."`
	MinFinalLevel       *value `is:"floor" unit:"MWh" or:"-inf" aka:"final_level" help:"The least at the end. Without it, the store ends empty if that pays."`
	MaxFinalLevel       *value `is:"ceiling" unit:"MWh" or:"inf" help:"The most at the end."`
	MinLevel            *value `is:"series number" unit:"MWh" or:"0" help:"The least at any time."`
	MaxLevel            *value `is:"series limit" unit:"MWh" else:"capacity" help:"The most."`
	Loss                *value `is:"series share" unit:"1/h" or:"0" aka:"standing_loss" help:"The share of the level that leaks in an hour."`
	Exclusive           *value `is:"series flag" or:"true" help:"Forbids charging and discharging at once."`
	MaxCharge           *value `is:"series amount" unit:"MW" else:"power" help:"The most that it takes."`
	MaxDischarge        *value `is:"series amount" unit:"MW" else:"power" help:"The most that it gives."`
	MinCharge           *value `is:"series amount" unit:"MW" or:"0" help:"The least while it charges."`
	MinDischarge        *value `is:"series amount" unit:"MW" or:"0" help:"The least while it discharges."`
	ChargeCost          *value `is:"series number" unit:"$/MWh" or:"0" help:"The cost of each MWh taken."`
	DischargeCost       *value `is:"series number" unit:"$/MWh" or:"0" aka:"cost marginal_cost" help:"The cost of each MWh given."`
	ChargeRampUp        *value `is:"ceiling" unit:"MW/h" or:"inf" help:"How fast charging may rise."`
	ChargeRampDown      *value `is:"ceiling" unit:"MW/h" or:"inf" help:"How fast it may fall."`
	DischargeRampUp     *value `is:"ceiling" unit:"MW/h" or:"inf" help:"How fast discharging may rise."`
	DischargeRampDown   *value `is:"ceiling" unit:"MW/h" or:"inf" help:"How fast it may fall."`
	InitialCharge       *value `is:"number" unit:"MW" or:"0" help:"Charging before the first period, for those ramps."`
	InitialDischarge    *value `is:"number" unit:"MW" or:"0" help:"Likewise, discharging."`
	Zones               *value `is:"list text" help:"The zones whose requirements it can serve."`
	BalanceHours        *value `is:"positive" unit:"h" else:"the period's length" help:"What a period counts for in the level. Only legacy defects differ."`
	Note                *value `is:"text"`
}

type flexibleLoad struct {
	item
	Bus   *value `is:"text" else:"the only bus" help:"Where it is."`
	Min   *value `is:"series number" unit:"MW" else:"its first value point, or 0" help:"The least demand."`
	Max   *value `is:"series number" unit:"MW" else:"needed, or its last value point" aka:"demand load" help:"The most."`
	Value *value `is:"series number" unit:"$/MWh" or:"0" aka:"price bid benefit" help:"What each MWh is worth, besides its value_points."`
	Note  *value `is:"text"`
}

type fuel struct {
	item
	Price *value `is:"series number" unit:"$/MMBtu" need:"" aka:"cost" help:"The price. Any measure will do in place of MMBtu, if heat is in the same."`
	Note  *value `is:"text"`
}

type costPoint struct {
	item
	Unit  *value `is:"text" need:"" help:"Whose it is."`
	Power *value `is:"series number" unit:"MW" need:"" help:"The output. A point that repeats the one before is dropped."`
	Cost  *value `is:"series number" unit:"$/h" need:"" help:"The cost of an hour at that output."`
	Note  *value `is:"text"`
}

type heatPoint struct {
	item
	Unit  *value `is:"text" need:"" help:"Whose it is."`
	Power *value `is:"series number" unit:"MW" need:"" help:"The output."`
	Heat  *value `is:"series number" unit:"MMBtu/h" need:"" help:"The fuel for an hour at that output."`
	Note  *value `is:"text"`
}

type valuePoint struct {
	item
	Load  *value `is:"text" need:"" help:"The flexible load."`
	Power *value `is:"series number" unit:"MW" need:"" help:"The demand."`
	Value *value `is:"series number" unit:"$/h" need:"" help:"What an hour at that demand is worth."`
	Note  *value `is:"text"`
}

type coldStart struct {
	item
	Unit  *value `is:"text" need:"" help:"Whose it is."`
	After *value `is:"positive" unit:"h" need:"" aka:"delay hours" help:"The time off from which this applies."`
	Cost  *value `is:"number" unit:"$" or:"0" help:"In place of startup_cost."`
	Heat  *value `is:"amount" unit:"MMBtu" or:"0" help:"In place of startup_heat."`
	Note  *value `is:"text"`
}

type outage struct {
	item
	Line *value `is:"text" else:"the line of the same name" help:"The line that is lost."`
	Note *value `is:"text"`
}

type reserve struct {
	item
	Requirement    *value `is:"series number" unit:"MW" need:"" aka:"amount" help:"What the sum must reach."`
	Units          *value `is:"list text" else:"all" help:"The units that count."`
	Measure        *value `is:"text" of:"available lowest headroom headroom_share" or:"headroom" help:"What each counts with: its highest or lowest reachable output, its room to rise, or a part of that room kept for this reserve alone."`
	Sense          *value `is:"text" of:"at_least at_most exactly" or:"at_least" help:"How the sum compares with the requirement."`
	Penalty        *value `is:"series amount" unit:"$/MWh" else:"it is hard" help:"The price of a miss."`
	MaxMiss        *value `is:"series limit" unit:"MW" or:"inf" help:"The largest miss."`
	OtherSupply    *value `is:"flag" or:"false" help:"Adds the output of renewables and stores to the sum."`
	BacksSwitching *value `is:"flag" or:"false" help:"Takes the units' startup_power and shutdown_power off the sum."`
	Loads          *value `is:"list text" help:"Flexible loads whose demand is taken from the sum."`
	LoadFactor     *value `is:"number" or:"1" help:"Multiplies that demand."`
	Note           *value `is:"text"`
}

type loadShare struct {
	item
	Reserve *value `is:"text" need:"" help:"The reserve."`
	Bus     *value `is:"text" else:"every bus" help:"The bus."`
	Share   *value `is:"number" need:"" help:"The MW required for each further MW of load."`
	Note    *value `is:"text"`
}

type product struct {
	item
	Direction  *value `is:"text" of:"up down" or:"up" help:"The way in which it moves output."`
	Response   *value `is:"amount" unit:"h" or:"0" help:"The time in which an award must be delivered; with 0, ramps do not matter."`
	Sustain    *value `is:"amount" unit:"h" or:"0" help:"How long a store must be able to deliver it."`
	StandIns   *value `is:"list text" help:"Products, listed above this one, that may serve as it."`
	Regulating *value `is:"flag" or:"false" help:"Units give it only within their regulation_min and regulation_max."`
	Ramping    *value `is:"text" of:"apart shared shared_mean" or:"apart" help:"Whether awards take from the ramp that is left for energy."`
	Note       *value `is:"text"`
}

type offer struct {
	item
	Product *value `is:"text" need:"" help:"What is offered."`
	Unit    *value `is:"text" else:"needed, or storage" help:"The unit that offers."`
	Storage *value `is:"text" help:"Or the store."`
	Online  *value `is:"series limit" unit:"MW" else:"no limit; nothing if offline is given" aka:"max" help:"The most while on, stand-ins included."`
	Offline *value `is:"series limit" unit:"MW" else:"nothing" help:"The most while off."`
	Cost    *value `is:"series amount" unit:"$/MWh" or:"0" aka:"price" help:"The price of an award."`
	Note    *value `is:"text"`
}

type requirement struct {
	item
	Product *value `is:"text" need:"" help:"What is required."`
	Zone    *value `is:"text" else:"the whole system" help:"Where."`
	Amount  *value `is:"series amount" unit:"MW" need:"" aka:"requirement" help:"How much."`
	Penalty *value `is:"series amount" unit:"$/MWh" else:"it is hard" help:"The price of a shortfall."`
	MaxMiss *value `is:"series limit" unit:"MW" or:"inf" help:"The largest shortfall."`
	Except  *value `is:"list text" help:"Stand-ins that do not count here."`
	Note    *value `is:"text"`
}

type limit struct {
	item
	Min     *value `is:"series floor" or:"-inf" help:"The least that the sum may be."`
	Max     *value `is:"series ceiling" or:"inf" help:"The most."`
	Hours   *value `is:"limit" unit:"h" else:"each period by itself, in MW or t/h" help:"Add up over windows this long, in MWh, t, hours on or starts. No limit means the whole case."`
	Penalty *value `is:"series amount" unit:"$" else:"it is hard" help:"The price of missing by 1: for a window, or else for an hour."`
	MaxMiss *value `is:"series limit" or:"inf" help:"The largest miss."`
	Note    *value `is:"text"`
}

type term struct {
	item
	Limit    *value `is:"text" need:"" help:"The limit."`
	Quantity *value `is:"text" of:"unit_power unit_on unit_start unit_emissions renewable_power load_demand storage_charge storage_discharge storage_level line_flow" need:"" help:"What is counted."`
	Item     *value `is:"text" need:"" help:"The unit, renewable, flexible load, store or line."`
	Weight   *value `is:"series number" or:"1" help:"Multiplies it."`
	Note     *value `is:"text"`
}

type weight struct {
	item
	Factor *value `is:"series amount" need:"" help:"How often the period's costs count."`
	Note   *value `is:"text"`
}

type acBus struct {
	item
	ReactiveLoad  *value `is:"series number" unit:"MVAr" or:"0" help:"Reactive demand."`
	ShuntLoad     *value `is:"number" unit:"MW" or:"0" help:"The part of the bus's load that a shunt draws at a voltage of 1."`
	ShuntReactive *value `is:"number" unit:"MVAr" or:"0" help:"What the shunt injects."`
	Regulated     *value `is:"flag" or:"false" help:"The units that are on hold the voltage."`
	Voltage       *value `is:"number" unit:"p.u." or:"1" help:"A guess to start from."`
	Angle         *value `is:"number" unit:"rad" or:"0" help:"Likewise."`
	MinVoltage    *value `is:"floor" unit:"p.u." or:"-inf" help:"The lowest voltage."`
	MaxVoltage    *value `is:"ceiling" unit:"p.u." or:"inf" help:"The highest."`
	Note          *value `is:"text"`
}

type acLine struct {
	item
	Resistance *value `is:"number" unit:"p.u." or:"0" help:"In series."`
	Reactance  *value `is:"number" unit:"p.u." else:"the line's" help:"In series."`
	Charging   *value `is:"number" unit:"p.u." or:"0" help:"The whole shunt susceptance."`
	Ratio      *value `is:"number" or:"1" help:"Of a transformer at the from end."`
	Note       *value `is:"text"`
}

type acUnit struct {
	item
	Voltage     *value `is:"number" unit:"p.u." or:"1" help:"What it holds at a regulated bus."`
	Reactive    *value `is:"number" unit:"MVAr" or:"0" help:"Its output at any other."`
	MinReactive *value `is:"floor" unit:"MVAr" or:"-inf" help:"The least."`
	MaxReactive *value `is:"ceiling" unit:"MVAr" or:"inf" help:"The most."`
	Note        *value `is:"text"`
}
