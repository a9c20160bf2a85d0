package textfile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	minusSign    = '\u2212'
	dashes       = "\u2010\u2011\u2012\u2013\u2014\uFE63\uFF0D"
	zeroWidth    = "\u200B\u200E\u200F\u2060\uFEFF"
	doubleQuotes = "\"\u201C\u201D\u201E"
	singleQuotes = "'\u2018\u2019\u201A"
)

// plainTypography undoes what word processors, web pages and PDFs do to data. It leaves the inside of quoted strings
// alone, and the apostrophes and dashes inside names. It works line by line, so that a stray quote in a comment has no
// effect on the rest of the file.
func plainTypography(text string) string {
	if isASCII(text) {
		return text
	}
	var b strings.Builder
	b.Grow(len(text))
	for line := range strings.Lines(text) {
		if isASCII(line) {
			b.WriteString(line)
		} else {
			writePlainLine(&b, line)
		}
	}
	return b.String()
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func writePlainLine(b *strings.Builder, line string) {
	unclosed := "" // the quotes that were already searched in vain for a partner
	for at := 0; at < len(line); {
		r, size := utf8.DecodeRuneInString(line[at:])
		before, after := line[:at], line[at+size:]
		at += size
		family := quoteFamily(r)
		switch {
		case family != "" && !endsInWord(before) && !strings.ContainsRune(unclosed, r):
			end, endSize := closingQuote(after, r, family)
			if end < 0 {
				unclosed += string(r)
				b.WriteRune(r)
				continue
			}
			b.WriteByte(family[0])
			b.WriteString(after[:end])
			b.WriteByte(family[0])
			at += end + endSize
		case r < utf8.RuneSelf:
			b.WriteByte(byte(r))
		case unicode.IsSpace(r) && !unicode.IsControl(r):
			b.WriteByte(' ')
		case r == minusSign, strings.ContainsRune(dashes, r) && isSign(before, after):
			b.WriteByte('-')
		case !strings.ContainsRune(zeroWidth, r):
			b.WriteRune(r)
		}
	}
}

// quoteFamily returns the quotes of r's kind, the plain one first, or "" if r is no quote.
func quoteFamily(r rune) string {
	switch {
	case strings.ContainsRune(doubleQuotes, r):
		return doubleQuotes
	case strings.ContainsRune(singleQuotes, r):
		return singleQuotes
	}
	return ""
}

// closingQuote finds the end of a string. Only a plain quote closes a plain one: typographic ones inside are content.
func closingQuote(s string, opening rune, family string) (at, size int) {
	if opening < utf8.RuneSelf {
		family = family[:1]
	}
	for ; at < len(s); at += size {
		var r rune
		r, size = utf8.DecodeRuneInString(s[at:])
		rest := s[at+size:]
		switch {
		case r == '\\' && family[0] == '"' && (strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, `\`)):
			size++ // an escape, as in JSON
		case !strings.ContainsRune(family, r):
		case r == rune(family[0]) && strings.HasPrefix(rest, family[:1]):
			size++ // a doubled quote, as in CSV
		case family[0] == '\'' && startsWithWord(rest): // an apostrophe
		default:
			return at, size
		}
	}
	return -1, 0
}

// isSign reports whether a dash between before and after is the sign of a number or of its exponent.
func isSign(before, after string) bool {
	if digits := strings.TrimPrefix(after, "."); digits == "" || !isDigit(digits[0]) {
		return false
	}
	if n := len(before); n >= 2 && (before[n-1] == 'e' || before[n-1] == 'E') && isDigit(before[n-2]) {
		return true
	}
	return !endsInWord(before)
}

func endsInWord(s string) bool {
	r, _ := utf8.DecodeLastRuneInString(s)
	return isWordCharacter(r)
}

func startsWithWord(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return isWordCharacter(r)
}

func isWordCharacter(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}
