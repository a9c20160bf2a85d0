package console

import "testing"

func TestQuoteWord(t *testing.T) {
	for _, test := range []struct{ word, goos, want string }{
		{"cases/day.dat", "linux", "cases/day.dat"},
		{"", "linux", "''"},
		{"a$(b)c", "linux", "'a$(b)c'"},
		{`it's\`, "linux", `'it'\''s\'`},
		{`C:\cases\day.dat`, "windows", `C:\cases\day.dat`},
		{"it's; here", "windows", "'it''s; here'"},
	} {
		if got := quoteWord(test.word, test.goos); got != test.want {
			t.Errorf("%q on %s: got %s, want %s", test.word, test.goos, got, test.want)
		}
	}
}
