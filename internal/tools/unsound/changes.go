package main

// A change replaces a piece of source that stands once in a file.
type change struct{ name, file, sound, unsound string }

const (
	search      = "internal/engine/search/"
	formulation = "internal/engine/formulation/"
	pricing     = "internal/engine/pricing/"
	dual        = "internal/engine/dual/"
	branchcut   = "internal/mip/branchcut/"
	milp        = "internal/mip/milp/"
	simplex     = "internal/mip/simplex/"
)

var changes = []change{
	{"bound: the ascent's is 2% high", search + "ascent.go", "s.learn(ascent.Bound,", "s.learn(ascent.Bound+0.02*max(ascent.Bound, -ascent.Bound),"},
	{"bound: the core's ignores half of the units' gains", search + "core.go", "bound -= gains[g]", "bound -= gains[g] / 2"},
	{"bound: a core's relaxation holds for the whole", search + "core.go", "whole := core.domain.Open() == s.domain.Open()", "whole := true"},
	{"bound: a start costs a unit on its own 10% more", "internal/engine/selfschedule/paths.go", "return g.States[start].StartCosts[", "return 1.1 * g.States[start].StartCosts["},
	{"bound: HiGHS's duals ignore reduced costs", "internal/mip/milp/dual.go", "sum += cost * best", "sum += max(0, cost*best)"},
	{"bound: the simplex's ignores reduced costs", simplex + "proof.go", "sum += reduced * bound", "sum += max(0, reduced*bound)"},
	{"bound: a cutoff is taken without proof", simplex + "dual.go", "if bound >= cutoff {", "if true {"},
	{"bound: infeasible is taken without proof", simplex + "dual.go", "if lp.refutes(-side) {", "if true {"},
	{"bound: a failed node is forgotten", branchcut + "tree.go", "t.lost = min(n.bound, t.lost)\n", ""},
	{"bound: a node is dropped at a stop", branchcut + "dive.go", "return simplex.Unfinished, false", "return simplex.CutOff, false"},
	{"bound: a leaf closes on perturbed costs", branchcut + "tree.go", "max(n.bound, t.lp.SharpBound())", "t.lp.Objective()"},
	{"bound: one above the cost is clamped", "referencemodel/scuc/scuc.go", "if !(bound <= result.Objective+rounding(result)) {", "if false {"},
	{"pruning: half the room", search + "prune.go", "room/margin", "room/2/margin"},
	{"pruning: margins are doubled", "internal/engine/selfschedule/paths.go", "max(0, p.toStart[t]+best-least)", "2*max(0, p.toStart[t]+best-least)"},
	{"fixing: half the room at a node", branchcut + "fixing.go", "s.cutoff-bound)", "(s.cutoff-bound)/2)"},
	{"fixing: half the room at the root", branchcut + "fixing.go", "s.goal-r.bound)", "(s.goal-r.bound)/2)"},
	{"fixing: a node's holds everywhere", branchcut + "fixing.go", "if n.parent == nil {", "if true {"},
	{"fixing: a probe keeps the wrong side", branchcut + "branching.go", "sides[1-side]", "sides[side]"},
	{"cuts: slacks count for too little", branchcut + "cut.go", "sl.coef / divisor / (1 - f)", "sl.coef / divisor"},
	{"cuts: coefficients are rounded up too far", branchcut + "rounding.go", "max(0, coef-floor-f)/(1-f)", "max(0, coef-floor-f/2)/(1-f/2)"},
	{"cuts: a cover's top-up counts half", milp + "rounding.go", "surplus.Add(1, c.TopUp)", "surplus.Add(0.5, c.TopUp)"},
	{"cuts: a cover's small sizes count for nothing", milp + "rounding.go", "min(size-lots*r.divisor, r.rest)", "r.rest*math.Floor(min(1, (size-lots*r.divisor)/r.rest))"},
	{"cuts: a unit gains nothing after its start", formulation + "covers.go", "gained += limits[started].Up", "gained += 0"},
	{"cuts: a store's flow must fit twice", formulation + "storage.go", "Plus(kept, before).Plus(data.Hours*", "Plus(kept, before).Plus(2*data.Hours*"},
	{"cuts: awards add nothing to a unit that is starting", formulation + "productcovers.go", "list.switches[i].size+most.on,", "list.switches[i].size,"},
	{"cuts: a unit's range is halved", formulation + "productcovers.go", "most.on = min(most.on,", "most.on = min(most.on/2,"},
	{"cuts: a unit that is off gives no awards", formulation + "productcovers.go", "most.off += bid.Offline.Most[t]", "most.off += 0"},
	{"quotas: a top-up counts half", formulation + "quota.go", "s.Row().Plus(1, d.topUp)", "s.Row().Plus(0.5, d.topUp)"},
	{"quotas: a closed unit counts for nothing", formulation + "quota.go", "q.add(g, d.period, fleet.Bonus{On: on - off})", "if slices.Contains(d.open, g) {\nq.add(g, d.period, fleet.Bonus{On: on - off})\n}"},
	{"quotas: a start costs twice its loss", formulation + "quota.go", "fleet.Bonus{Start: instead}", "fleet.Bonus{Start: 2 * instead}"},
	{"quotas: a unit on its own is paid half", "internal/engine/selfschedule/planner.go", "p.extra.on[t]-bonus.On,", "p.extra.on[t]-bonus.On/2,"},
	{"quotas: the core's earnings count twice", formulation + "quota.go", "sum += m.commitments[group].earned(", "sum += 2 * m.commitments[group].earned("},
	{"switches: a store may run both ways", "internal/mip/milp/switch.go", "return x[s.Col] > 0.5, false", "return x[s.Col] > 0.5, true"},
	{"tallies: one short", formulation + "tallies.go", "m.Continuous(0, most, 0)", "m.Continuous(0, most-1, 0)"},
	{"crew: a node is lost on its way", branchcut + "crew.go", "heap.Push(&poor.open, n)", "_ = n"},
	{"crew: leaves stay closed when rows arrive", branchcut + "crew.go", "heap.Push(&t.open, leaf)", "_ = leaf"},
	{"crew: leaves count for nothing", branchcut + "crew.go", "t.lost = min(t.lost, leaf.bound)", "_ = leaf"},
	{"bound: the ascent's holds with settled units", "internal/engine/dual/ascent.go", "if free && bound > best {", "if bound > best {"},
	{"rows: a moved column's are not checked", simplex + "rows.go", "if x != w.checked[col] {", "if x > w.checked[col] {"},
	{"rows: no ramp down", formulation + "output.go", "o.rampDown(t)\n", ""},
	{"rows: minimum up times are a period short", formulation + "commitment.go", "max(0, t-g.MinUp+1)", "max(0, t-g.MinUp+2)"},
	{"rows: a slow start is too slow", formulation + "ramp.go", "gained += limits[started].Up", "gained += limits[started].Up / 2"},
	{"rows: no limits after outages", formulation + "separate.go", "if g.screener != nil {", "if false {"},
	{"rows: a leaf skips the lazy ones", branchcut + "solver.go", "case !s.problem.Separate(s.x):", "case true:"},
	{"prices: ties take the side of more load", pricing + "ties.go", "side: -1}", "side: 1}"},
	{"prices: the load's reserves are left out of ranges", formulation + "quotes.go", "for _, r := range reserves {\n\t\t\tq.Terms", "for _, r := range reserves[:0] {\n\t\t\tq.Terms"},
	{"prices: an idle store keeps its mode", formulation + "stance.go", "&& st.charge[key.period].At(x) <= still {", "&& false {"},
	{"prices: the hull keeps fractional stores", dual + "master.go", "if attains {", "if attains || true {"},
	{"prices: the hull ends inside its box", dual + "hull.go", "boxed := h.leansOnBox(solution)", "boxed := false"},
	{"prices: the hull's ranges are those of its master", pricing + "hull.go", "func(duals []float64) { doubt(duals) })", "nil)"},
	{"prices: the planner is trusted with regulation", "internal/engine/selfschedule/exact.go", " || regulationMatters(&e, t) {", " {"},
	{"prices: units that are off join the on-line rule", pricing + "relaxed.go", "system.Units[i].Commitment = orders", "_ = orders"},
	{"prices: reserve beyond its requirement is lost", pricing + "settle.go", "price * (beyond - unpaid*rooms)", "price * beyond"},
	{"duals: congestion counts half", formulation + "gridstate.go", "prices[bus] += weight * factor", "prices[bus] += weight * factor / 2"},
	{"services: a unit is not paid for its awards", formulation + "extras.go", "extras.Awards[k] = s.awardDual(", "extras.Awards[k] = 0.5 * s.awardDual("},
	{"services: a limit does not charge for being on", formulation + "extras.go", "extras.On += worth", "extras.On += 0"},
	{"services: switching power earns nothing", formulation + "extras.go", "extras.Switching = busPrice", "extras.Switching = 0"},
	{"services: a stand-in's shortfall counts twice", formulation + "requirement.go", "row.Plus(1, s.purchases[k].shortfall[t])", "row.Plus(2, s.purchases[k].shortfall[t])"},
	{"services: a store needs twice the energy", formulation + "award.go", "product.Sustain*data.Hours", "2*product.Sustain*data.Hours"},
	{"services: an interface is left out of prices", formulation + "gridstate.go", "prices[bus] += duals[sum.row] * factor", "prices[bus] += 0 * factor"},
	{"duals: units are paid half for reserve", formulation + "coupling.go", "price.Add(tariff.duals[q.row],", "price.Add(0.5*tariff.duals[q.row],"},
}
