package textfile

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Stamp is a date, a time of day, or both, as people and spreadsheets write them.
type Stamp struct {
	Date     time.Time // its midnight in UTC; zero if there is none
	Clock    time.Duration
	HasClock bool
	Offset   time.Duration // ahead of UTC
	Zoned    bool
}

// A Calendar settles what a date leaves open.
type Calendar struct {
	DayFirst bool // in 01/02/2024
	Year     int  // for a date without one
}

// Calendars returns every way to read a column of dates: either order, in a common year and in a leap year.
func Calendars() []Calendar {
	const common, leap = 2001, 2004
	return []Calendar{{false, common}, {true, common}, {false, leap}, {true, leap}}
}

var (
	clockPattern   = Pattern(`(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\b\.?)?| ?([ap])\.?m\b\.?)`)
	offsetPattern  = Pattern(`^ ?(?:utc|gmt)?([+-])(\d\d):?(\d\d)?$`)
	compactPattern = Pattern(`^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _]?(\d\d)(\d\d)?(?:\d\d)?z?)?$`)
	datePieces     = Pattern(`\d+|\pL+`)
)

// ParseStamp reads text such as 2024-03-01T13:00+01:00, 1.3.24 13:00, Mar 1 1 PM or 13:00. Of a span it reads the start.
func ParseStamp(text string, calendar Calendar) (stamp Stamp, ok bool) {
	const longest = 80
	if len(text) > longest {
		return stamp, false
	}
	text = strings.Join(strings.Fields(strings.ToLower(text)), " ")
	if m := compactPattern().FindStringSubmatch(text); m != nil {
		if text = m[1] + "-" + m[2] + "-" + m[3]; m[4] != "" {
			text += " " + m[4] + ":" + (m[5] + "00")[:2]
		}
	}
	date := text
	if at := clockPattern().FindStringIndex(text); at != nil {
		date = text[:at[0]]
		if !stamp.setClock(clockPattern().FindStringSubmatch(text[at[0]:]), date, text[at[1]:]) {
			return stamp, false
		}
		if date == "" {
			stamp.Date, _ = parseDate(text[at[1]:], calendar)
			return stamp, true
		}
	}
	stamp.Date, ok = parseDate(date, calendar)
	return stamp, ok || stamp.HasClock && !strings.ContainsAny(date, "0123456789")
}

func (s *Stamp) setClock(clock []string, before, after string) (ok bool) {
	const noon = 12
	hour, minute := wholeNumber(clock[1]), wholeNumber(clock[2])
	second, _ := ParseNumberComma(clock[3]) // which may be absent
	switch clock[4] + clock[5] {
	case "a":
		hour %= noon
	case "p":
		hour = hour%noon + noon
	}
	s.Clock = time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute + time.Duration(second*float64(time.Second))
	s.HasClock, s.Zoned = true, strings.TrimSpace(after) == "z" || strings.TrimSpace(after) == "utc"
	// 00:00-01:00 is a span, unless it is in the form that has offsets.
	if m := offsetPattern().FindStringSubmatch(after); m != nil && before != "" && (m[1] == "+" || clock[3] != "" || strings.HasSuffix(before, "t")) {
		s.Offset, s.Zoned = time.Duration(wholeNumber(m[1]+m[2]))*time.Hour+time.Duration(wholeNumber(m[1]+m[3]))*time.Minute, true
	}
	return hour <= 2*noon && time.Duration(minute)*time.Minute < time.Hour
}

// wholeNumber returns 0 for what is none.
func wholeNumber(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func parseDate(text string, calendar Calendar) (date time.Time, ok bool) {
	const century = 2000
	var numbers []string
	month, weekday := 0, -1
	for _, piece := range datePieces().FindAllString(text, -1) {
		if isDigit(piece[0]) {
			numbers = append(numbers, piece)
		}
		month = max(month, 1+nameIndex(piece, "january february march april may june july august september october november december"))
		weekday = max(weekday, nameIndex(piece, "monday tuesday wednesday thursday friday saturday sunday"))
	}
	if _, err := ParseNumberComma(text); err == nil {
		return date, false
	}
	year, dayFirst := calendar.Year, calendar.DayFirst
	switch whole := 3 - min(month, 1); { // how many numbers a date with its year has
	case len(numbers) == 0 && weekday >= 0:
		return time.Date(WeekdaysYear, time.January, 1+weekday, 0, 0, 0, 0, time.UTC), true
	case len(numbers) == whole && len(numbers[0]) == len("2024"):
		year, numbers, dayFirst = wholeNumber(numbers[0]), numbers[1:], false
	case len(numbers) == whole:
		if year = wholeNumber(numbers[whole-1]); len(numbers[whole-1]) < len("2024") {
			year += century
		}
	case len(numbers) != whole-1 || month == 0 && !strings.ContainsAny(text, "/.") && !strings.HasSuffix(text, " "):
		return date, false
	}
	day := wholeNumber(numbers[0])
	if month == 0 {
		if month = wholeNumber(numbers[1]); !dayFirst {
			month, day = day, month
		}
	}
	date = time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if date.Day() != day || int(date.Month()) != month {
		return time.Time{}, false
	}
	return date, true
}

// WeekdaysYear is the year of a date that is only the name of a day. It starts on a Monday.
const WeekdaysYear = 1601

// nameIndex finds a name, or its first three letters or more.
func nameIndex(word, names string) int {
	return slices.IndexFunc(strings.Fields(names), func(name string) bool { return len(word) >= len("jan") && strings.HasPrefix(name, word) })
}
