package textfile

import (
	"strings"
	"testing"
)

func TestWording(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Count(1, "row"), "1 row"},
		{Count(0, "row"), "0 rows"},
		{MarkThousands("999.99999"), "999.99999"},
		{MarkThousands("1234567.8912"), "1,234,567.8912"},
		{MarkThousands("100000"), "100,000"},
		{MarkThousands("+Inf"), "+Inf"},
		{strings.Join(Runs([]int{0, 1, 1, 2, 6, 6, 8, 9}, 1), " "), "1-3 7 9-10"},
		{strings.Join(Runs(nil, 0), " "), ""},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
