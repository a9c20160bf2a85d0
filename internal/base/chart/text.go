package chart

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/base/vector"
)

// MaxNameLength bounds a name from a user's file, in characters.
const MaxNameLength = 120

// Clip shortens text, and replaces the characters that XML forbids, which would spoil a saved figure.
func Clip(text string, length int) string {
	if utf8.RuneCountInString(text) > length {
		runes := []rune(text)
		// Names in one case tend to differ at the end.
		text = string(runes[:length/2]) + "…" + string(runes[len(runes)-(length-1)/2:])
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
			return utf8.RuneError
		}
		return r
	}, text)
}

// Fixed prints a number with the given decimals and with commas between thousands.
func Fixed(x float64, decimals int) string {
	if !vector.Finite(x) {
		return "–"
	}
	digits := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	sign := ""
	if x < 0 && strings.Trim(digits, "0.") != "" {
		sign = "−"
	}
	return sign + textfile.MarkThousands(digits)
}

// Number prints about four significant digits, and all those before the point.
func Number(x float64) string {
	if x == 0 || !vector.Finite(x) {
		return Fixed(x, 0)
	}
	decimals := min(max(3-int(math.Floor(math.Log10(math.Abs(x)))), 0), 6)
	text := Fixed(x, decimals)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Count prints a whole number with commas between thousands.
func Count(n int) string { return Fixed(float64(n), 0) }

// Titled gives "Title (unit)", or the title alone where the unit is not known.
func Titled(title, unit string) string {
	if unit == "" {
		return title
	}
	return title + " (" + unit + ")"
}

// Sentences joins those that are not empty.
func Sentences(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// Plural gives "1 bus" or "1,200 buses".
func Plural(n int, noun string) string { return Count(n) + " " + textfile.Plural(n, noun) }
