package matpower

import (
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A scanner moves through the part of MATLAB's language that case files use.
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
	for isLetter(s.peek()) || s.at > start && (isDigit(s.peek()) || s.peek() == '.' && s.at+1 < len(s.file.Text) && isLetter(s.rest()[1])) {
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

// operatorFollows reports whether the next word may join the one before it to an expression.
func (s *scanner) operatorFollows() bool {
	ahead := *s
	ahead.skipBlank()
	switch c, rest := ahead.peek(), ahead.rest(); {
	case isDigit(c) || len(rest) < len("+1"):
		return false
	case c == '+' || c == '-' || c == '.':
		return !isDigit(rest[1])
	default:
		return strings.IndexByte("*/^:<>=~!&|", c) >= 0
	}
}

// number reads a number without a sign, within an expression.
func (s *scanner) number() (float64, bool) {
	rest := s.rest()
	length := textfile.NumberLength(rest)
	if length == 0 {
		return 0, false
	}
	switch after := rest[length:]; {
	case after == "":
	case after[0] == 'd' || after[0] == 'D':
		length += 1 + textfile.NumberLength(after[1:])
	case rest[length-1] == '.' && strings.IndexByte("*/^.", after[0]) >= 0: // The point is the operator's.
		length--
	}
	s.at += length
	return parseNumber(rest[:length])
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
