package inputtest

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// survive fails if the reader panics on the content, or gives an error too long to read.
func (r reader) survive(t *testing.T, dir, name, content string) {
	t.Helper()
	defer func() {
		if cause := recover(); cause != nil {
			t.Fatalf("%s, %s: %v\n%s\n%s", r.name, name, cause, debug.Stack(), content)
		}
	}()
	store(t, filepath.Join(dir, name), content)
	const longestLine = 1000
	if _, err := r.read(dir); err != nil && len(err.Error()) > (textfile.MaxErrors+1)*longestLine {
		t.Errorf("%s, %s: an error of %d bytes: %.300s", r.name, name, len(err.Error()), err)
	}
}

// damage makes one slip of the kind that editing by hand does. It reaches deeper than a fuzzer's random bytes.
func damage(random *rand.Rand, text string, words [][]int) string {
	word := words[random.IntN(len(words))]
	before, after := text[:word[0]], text[word[1]:]
	lineStart := strings.LastIndex(before, "\n") + 1
	line, rest, _ := strings.Cut(text[lineStart:], "\n")
	other := words[random.IntN(len(words))]
	values := []string{"", "0", "-1", "1.5", "99", "2000000000", "1e308", "x", text[other[0]:other[1]]}
	switch slip := random.IntN(len(values) + 4); slip - len(values) {
	case 0:
		return before
	case 1:
		return before + "\n" + rest
	case 2:
		return text[:lineStart] + rest
	case 3:
		return text[:lineStart] + line + "\n" + text[lineStart:]
	default:
		return before + values[slip] + after
	}
}

func TestDamagedFilesCauseNoPanic(t *testing.T) {
	tries := 20
	if os.Getenv("ECA_LARGE_CASES") != "" {
		tries = 1000
	}
	for _, r := range readers() {
		t.Run(r.name, func(t *testing.T) {
			dir, random := r.layOut(t), rand.New(rand.NewPCG(1, 2))
			for _, name := range r.files {
				clean := load(t, filepath.Join(dir, name))
				words := regexp.MustCompile(`[\w.-]+`).FindAllStringIndex(clean, -1)
				for range tries {
					r.survive(t, dir, name, damage(random, clean, words))
				}
				store(t, filepath.Join(dir, name), clean)
			}
		})
	}
}
