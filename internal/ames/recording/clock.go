package recording

import (
	"fmt"

	"github.com/eca-solver/eca/internal/ames/testcase"
)

// A Market is one of AMES's two.
type Market string

// The markets.
const (
	DayAhead Market = "day-ahead"
	RealTime Market = "real-time"
)

// A Label says what a call is for. Days have AMES's numbers, hours count from 1 and minutes from 0.
type Label struct {
	Market Market `json:"market"`
	// Day is the day that is scheduled, which for the day-ahead market is the one after that of the call.
	Day    int `json:"day,omitempty"`
	Hour   int `json:"hour,omitempty"`
	Minute int `json:"minute,omitempty"`
}

func (l Label) String() string {
	text := string(l.Market)
	if l.Day > 0 {
		text += fmt.Sprint(", day ", l.Day)
	}
	if l.Hour > 0 {
		text += fmt.Sprint(", hour ", l.Hour)
	}
	if l.Minute > 0 {
		text += fmt.Sprint(", minute ", l.Minute)
	}
	return text
}

const minutesPerDay = testcase.Hours * 60

// A Clock works out the market's time, which AMES writes in no file, from the order and the length of its calls.
type Clock struct {
	Calls     int
	DayAheads int
	Minutes   int // of real time so far
	Step      int // the minutes of the last real-time call
}

// Next labels the coming call.
func (c *Clock) Next(market Market) Label {
	if market == DayAhead {
		return Label{Market: market, Day: testcase.FirstOperatingDay + c.DayAheads}
	}
	return Label{market, testcase.FirstOperatingDay + c.Minutes/minutesPerDay, c.Minutes%minutesPerDay/60 + 1, c.Minutes % 60}
}

// Pass moves past a call whose data covers so many minutes. With 0, for data that could not be read, it lasts as the last did.
func (c *Clock) Pass(market Market, minutes int) {
	if market == DayAhead {
		c.DayAheads++
		return
	}
	if minutes > 0 {
		c.Step = minutes
	}
	c.Minutes += c.Step
}

// Over returns the label of a call that covers so many minutes: a whole day has no hour.
func (l Label) Over(minutes int) Label {
	if minutes >= minutesPerDay {
		l.Hour, l.Minute = 0, 0
	}
	return l
}
