package datjson

import "testing"

func TestOnlyTheShortestSpellingIsCopied(t *testing.T) {
	for number, want := range map[string]bool{
		"7": true, "700": true, "7.0": true, "70.25": true,
		"007": false, "7.50": false, "7.00": false, "7.": false, ".5": false, "+7": false, "7e2": false, "1,5": false,
		"0.00001": false, "9007199254740993": false,
	} {
		if spelledAsPrinted(number) != want {
			t.Errorf("%s: got %t", number, !want)
		}
	}
}
