package textfile

import (
	"math"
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

func TestAmount(t *testing.T) {
	for x, want := range map[float64]string{0: "0.00", -1e-9: "0.00", 999.999: "1,000.00", -123456.7: "-123,456.70", math.Inf(1): "unknown"} {
		if got := Amount(x); got != want {
			t.Errorf("Amount(%g) = %s, want %s", x, got, want)
		}
	}
}
