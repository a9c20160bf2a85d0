package datparser

import (
	"slices"

	"github.com/eca-solver/eca/internal/textfile"
)

// guessDimen guesses the width of a member. Flat values are single members, unless every line is as long as the next
// and the values repeat, as in a list of pairs.
func guessDimen(values []Value) int {
	if width := bracketWidth(values); width > 0 {
		return width
	}
	if width := lineWidth(values); width > 1 && width <= textfile.MaxKeyWidth && hasRepeatedKeys(values, 1, 1) {
		return width
	}
	return 1
}

func (s *shaper) guessListWidth(name Value) int {
	if width := bracketWidth(s.Values); width > 0 {
		return width
	}
	return s.guessWidth(name, 1)
}

// guessWidth guesses how many values of a row are the key, given how many are not. If the lines do not show it, it
// takes the narrowest key that divides the values into rows and does not repeat.
func (s *shaper) guessWidth(name Value, columns int) int {
	switch width := lineWidth(s.Values) - columns; {
	case len(s.Values) == columns && len(s.Sets) == 0:
		return 0
	case width > 0 && width <= textfile.MaxKeyWidth && (columns != 1 || !isRunOfPairs(s.Values, width+1)):
		return width
	}
	for width := 1; width <= textfile.MaxKeyWidth; width++ {
		if len(s.Values)%(width+columns) != 0 || hasRepeatedKeys(s.Values, width, width+columns) {
			continue
		}
		if len(s.Values) > width+columns {
			s.report.Warnf(name.Pos(), "%s is not declared, so its keys are guessed to have %s",
				textfile.Clip(name.Text()), textfile.Count(width, "part"))
		}
		return width
	}
	return 1
}

// isRunOfPairs reports whether lines hold several pairs of a name and a number: a 1 b 2.
func isRunOfPairs(values []Value, lineWidth int) bool {
	for i, v := range values {
		if v.isNumeric() != (i%2 == 1) && !v.is(".") {
			return false
		}
	}
	return lineWidth%2 == 0 && lineWidth > 2
}

// bracketWidth returns the length of the first tuple or template, or 0.
func bracketWidth(values []Value) int {
	for part := range segments(values) {
		if part.open.kind != 0 {
			return len(part.tuple)
		}
	}
	return 0
}

// lineWidth returns the length that more than half of the lines have, or 0. One line that follows := shows nothing.
func lineWidth(values []Value) int {
	linesOfWidth, all := map[int]int{}, 0
	for line := range lines(values) {
		linesOfWidth[len(line)]++
		all++
	}
	for width, n := range linesOfWidth {
		if 2*n > all && all > 1 {
			return width
		}
	}
	return 0
}

func hasRepeatedKeys(values []Value, keyWidth, rowWidth int) bool {
	var seen keyIndex
	keyAt := func(i int) Tuple { return values[i*rowWidth:][:keyWidth] }
	for row := range slices.Chunk(values, rowWidth) {
		if _, repeated := seen.add(row[:keyWidth], keyAt); repeated {
			return true
		}
	}
	return false
}
