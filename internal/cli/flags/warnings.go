package flags

import (
	"fmt"
	"strings"
)

// Warnings questions a gap that is more likely a percentage without its sign.
func (f Search) Warnings() []string {
	const widestUsual, percent = 0.1, 100
	gap, err := parseGap(f.Gap)
	if err != nil || gap == nil || *gap <= widestUsual || strings.Contains(f.Gap, "%") {
		return nil
	}
	return []string{fmt.Sprintf("%s is %g, which means %.6g%%, so a schedule far from the optimum will do; for %[2]g%% write %[2]g%%",
		Name("gap"), *gap, percent**gap)}
}
