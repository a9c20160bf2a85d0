package textfile

import "strings"

// Closest returns the candidate that name is most likely a misspelling of, or "" if none is near. Case is ignored, and
// of equally near candidates the first in alphabetical order wins, so their order does not matter.
func Closest(name string, candidates []string) string {
	const longestName = 200 // keeps the quadratic comparison cheap
	typed := []rune(strings.ToLower(name))
	if len(typed) > longestName {
		return ""
	}
	// One slip in four letters, up to three, is a typo; more is another word.
	allowed := min(3, (len(typed)+1)/4)
	best := ""
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		if candidate == name || max(len(meant)-len(typed), len(typed)-len(meant)) > allowed {
			continue
		}
		if d := editDistance(typed, meant); d < allowed || d == allowed && (best == "" || candidate < best) {
			best, allowed = candidate, d
		}
	}
	return best
}

// DidYouMean returns "; did you mean X?" for the end of a message, or "" if no candidate is near name.
func DidYouMean(name string, candidates []string) string {
	if best := Closest(name, candidates); best != "" {
		return "; did you mean " + best + "?"
	}
	return ""
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			substitute := previous[j]
			if a[i] != b[j] {
				substitute++
			}
			row[j+1] = min(substitute, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
