package textfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// ParseNumber reads a finite decimal number: an optional sign, digits with an optional point, an optional exponent.
// Unlike strconv it refuses Inf, NaN, hexadecimal and underscores, all of which can be names. The error has no position.
func ParseNumber(s string) (float64, error) { return parseNumber(s, false) }

// ParseNumberComma is like [ParseNumber], but takes a decimal comma as well as a decimal point.
func ParseNumberComma(s string) (float64, error) { return parseNumber(s, true) }

func parseNumber(s string, decimalComma bool) (float64, error) {
	plain := plainNumber(s, decimalComma)
	if !isNumber(plain) {
		switch {
		case s == "":
			return 0, errors.New("expected a number, found nothing")
		case !decimalComma && isNumber(plainNumber(s, true)):
			return 0, fmt.Errorf("expected a number, found %s; write it with a decimal point and no commas", Quote(s))
		}
		return 0, fmt.Errorf("expected a number, found %s", Quote(s))
	}
	x, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		return 0, fmt.Errorf("the number %s is too large", Clip(s))
	}
	return x, nil
}

// plainNumber mends the minus signs that decoding left because the number was in quotes, and a decimal comma.
func plainNumber(s string, decimalComma bool) string {
	if !isASCII(s) && utf8.ValidString(s) {
		s = plainTypography(s)
	}
	if decimalComma {
		s = strings.Replace(s, ",", ".", 1)
	}
	return s
}

func isNumber(s string) bool { return s != "" && NumberLength(s) == len(s) }

// NumberLength returns the length of the number, as [ParseNumber] knows them, at the start of s: 0 if there is none.
func NumberLength(s string) int {
	start := skipSign(s, 0)
	end := skipDigits(s, start)
	digits := end - start
	if end < len(s) && s[end] == '.' {
		end = skipDigits(s, end+1)
		digits = end - start - 1
	}
	if digits == 0 {
		return 0
	}
	if end < len(s) && (s[end] == 'e' || s[end] == 'E') {
		exponent := skipSign(s, end+1)
		if after := skipDigits(s, exponent); after > exponent {
			return after
		}
	}
	return end
}

func skipSign(s string, at int) int {
	if at < len(s) && (s[at] == '+' || s[at] == '-') {
		return at + 1
	}
	return at
}

func skipDigits(s string, at int) int {
	for at < len(s) && isDigit(s[at]) {
		at++
	}
	return at
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// Results are printed to this many digits. Both lie beyond what a solver's tolerances make meaningful and short of
// where floating-point noise begins.
const (
	printedDecimals = 9
	printedDigits   = 12
)

// FormatNumber prints a result without floating-point noise, exponent or negative zero: 0.3 for 0.1+0.2, and 0 for
// -1e-12. It rounds, so it is not for data that must be read back exactly.
func FormatNumber(x float64) string {
	decimals := printedDecimals
	if size := math.Abs(x); size >= 1 && !math.IsInf(x, 0) {
		decimals = max(0, min(decimals, printedDigits-1-int(math.Log10(size))))
	}
	s := strconv.FormatFloat(x, 'f', decimals, 64)
	if decimals > 0 {
		s = strings.TrimSuffix(strings.TrimRight(s, "0"), ".")
	}
	if s == "-0" {
		return "0"
	}
	return s
}

// FormatShort is [FormatNumber] with at most six decimals, for a sentence.
func FormatShort(x float64) string { return FormatNumber(math.Round(x*1e6) / 1e6) }

// Tidy drops the floating-point noise of a result, as the tables do.
func Tidy(x float64) float64 {
	tidy, err := ParseNumber(FormatNumber(x))
	if err != nil {
		return x
	}
	return tidy
}
