package textfile

import (
	"regexp"
	"sync"
)

// Pattern compiles an expression when it is first used, so that a short call by AMES does not pay for it.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
