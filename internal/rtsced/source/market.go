package source

import (
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

// A listing is a row of the file of units, which links names in the raw file to unit IDs.
type listing struct {
	station, voltage, name string
	id                     int
	taken                  bool
}

func (v *converter) readListings(file *textfile.File) (listings []listing) {
	for _, r := range v.rows(file, 1, 6) {
		if id := r.whole(6, "the unit ID"); r.text(0) == "PJM" {
			listings = append(listings, listing{station: r.text(3), voltage: r.text(4), name: r.text(5), id: id})
		}
	}
	return listings
}

// A bid is one schedule of a unit. Its cells are read only if the schedule is used.
type bid struct {
	row
	schedule int
}

// readBids returns the bids by unit ID.
func (v *converter) readBids(file *textfile.File) map[int][]bid {
	bids := map[int][]bid{}
	for _, r := range v.rows(file, 1, 4) {
		unit := r.whole(1, "the unit ID")
		bids[unit] = append(bids[unit], bid{r, r.whole(4, "the schedule ID")})
	}
	return bids
}

// readAvailability returns, by schedule ID, whether a schedule may be used in the period.
func (v *converter) readAvailability(file *textfile.File, period int) map[int]bool {
	const firstHour, hours = 4, 24
	available := map[int]bool{}
	for _, r := range v.rows(file, 2, 3) {
		letters := ""
		for hour := range hours {
			if !r.has(firstHour+hour, "an hour's status") { // The later hours would move up.
				return available
			}
			letters += r.text(firstHour + hour)
		}
		if period >= len(letters) {
			v.report.Errorf(r.pos(), "the row has %d letters of status, too few for period %d; check runSCEDTimeFrame", len(letters), period+1)
			continue
		}
		available[r.whole(3, "the schedule ID")] = letters[period] != 'U'
	}
	return available
}

// readHourly returns, by schedule ID, the row nearest in hours to the moment: the first of those equally near.
func (v *converter) readHourly(file *textfile.File, now config.Moment) map[int]row {
	hour := time.Date(now.Year, time.Month(now.Month), now.Day, now.Hour, 0, 0, 0, time.UTC)
	nearest, distances := map[int]row{}, map[int]time.Duration{}
	for _, r := range v.rows(file, 1, 24) {
		schedule := r.whole(24, "the schedule ID")
		effective, ok := parseTime(r.text(23))
		if !ok {
			v.report.Errorf(r.cell(23).Pos, "expected month/day/year hour:minute, such as 04/09/2016 13:00, but found %s", textfile.Quote(r.text(23)))
		}
		distance := effective.Truncate(time.Hour).Sub(hour).Abs()
		if least, seen := distances[schedule]; !seen || distance < least {
			nearest[schedule], distances[schedule] = r, distance
		}
	}
	const day = 24 * time.Hour
	closest := time.Duration(1<<63 - 1)
	for _, distance := range distances {
		closest = min(closest, distance)
	}
	if len(distances) > 0 && closest > day {
		v.Warnings.Warnf(textfile.Pos{File: file.Name}, "no row is within a day of the date in %s; using the nearest", config.FileName)
	}
	return nearest
}

func parseTime(text string) (time.Time, bool) {
	text = strings.Join(strings.Fields(text), " ")
	for _, date := range []string{"1/2/2006 ", "1/2/06 ", "2006-01-02 ", "2006-01-02T"} {
		for _, clock := range []string{"15:4:5", "15:4", "3:4:5 PM", "3:4 PM"} {
			if t, err := time.Parse(date+clock, text); err == nil {
				return t, true
			}
		}
	}
	return time.Time{}, false
}

// curves are the three blocks of the file of curves.
type curves struct {
	energy               map[int]row // by schedule ID
	energyRamp, spinRamp map[int]row // by unit ID
}

func (v *converter) readCurves(file *textfile.File) curves {
	c := curves{map[int]row{}, map[int]row{}, map[int]row{}}
	block := 0
	for _, r := range v.rows(file, 2, 4) {
		switch {
		case r.text(0) == "I":
			block++
		case r.text(0) == "C": // a comment
		case block == 0:
			c.energy[r.whole(4, "the schedule ID")] = r
		case block == 1:
			c.energyRamp[r.whole(2, "the unit ID")] = r
		case block == 2:
			c.spinRamp[r.whole(2, "the unit ID")] = r
		}
	}
	if len(c.energy) == 0 && !v.report.Failed() {
		v.report.Errorf(textfile.Pos{File: file.Name}, "there are no energy curves between the two lines of heading and the next row that starts with I")
	}
	return c
}

// readReserves reads five rows: the system's regulation, spinning and primary reserve, then the sub-area's last two.
func (v *converter) readReserves(file *textfile.File) {
	const wanted = 5
	rows := v.rows(file, 2, 2)
	if len(rows) < wanted {
		v.report.Errorf(textfile.Pos{File: file.Name}, "expected %d rows of requirements after two lines of heading, found %d", wanted, len(rows))
		return
	}
	if len(rows) > wanted && rows[wanted].text(0) != "C" {
		v.Warnings.Warnf(rows[wanted].pos(), "only the first %d rows of requirements are read", wanted)
	}
	need := func(i int) data.Requirement {
		return data.Requirement{MW: rows[i].number(10, "the requirement"), Penalty: rows[i].number(11, "the penalty")}
	}
	v.Areas = []data.Area{
		{Row: data.Row{Index: 1, Pos: rows[0].pos()}, Number: rows[0].whole(2, "the area"), Regulation: need(0), Spinning: need(1), Primary: need(2)},
		{Row: data.Row{Index: 2, Pos: rows[3].pos()}, Number: rows[3].whole(2, "the area"), Spinning: need(3), Primary: need(4)},
	}
}
