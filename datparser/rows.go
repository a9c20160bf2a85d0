package datparser

import (
	"iter"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// lines yields values line by line.
func lines(values []Value) iter.Seq[[]Value] {
	return func(yield func([]Value) bool) {
		start := 0
		for end := 1; end <= len(values); end++ {
			if end == len(values) || values[end].flags&startsLine != 0 {
				if !yield(values[start:end:end]) {
					return
				}
				start = end
			}
		}
	}
}

// checkRows reports whether values divide into rows of a width. Lines mean nothing to the language, but when they
// mostly are rows, the first that is not shows where a value went missing; and if the count comes out even all the
// same, all that follows it has probably shifted.
func (s *shaper) checkRows(values []Value, width int, describeRow func() string) bool {
	var odd []Value // the first line of the first run that does not fall into whole rows
	var whole, all, position int
	shifted := false
	for line := range lines(values) {
		if all++; len(line)%width == 0 {
			whole++
		}
		if position == 0 && !shifted {
			odd = line
		}
		end := position + len(line)
		shifted = shifted || end > width && (position != 0 || end%width != 0)
		position = end % width
	}
	switch {
	case position != 0 && len(odd)%width != 0 && all > 1:
		s.report.Errorf(odd[0].Pos(), "this line has %s, but a row needs %d: %s", textfile.Count(len(odd), "value"), width, describeRow())
	case position != 0:
		s.report.Errorf(values[len(values)-position].Pos(), "the last row has %s, but needs %d: %s",
			textfile.Count(position, "value"), width, describeRow())
	case shifted && 2*whole >= all:
		s.report.Warnf(odd[0].Pos(), "this line has %s, but a row has %d; rows are cut by count, not by line, "+
			"so later values may have shifted", textfile.Count(len(odd), "value"), width)
	}
	return position == 0
}

// A segment is a run of plain values, with the bracketed tuple that precedes it, if any.
type segment struct {
	open   Value // the opening bracket; of kind 0 if there is none
	tuple  Tuple
	values []Value
}

// segments cuts a list at its brackets, which are known to pair up.
func segments(values []Value) iter.Seq[segment] {
	isOpen := func(v Value) bool { return v.kind == Symbol && (v.is("(") || v.is("[")) }
	return func(yield func(segment) bool) {
		for rest := values; len(rest) > 0; {
			var next segment
			if isOpen(rest[0]) {
				next.open = rest[0]
				next.tuple, rest = cutTuple(rest[1:])
			}
			end := slices.IndexFunc(rest, isOpen)
			if end < 0 {
				end = len(rest)
			}
			next.values, rest = rest[:end], rest[end:]
			if !yield(next) {
				return
			}
		}
	}
}

// cutTuple returns the values and stars up to the closing bracket, and what follows it.
func cutTuple(values []Value) (tuple Tuple, rest []Value) {
	for i, v := range values {
		switch {
		case v.kind != Symbol || v.is("*"):
			if tuple == nil {
				tuple = make(Tuple, 0, 2)
			}
			tuple = append(tuple, v)
		case !v.is(","):
			return tuple, values[i+1:]
		}
	}
	return tuple, nil
}

// stars counts the places of a template that later values fill.
func (t Tuple) stars() int {
	n := 0
	for _, v := range t {
		if v.kind == Symbol {
			n++
		}
	}
	return n
}

// fill puts values in the place of the stars. With no template, the values are the whole tuple.
func (t Tuple) fill(values []Value) Tuple {
	if t == nil {
		return slices.Clip(values)
	}
	filled := slices.Clone(t)
	for i, v := range t {
		if v.kind == Symbol {
			filled[i], values = values[0], values[1:]
		}
	}
	return filled
}

// pick returns the given columns of a row, without a copy when they are neighbours.
func pick(row []Value, columns []int) Tuple {
	if len(columns) == 0 {
		return nil
	}
	first, adjacent := columns[0], true
	for i, column := range columns {
		adjacent = adjacent && column == first+i
	}
	if adjacent {
		return slices.Clip(row[first : first+len(columns)])
	}
	picked := make(Tuple, len(columns))
	for i, column := range columns {
		picked[i] = row[column]
	}
	return picked
}
