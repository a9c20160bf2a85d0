package dual

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
)

// settledAfter is for how many rounds a group must have kept its commitment to count as settled.
const settledAfter = 5

// habits follow the commitment that each group chooses from round to round.
type habits struct {
	whole, latest, mixed fleet.Domain
	kept                 []int // rounds, by group
}

func newHabits(domain fleet.Domain) *habits {
	return &habits{whole: domain, latest: domain.Clone(), mixed: slices.Clone(domain), kept: make([]int, len(domain))}
}

func (h *habits) note(responses []Response) {
	for g := range responses {
		h.kept[g]++
		for t, on := range responses[g].On {
			count := 0
			if on {
				count = h.whole[g][t].Max
			}
			if span := (fleet.Span{Min: count, Max: count}); span != h.latest[g][t] {
				h.latest[g][t], h.kept[g] = span, 0
			}
		}
	}
}

// domain holds the settled groups to their commitments, unless all are to be free.
func (h *habits) domain(free bool) fleet.Domain {
	for g, kept := range h.kept {
		if h.mixed[g] = h.whole[g]; kept >= settledAfter && !free {
			h.mixed[g] = h.latest[g]
		}
	}
	return h.mixed
}
