package matpower

import (
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A scanner moves through the part of MATLAB's language that states data.
type scanner struct {
	file *textfile.File
	at   int
}

const endOfFile = 0

func (s *scanner) rest() string { return s.file.Text[s.at:] }

func (s *scanner) done() bool { return s.at >= len(s.file.Text) }

func (s *scanner) peek() byte {
	if s.done() {
		return endOfFile
	}
	return s.file.Text[s.at]
}

func (s *scanner) accept(c byte) bool {
	found := s.peek() == c
	if found {
		s.at++
	}
	return found
}

func (s *scanner) errorAt(offset int, format string, args ...any) error {
	return textfile.Errorf(s.file.Pos(offset), format, args...)
}

// lineAt returns the whole line that holds an offset, trimmed.
func (s *scanner) lineAt(offset int) string {
	line, _, _ := strings.Cut(s.file.Text[strings.LastIndexByte(s.file.Text[:offset], '\n')+1:], "\n")
	return strings.TrimSpace(line)
}

func (s *scanner) toLineEnd() {
	line, _, _ := strings.Cut(s.rest(), "\n")
	s.at += len(line)
}

// skipBlank skips spaces, comments and continuations, but not the end of a line.
func (s *scanner) skipBlank() {
	for {
		switch c := s.peek(); {
		case c == ' ' || c == '\t' || c == '\f':
			s.at++
		case c == '%' || c == '#':
			s.skipComment()
		case c == '.' && strings.HasPrefix(s.rest(), "..."):
			s.toLineEnd()
			s.accept('\n')
		default:
			return
		}
	}
}

// skipComment skips to the end of the line, or of a block between lines that hold only %{ and %}. Blocks nest.
func (s *scanner) skipComment() {
	for depth := 0; ; s.at++ {
		switch s.lineAt(s.at) {
		case "%{", "#{":
			depth++
		case "%}", "#}":
			depth--
		}
		s.toLineEnd()
		if depth <= 0 || s.done() {
			return
		}
	}
}

func isLetter(c byte) bool { return c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// name reads a name with its fields, such as mpc.bus. It returns "" if there is none.
func (s *scanner) name() string {
	start := s.at
	for isLetter(s.peek()) || s.at > start && (isDigit(s.peek()) || s.peek() == '.' && !strings.HasPrefix(s.rest(), "..")) {
		s.at++
	}
	return s.file.Text[start:s.at]
}

// word reads up to the next separator of a matrix.
func (s *scanner) word() string {
	start := s.at
	for ; !s.done(); s.at++ {
		switch s.file.Text[s.at] {
		case ' ', '\t', '\n', '\f', ',', ';', ']', '}', '%', '#':
			return s.file.Text[start:s.at]
		case '.':
			if strings.HasPrefix(s.rest(), "...") {
				return s.file.Text[start:s.at]
			}
		}
	}
	return s.file.Text[start:]
}

// parseNumber reads a number as MATLAB spells it.
func parseNumber(word string) (float64, bool) {
	if value, err := textfile.ParseNumber(word); err == nil {
		return value, true
	}
	switch word {
	case "Inf", "inf", "+Inf", "+inf":
		return math.Inf(1), true
	case "-Inf", "-inf":
		return math.Inf(-1), true
	case "NaN", "nan":
		return math.NaN(), true
	}
	value, err := textfile.ParseNumber(strings.Replace(strings.ToLower(word), "d", "e", 1))
	return value, err == nil
}

// quoted reads a string, in which a doubled quote stands for one.
func (s *scanner) quoted() (string, error) {
	start, quote := s.at, s.peek()
	for s.at++; !s.done() && s.peek() != '\n'; {
		if !s.accept(quote) {
			s.at++
		} else if !s.accept(quote) {
			mark := string(quote)
			return strings.ReplaceAll(s.file.Text[start+1:s.at-1], mark+mark, mark), nil
		}
	}
	return "", s.errorAt(start, "this string has no closing quote")
}
