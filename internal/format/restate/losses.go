// Package restate holds what the writers of PGLib-UC and UnitCommitment.jl share: the two formats lack the same
// features, and a system is brought within their reach in the same ways.
package restate

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Losses collects what a format cannot hold, one entry for each kind. The zero value is ready for use.
type Losses struct{ kinds []loss }

type loss struct {
	effect, first string
	count         int
}

// Note records the effect if the condition holds. The element, which may be empty, is what it concerns.
func (l *Losses) Note(condition bool, element, effect string) {
	if !condition {
		return
	}
	i := slices.IndexFunc(l.kinds, func(k loss) bool { return k.effect == effect })
	if i < 0 {
		i, l.kinds = len(l.kinds), append(l.kinds, loss{effect: effect, first: element})
	}
	l.kinds[i].count++
}

// Messages returns one sentence for each kind.
func (l *Losses) Messages() []string {
	var messages []string
	for _, k := range l.kinds {
		switch {
		case k.first == "":
			messages = append(messages, k.effect)
		case k.count == 1:
			messages = append(messages, fmt.Sprintf("%s (%s)", k.effect, textfile.Clip(k.first)))
		default:
			messages = append(messages, fmt.Sprintf("%s (%s and %d more)", k.effect, textfile.Clip(k.first), k.count-1))
		}
	}
	return messages
}

// Names hands out the keys of one JSON object, which must differ.
type Names map[string]bool

// Unique returns the name, with a number if it is taken.
func (n Names) Unique(name string) string {
	unique := name
	for i := 2; n[unique]; i++ {
		unique = fmt.Sprintf("%s-%d", name, i)
	}
	n[unique] = true
	return unique
}
