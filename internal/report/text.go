package report

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// maxNameLength bounds a name from a user's file, in characters.
const maxNameLength = 120

// clip shortens text, and replaces the characters that XML forbids, which would spoil a saved figure.
func clip(text string, length int) string {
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

// fixed prints a number with the given decimals and with commas between thousands.
func fixed(x float64, decimals int) string {
	if !finite(x) {
		return "–"
	}
	digits := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	sign := ""
	if x < 0 && strings.Trim(digits, "0.") != "" {
		sign = "−"
	}
	return sign + textfile.MarkThousands(digits)
}

// number prints about four significant digits, and all those before the point.
func number(x float64) string {
	if x == 0 || !finite(x) {
		return fixed(x, 0)
	}
	decimals := min(max(3-int(math.Floor(math.Log10(math.Abs(x)))), 0), 6)
	text := fixed(x, decimals)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

func money(x float64) string {
	return strings.Replace("$"+fixed(x, 2), "$−", "−$", 1)
}

func percent(fraction float64) string { return number(100*fraction) + "%" }

func count(n int) string { return fixed(float64(n), 0) }

func plural(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "s"):
		return count(n) + " " + noun + "es"
	}
	return count(n) + " " + noun + "s"
}

// titled gives "Title (unit)", or the title alone where the unit is not known.
func titled(title, unit string) string {
	if unit == "" {
		return title
	}
	return title + " (" + unit + ")"
}

// sentences joins those that are not empty.
func sentences(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// measures names the units of a case's quantities.
type measures struct{ power, energy, price string }

func measuresOf(powerUnit string) measures {
	switch powerUnit {
	case "":
		return measures{price: "$ per unit and hour"}
	case "MW":
		return measures{"MW", "MWh", "$/MWh"}
	}
	return measures{powerUnit, powerUnit + "·h", "$/" + powerUnit + "·h"}
}
