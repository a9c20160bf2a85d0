package textfile

import (
	"math"
	"strconv"
	"strings"
)

// MarkThousands puts commas into a decimal number that has no sign: 1,234.5678.
func MarkThousands(digits string) string {
	whole := len(digits) - len(strings.TrimLeft(digits, "0123456789"))
	for i := whole - len("000"); i > 0; i -= len("000") {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Runs shortens numbers that do not fall, such as 1, 2, 3 and 7, to "1-3" and "7". It adds offset to each.
func Runs(numbers []int, offset int) []string {
	var runs []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] <= numbers[last]+1 {
			last++
		}
		run := strconv.Itoa(numbers[first] + offset)
		if numbers[last] > numbers[first] {
			run += "-" + strconv.Itoa(numbers[last]+offset)
		}
		runs, first = append(runs, run), last+1
	}
	return runs
}

// Count gives "1 row" or "3 rows".
func Count(n int, noun string) string { return strconv.Itoa(n) + " " + Plural(n, noun) }

// Plural gives a noun as it follows n: row or rows, bus or buses.
func Plural(n int, noun string) string {
	switch {
	case n == 1:
		return noun
	case strings.HasSuffix(noun, "s"):
		return noun + "es"
	}
	return noun + "s"
}

// Amount prints money to the cent, with its thousands marked: 5,493,274.64.
func Amount(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "unknown"
	}
	text := MarkThousands(strconv.FormatFloat(math.Abs(x), 'f', 2, 64))
	if x < 0 && text != "0.00" {
		return "-" + text
	}
	return text
}

// Percent prints a gap to three digits. One that is below the solver's tolerance is 0%.
func Percent(gap float64) string {
	const noise = 1e-8
	switch {
	case math.IsNaN(gap) || math.IsInf(gap, 0):
		return "unknown"
	case gap < noise:
		return "0%"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*gap, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "%"
}

// LastLine returns where a program's output tends to say what went wrong. It is cut short, as a long message could fill
// a pipe that our caller does not drain.
func LastLine(output string) string {
	const longest = 300
	output = strings.TrimSpace(output)
	output = output[strings.LastIndexByte(output, '\n')+1:]
	return strings.ToValidUTF8(output[:min(len(output), longest)], "")
}
