package open

import (
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

var perUnitOn = textfile.Pattern(`(?i)\bper[ -]unit on ([0-9]+(?:\.[0-9]+)?) MVA\b`)

// statedBase returns the base that the comments at the top of a data file state, or 0. The formats have no parameter for it.
func statedBase(text string) float64 {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "#") {
			break
		}
		if match := perUnitOn().FindStringSubmatch(line); match != nil {
			if base, err := strconv.ParseFloat(match[1], 64); err == nil && base >= 1e-6 && base <= 1e6 {
				return base
			}
		}
	}
	return 0
}
