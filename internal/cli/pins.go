package cli

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/market"
)

// parsePins reads the values of --pin, and checks them against the case if that is known yet.
func parsePins(texts []string, setup *market.Setup) (pins []market.Pin, err error) {
	form := regexp.MustCompile(`^(.+?):(\d{1,6})(?::(\d{1,2})(?:-(\d{1,2}))?)?=(?i:(on|off))$`)
	for _, text := range texts {
		parts := form.FindStringSubmatch(text)
		if parts == nil {
			return nil, job.Refusef("--pin: expected UNIT:DAY:HOURS=on or =off, as in GenCo3:2:20-24=off, found %s", textfile.Quote(text))
		}
		number := func(i int) int { n, _ := strconv.Atoi(parts[i]); return n }
		pin := market.Pin{Unit: parts[1], Day: number(2), Hours: market.AllHours(), On: strings.EqualFold(parts[5], "on")}
		if parts[3] != "" {
			if parts[4] != "" && number(4) < number(3) {
				return nil, job.Refusef("--pin %s: the hours must rise; past midnight, add a pin for the next day", text)
			}
			pin.Hours = []int{number(3)}
			for hour := number(3) + 1; hour <= number(4); hour++ {
				pin.Hours = append(pin.Hours, hour)
			}
		}
		if setup != nil {
			err = pin.Check(setup, pins)
		}
		if err != nil {
			return nil, job.Refusef("--pin %s: %v", text, err)
		}
		pins = append(pins, pin)
	}
	return pins, nil
}
