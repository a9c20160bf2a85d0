package datparser

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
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
// takes the narrowest key that divides the values into rows and does not repeat, and prefers one that keeps names and
// numbers in separate columns.
func (s *shaper) guessWidth(name Value, columns int) int {
	switch width := lineWidth(s.Values) - columns; {
	case len(s.Values) == columns && len(s.Sets) == 0:
		return 0
	case width > 0 && width <= textfile.MaxKeyWidth && (columns != 1 || !isRunOfPairs(s.Values, width+1)):
		return width
	}
	width := 0
	for trial := 1; trial <= textfile.MaxKeyWidth; trial++ {
		// Once one key fits, only a wider one with even columns can be better.
		even := hasEvenColumns(s.Values, trial+columns)
		if len(s.Values)%(trial+columns) != 0 || width > 0 && !even || hasRepeatedKeys(s.Values, trial, trial+columns) {
			continue
		}
		if width = trial; even {
			break
		}
	}
	if width == 0 {
		return 1
	}
	if len(s.Values) > width+columns {
		s.report.Warnf(name.Pos(), "%s is not declared, so its keys are guessed to have %s",
			textfile.Clip(name.Text()), textfile.Count(width, "part"))
	}
	return width
}

// hasEvenColumns reports whether the values make several rows, in which no column mixes names and numbers.
func hasEvenColumns(values []Value, rowWidth int) bool {
	for i := rowWidth; i < len(values); i++ {
		if v, above := values[i], values[i-rowWidth]; v.isNumeric() != above.isNumeric() && !v.is(".") && !above.is(".") {
			return false
		}
	}
	return len(values) > rowWidth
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
