package v4

import (
	"fmt"
	"strings"
	"testing"

	"github.com/eca-solver/eca/referencemodel"
)

// grid returns a period in which bus b has the price b and the angle -b.
func grid(buses, lines int) (*referencemodel.System, *referencemodel.Result) {
	system := &referencemodel.System{Periods: 1, Lines: make([]referencemodel.Line, lines)}
	var d referencemodel.Dispatch
	for b := 1; b <= buses; b++ {
		system.Buses = append(system.Buses, referencemodel.Bus{Name: fmt.Sprint("Bus", b)})
		d.Buses = append(d.Buses, referencemodel.BusDispatch{Price: []float64{float64(b)}, Angle: []float64{-float64(b)}})
	}
	return system, &referencemodel.Result{Status: referencemodel.Optimal, Scenarios: []referencemodel.Dispatch{d}}
}

func TestWhatWouldCrashAMESIsOnlyInComments(t *testing.T) {
	for _, c := range []struct {
		buses, lines  int
		layout        Layout
		has, lacks    string
		comment, note string
	}{
		{11, 12, Layout{}, "\n9 : 1 : 9.0\nEND_LMP", "\n1 : 1 : 11", "// LMP 11 : 1 : 11.0\n", "prices of bus 10"},
		{11, 12, Layout{SCEDPy: true}, "\nBus1 : 1 : 1\nBus2 :", "\nBus10 : ", "// LMP Bus10 : 1 : 10\n", "prices of bus 10"},
		{3, 4, Layout{}, "\nBus3 1 : -3.0\nEND_VOLTAGE", "//", "", "next bus"},
		{3, 3, Layout{}, "\nVOLTAGE_ANGLES\nEND_", "\nBus3", "// VOLTAGE_ANGLES Bus3 1 : -3.0\n", "no flows"},
		{3, 2, Layout{}, "\nVOLTAGE_ANGLES\nEND_", "\nBus3", "// VOLTAGE_ANGLES Bus3 1 : -3.0\n", "whatever the file holds"},
	} {
		system, result := grid(c.buses, c.lines)
		var text strings.Builder
		if err := c.layout.WriteDispatch(&text, system, result); err != nil {
			t.Fatal(err)
		}
		if got := text.String(); !strings.Contains(got, c.has) || strings.Contains(got, c.lacks) || !strings.Contains(got, c.comment) {
			t.Errorf("%+v:\n%s", c, got)
		}
		if note := ReaderLimits(system); !strings.Contains(note, c.note) || strings.Contains(note, "\n") {
			t.Errorf("%+v: %s", c, note)
		}
	}
}
