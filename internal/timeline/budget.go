package timeline

import (
	"math"
	"strconv"

	rm "github.com/eca-solver/eca/referencemodel"
)

// A Budget is a limit over several periods, such as a month's water or a year's emissions.
type Budget struct {
	rm.Limit
	// Minutes is the length of its system's periods, and End the minute at which that ends.
	Minutes, End int
	// Since is when counting began. The time before it is taken to have used its share.
	Since int
}

// Around returns the span of minutes, one of those in which the limit holds, that a minute lies in.
func (b Budget) Around(minute int) (from, to int) {
	length := min(b.Span, longest) * b.Minutes
	from = minute / length * length
	return from, min(from+length, b.End)
}

// Bounds returns those on what is counted in the span around a minute.
func (b Budget) Bounds(minute int) rm.Range {
	from, to := b.Around(minute)
	counted := float64(to-max(from, b.Since)) / float64(to-from)
	return rm.Range{Min: counted * b.Min.Or(from/b.Minutes, math.Inf(-1)), Max: counted * b.Max.Or(from/b.Minutes, math.Inf(1))}
}

// Penalty returns that of the span around a minute, which is empty for a hard limit.
func (b Budget) Penalty(minute int) rm.Series {
	if from, _ := b.Around(minute); b.Slack.Allowed() {
		return rm.Series{b.Slack.Penalty.At(from / b.Minutes)}
	}
	return nil
}

// TermsIn returns the terms for a window. Their sum is in the budget's own measure, whatever the length of a period.
func (b Budget) TermsIn(w Window) []rm.Term { return b.terms(w, w.From, w.From+w.Periods*w.Minutes) }

func (b Budget) terms(w Window, from, to int) []rm.Term {
	c := cutter{Window: w, base: b.Minutes}
	return each(b.Terms, func(term *rm.Term) {
		weights, length := held(c, term.Weight), b.Minutes
		if term.Weight = make(rm.Series, w.Periods); term.Quantity == rm.UnitStart {
			length = w.Minutes
		}
		for t := range term.Weight {
			start := w.From + t*w.Minutes
			term.Weight[t] = weights.Or(t, 1) * float64(overlap(from, to, start, start+w.Minutes)) / float64(length)
		}
	})
}

// Shares returns a limit for each span that a window reaches into. It has the window's share, by time, of what is left
// of the span's bounds, of which the first span has used so much.
func (b Budget) Shares(w Window, used float64) (shares []rm.Limit) {
	end := w.From + w.Periods*w.Minutes
	for from := w.From; from < min(end, b.End); used = 0 {
		_, to := b.Around(from)
		bounds, part := b.Bounds(from), float64(min(to, end)-from)/float64(to-from)
		left := bounds.Max - used
		if bounds.Max >= 0 { // An overrun cannot be undone.
			left = max(0, left)
		}
		shares = append(shares, rm.Limit{
			Name: b.Name, Terms: b.terms(w, from, to), Span: w.Periods, Slack: rm.Slack{Penalty: b.Penalty(from)},
			Min: rm.Series{part * (bounds.Min - used)}, Max: rm.Series{part * left},
		})
		if len(shares) > 1 {
			shares[len(shares)-1].Name += " from minute " + strconv.Itoa(from-w.From)
		}
		from = to
	}
	return shares
}
