package textfile

import (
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
