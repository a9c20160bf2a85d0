package study

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/ames/rules"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
)

// A placedPin keeps its place until the case is known.
type placedPin struct {
	market.Pin
	pos textfile.Pos
}

func (r *specReader) readPins(n *node) (pins []placedPin) {
	if len(n.items) == 0 {
		r.report.Errorf(n.Pos, "expected a list, such as [{unit: GenCo1, day: 2, hours: [23, 24], state: off}]")
	}
	for _, item := range n.items {
		pin, stated := placedPin{pos: item.Pos}, false
		for _, e := range r.entries(item, []string{"unit", "day", "hours", "state"}) {
			switch e.key.Text {
			case "unit":
				pin.Unit, pin.pos = r.scalar(e.value).Text, e.value.Pos
			case "day":
				pin.Day = r.whole(r.scalar(e.value), testcase.FirstOperatingDay, textfile.MaxDays)
			case "hours":
				pin.Hours = r.wholes(e.value, 1, testcase.Hours)
			case "state":
				word, err := oneOf(r.scalar(e.value), "on", "off")
				pin.On, stated = word == "on", true
				r.report.Add(err)
			}
		}
		if (pin.Unit == "" || pin.Day == 0 || !stated) && !r.report.Failed() {
			r.report.Errorf(item.Pos, "a pin needs a unit, a day and a state")
		}
		if pin.Hours == nil {
			pin.Hours = market.AllHours()
		}
		pins = append(pins, pin)
	}
	return pins
}

func (s *Study) planPins(report *textfile.Report) {
	setup, d := rules.Setup(s.system), &s.design
	setup.Last = d.Days
	for _, pin := range s.spec.pins {
		if err := pin.Check(setup, d.Pins); err != nil {
			report.Errorf(pin.pos, "%v", err)
		}
		d.Pins = append(d.Pins, pin.Pin)
	}
	for _, pin := range s.spec.baselinePins {
		if err := pin.Check(setup, slices.Concat(d.Pins, d.BaselinePins)); err != nil {
			report.Errorf(pin.pos, "%v", err)
		}
		d.BaselinePins = append(d.BaselinePins, pin.Pin)
	}
}

func (d *Design) pinsOf(settings Settings) []market.Pin {
	if settings.BaselinePins {
		return slices.Concat(d.Pins, d.BaselinePins)
	}
	return d.Pins
}

// pinNotes gives, for each cell and pinned day, the expected cost of the pins and the widest gap over the realised loads.
func (r *Result) pinNotes() (notes []string) {
	for cell := range r.Design.Cells {
		for d := range r.Design.Days - 1 {
			var sum market.PinCost
			pinned := 0
			for i, w := range r.Design.Realised {
				if rec := r.records[i*len(r.Design.Cells)+cell]; rec.succeeded() && rec.Days[d].Pins != nil {
					cost := rec.Days[d].Pins
					sum.Cost, sum.Gap, pinned = sum.Cost+w.Probability*cost.Cost, max(sum.Gap, cost.Gap), pinned+1
				}
			}
			if pinned == len(r.Design.Realised) {
				notes = append(notes, fmt.Sprintf("%s: %s", join(append(r.study.nameCell(cell), fmt.Sprint("day ", d+testcase.FirstOperatingDay))), sum))
			}
		}
	}
	return notes
}
