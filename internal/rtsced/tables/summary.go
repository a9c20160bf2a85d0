package tables

import (
	"fmt"

	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
)

// summary keeps the original's sentences to the letter, as users' scripts search for them.
func (w *writer) summary() {
	w.say("Objective value is:  %s", short(w.Objective))
	w.say("\n################## The following info is mainly for violations ##############")
	if w.Case.Kind == data.Generic {
		w.genericSummary()
	} else {
		w.realSummary()
	}
}

func (w *writer) say(format string, args ...any) { fmt.Fprintf(w.out, format+"\n", args...) }

// sayOf prints a sentence about an item and an amount, if there is any, and returns the amount.
func (w *writer) sayOf(format string, item int, mw float64) float64 {
	if mw > 0 {
		w.say(format, item, short(mw))
	}
	return mw
}

func (w *writer) outputExcess(index int, e dispatch.Excess) {
	w.sayOf("Pg Max limit of generator %d is violated by %s MW", index, e.Max)
	w.sayOf("Pg Min limit of generator %d is violated by %s MW", index, e.Min)
	w.sayOf("Energy ramp-up limit of generator %d is violated by %s MW", index, e.RampUp)
	w.sayOf("Energy ramp-down limit of generator %d is violated by %s MW", index, e.RampDown)
}

// overloadedInterfaces prints a sentence for each, after the prefix, and counts them.
func (w *writer) overloadedInterfaces(prefix, format string) (count int) {
	for i, f := range w.Case.Interfaces {
		if mw := w.Interfaces[i].Overload; mw > 0 {
			count++
			w.say(prefix+format, f.Index, short(mw), short(f.Limit))
		}
	}
	return count
}

func (w *writer) shedLoads(prefix string, shed []float64) (total float64) {
	for d, mw := range shed {
		total += w.sayOf(prefix+" load amount shedded from load %d is %s MW", w.Case.Loads[d].Index, mw)
	}
	return total
}

func (w *writer) genericSummary() {
	const overloadedInterface = " total flow of interface %d is overloaded by %s MW; its limit is: %s MW"
	w.say("\n**************** Branch ***********")
	count := 0
	for k, b := range w.Case.Branches {
		if mw := w.Branches[k].Overload; mw > 0 {
			count++
			w.say("The flow on branch %d is overloaded by %s MW; its rateA is: %s MW", b.Index, short(mw), short(b.RateA))
		}
	}
	w.say("There are total %d branches that are overloaded\n", count)
	w.say("In total, there are %d interface that are overloaded", w.overloadedInterfaces("The", overloadedInterface))

	w.say("\n**************** Generator ***********")
	shortage := 0.0
	for g, u := range w.Units {
		index := w.Case.Units[g].Index
		shortage += w.sayOf("Reserve shortage of generator %d is %s MW", index, u.Excess.Uncovered)
		w.outputExcess(index, u.Excess)
		w.sayOf("Spin ramp limit of generator %d is violated by %s MW", index, u.Excess.Ramp.Spinning)
	}
	w.say("The total spinning reserve shortage is %s MW", short(shortage))

	w.say("\n*************** Load ************")
	w.say("The total shedded load is %s MW", short(w.shedLoads("The", w.Shed)))

	w.say("\n*************** Contingency ************")
	for c, contingency := range w.Case.Contingencies {
		if contingency.Enabled {
			prefix := fmt.Sprintf("Contingency %d,", contingency.Index)
			w.say("%s the total shedded load is %s MW", prefix, short(w.shedLoads(prefix+" the", w.Contingencies[c].Shed)))
			w.say("%s in total, there are %d interface that are overloaded\n", prefix, w.overloadedInterfaces(prefix+" the", overloadedInterface))
		}
	}
}

func (w *writer) realSummary() {
	w.say("\n**************** Constraint ***********")
	count := 0
	for k, gate := range w.Case.Flowgates {
		if mw := w.Flowgates[k].Overload; mw > 0 {
			count++
			w.say("The flow on branch %d under contingency %d is overloaded by %s MW; its limit is: %s MW",
				w.Case.Branches[gate.Branch].Index, w.Case.Contingencies[gate.Contingency].Index, short(mw), short(gate.Limit))
		}
	}
	w.say("In total, there are %d branches that are overloaded", count)

	w.say("\n**************** Interface ***********")
	w.say("In total, there are %d interfaces that are violated",
		w.overloadedInterfaces("The", " total flow of interface %d is violated by %s MW, and the limit is: %s MW"))

	w.say("\n**************** Generator ***********")
	w.realUnitSummary()

	w.say("\n**************** Reserve Area ***********")
	for a, area := range w.Areas {
		number := w.Case.Areas[a].Number
		w.sayOf("Regulation reserve requirement of area %d is violated by %s MW", number, area.Shortfall.Regulation)
		w.sayOf("Spinning reserve requirement of area %d is violated by %s MW", number, area.Shortfall.Spinning)
		w.sayOf("Primary reserve requirement of area %d is violated by %s MW", number, area.Shortfall.Primary)
	}
}

func (w *writer) realUnitSummary() {
	var total dispatch.Reserves
	for g, u := range w.Units {
		index, e := w.Case.Units[g].Index, u.Excess
		total.Regulation += w.sayOf("Regulation reserve shortage of generator %d is %s MW", index, e.Ramp.Regulation)
		total.Spinning += w.sayOf("Spinning reserve shortage of generator %d is %s MW", index, e.Ramp.Spinning)
		total.Primary += w.sayOf("Primary reserve shortage of generator %d is %s MW", index, e.Ramp.Primary)
		w.outputExcess(index, e)
		w.sayOf("Regulation reserve offer MW limit of generator %d is violated by %s MW", index, e.Offer.Regulation)
		w.sayOf("Spinning reserve offer MW limit of generator %d is violated by %s MW", index, e.Offer.Spinning)
	}
	w.say("\nThe total regulation reserve shortage is %s MW", short(total.Regulation))
	w.say("The total spinning reserve shortage is %s MW", short(total.Spinning))
	w.say("The total primary reserve shortage is %s MW\n", short(total.Primary))
	for g, u := range w.Case.Units {
		for c, after := range w.Contingencies {
			if after.ExcessUp[g]+after.ExcessDown[g] > 0 {
				prefix := fmt.Sprintf("For scenario %d", w.Case.Contingencies[c].Index)
				w.sayOf(prefix+" Spin ramp up limit of generator %d is violated by %s MW", u.Index, after.ExcessUp[g])
				w.sayOf(prefix+" Spin ramp down limit of generator %d is violated by %s MW", u.Index, after.ExcessDown[g])
			}
		}
	}
}
