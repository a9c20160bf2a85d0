package datparser

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A scanner cuts one file into values.
type scanner struct {
	*source
	report *textfile.Report
	at     int

	inBody    bool // after :=
	bracket   byte // the bracket that is open, or 0
	lineFlags flags
	failed    bool // the current statement has an error; later ones in it would be its echoes
}

func (s *scanner) errorf(offset int, format string, args ...any) {
	if !s.failed {
		s.report.Errorf(s.pos(offset), format, args...)
	}
	s.failed = true
}

// next returns the next value, which has kind 0 at the end of the file.
func (s *scanner) next() Value {
	for {
		s.skipBlanks()
		if s.at == len(s.text) {
			return Value{source: s.source, offset: uint32(len(strings.TrimRight(s.text, " \t\n")))}
		}
		start := s.at
		kind, flags := s.scan()
		if s.at-start > textfile.MaxTokenBytes {
			s.errorf(start, "this value is longer than the limit of %d bytes", textfile.MaxTokenBytes)
		} else if kind != 0 {
			flags, s.lineFlags = flags|s.lineFlags, 0
			return Value{s.source, uint32(start), uint16(s.at - start), kind, flags}
		}
	}
}

func (s *scanner) skipBlanks() {
	for s.at < len(s.text) {
		switch s.text[s.at] {
		case '\n':
			s.lineFlags = startsLine
			s.at++
		case ' ', '\t', '\f', '\v':
			s.at++
		case '#':
			comment, _, _ := strings.Cut(s.text[s.at:], "\n")
			s.at += len(comment)
		default:
			if !s.atBlockComment(s.at) {
				return
			}
			s.skipBlockComment()
		}
	}
}

func (s *scanner) atBlockComment(at int) bool { return s.byteAt(at) == '/' && s.byteAt(at+1) == '*' }

func (s *scanner) skipBlockComment() {
	comment, rest, closed := strings.Cut(s.text[s.at+len("/*"):], "*/")
	if !closed {
		s.errorf(s.at, "this comment is never closed by */")
	}
	if strings.Contains(comment, "\n") {
		s.lineFlags = startsLine
	}
	s.at = len(s.text) - len(rest)
}

// byteAt returns 0 outside the text.
func (s *scanner) byteAt(at int) byte {
	if uint(at) < uint(len(s.text)) {
		return s.text[at]
	}
	return 0
}

// scan moves over one token. After an error the kind is 0.
func (s *scanner) scan() (Kind, flags) {
	start := s.at
	if s.at = s.endOfBare(start); s.at > start {
		return s.scanBare(start)
	}
	switch c := s.text[start]; {
	case c == '"' || c == '\'':
		return s.scanQuoted(c), quoted
	case c == ':' && s.byteAt(start+1) == '=':
		s.at += len(":=")
	case !s.inBody && strings.HasPrefix(s.text[start:], "(tr)"):
		s.at += len("(tr)")
	case strings.IndexByte("([{", c) >= 0:
		s.bracket = c
		s.at++
	case strings.IndexByte(")]};", c) >= 0:
		s.bracket = 0
		s.at++
	case strings.IndexByte(",:=*", c) >= 0:
		s.at++
	default:
		r, size := utf8.DecodeRuneInString(s.text[start:])
		s.errorf(start, "unexpected character %s; put text that holds it in quotes, or after # as a comment",
			strconv.QuoteRune(r))
		s.at += size
		return 0, 0
	}
	return Symbol, 0
}

// endOfBare returns the end of the run of characters that need no quotes.
func (s *scanner) endOfBare(at int) int {
	for at < len(s.text) {
		switch c := s.text[at]; {
		case isNameByte(c), c == '\\', c == '/' && !s.atBlockComment(at):
			at++
		case c < utf8.RuneSelf:
			return at
		default:
			r, size := utf8.DecodeRuneInString(s.text[at:])
			if !unicode.IsLetter(r) && !unicode.IsMark(r) {
				return at
			}
			at += size
		}
	}
	return at
}

func isNameByte(c byte) bool {
	return isDigit(c) || 'a' <= c|' ' && c|' ' <= 'z' || c == '.' || c == '_' || c == '-' || c == '+'
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// scanBare classifies the unquoted run from start, and extends it where more belongs to it.
func (s *scanner) scanBare(start int) (Kind, flags) {
	text := s.text[start:s.at]
	kind := classify(text)
	switch next := s.byteAt(s.at); {
	case kind == 0:
		s.errorf(start, "the number %s is too large", textfile.Clip(text))
	case next == '"' || next == '\'':
		s.errorf(s.at, "unexpected %c after %s; put the whole name in quotes", next, textfile.Quote(text))
		s.at++
	case next == '[' && s.inBody:
		s.scanSubscript()
		return String, 0
	case next == ',' && kind == Int && s.scanDecimalComma(start):
		return Float, decimalComma
	default:
		s.warnOfQuirks(start, kind)
	}
	return kind, 0
}

func (s *scanner) warnOfQuirks(start int, kind Kind) {
	const exactDigits = 15 // that a float64 always keeps
	text := s.text[start:s.at]
	switch {
	case kind == String:
		if s.inBody && isWord(text[:1]) && (strings.Contains(text, "/") || strings.Contains(text, `\`)) {
			s.report.Warnf(s.pos(start), "%s is read as one name, but Pyomo splits it at the slash; put it in quotes",
				textfile.Quote(text))
		}
	case kind != Bool && (s.byteAt(s.at) == '#' || s.atBlockComment(s.at)):
		s.report.Warnf(s.pos(start), "%s is read as a number, but Pyomo reads text; put a space before the comment",
			textfile.Clip(text))
	case kind == Int && len(text) > exactDigits && !strings.ContainsAny(text, "eE"):
		digits := strings.TrimLeft(text, "+-0")
		if x, _ := strconv.ParseFloat(digits, 64); digits != "" && strconv.FormatFloat(x, 'f', 0, 64) != digits {
			s.report.Warnf(s.pos(start), "%s has more digits than a number keeps; if it is a name, put it in quotes",
				textfile.Clip(text))
		}
	}
}

// scanSubscript takes in the brackets of a value such as UnitOn[*,*].
func (s *scanner) scanSubscript() {
	open := s.at
	for s.at = s.endOfBare(open + 1); strings.IndexByte("*, \t\n", s.byteAt(s.at)) >= 0; {
		s.at = s.endOfBare(s.at + 1)
	}
	if s.byteAt(s.at) == ']' && s.at > open+1 {
		s.at++
	} else {
		s.errorf(open, "expected names, numbers or stars, without quotes, between this [ and a ]")
	}
}

// scanDecimalComma takes in the rest of a number such as 1,5. Outside brackets the language has no other use for a
// comma, so this changes no valid file; whether to accept the number is decided when shaping.
func (s *scanner) scanDecimalComma(start int) bool {
	if s.bracket != 0 || s.byteAt(start-1) == ',' || !isDigit(s.byteAt(s.at+1)) {
		return false
	}
	end := s.endOfBare(s.at + 1)
	if s.byteAt(end) == ',' || classify(strings.Replace(s.text[start:end], ",", ".", 1)) != Float {
		return false
	}
	s.at = end
	return true
}

func (s *scanner) scanQuoted(quote byte) Kind {
	start := s.at
	for s.byteAt(s.at) == quote { // A doubled quote reopens the string.
		length := strings.IndexByte(s.text[s.at+1:], quote)
		if length < 0 {
			s.errorf(start, "this quote is never closed")
			s.at = len(s.text)
			return 0
		}
		s.at += length + 2
	}
	if strings.Contains(s.text[start:s.at], "\n") && s.endOfBare(s.at) > s.at {
		s.errorf(start, "this quote is not closed on its line")
	}
	return String
}

// isWord reports whether text can name a set or parameter.
func isWord(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return first == '_' || unicode.IsLetter(first)
}
