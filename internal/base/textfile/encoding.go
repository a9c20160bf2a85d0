package textfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	byteOrderMark = "\uFEFF"
	endPadding    = "\x00\x1a" // NUL and Ctrl-Z
)

// decode sets Text and Warnings from uncompressed bytes.
func (f *File) decode(raw []byte) error {
	if kind := binaryKind(raw); kind != "" {
		return Errorf(Pos{File: f.Name}, "this is not a text file but %s", kind)
	}
	text := string(raw)
	if width, order := wideEncoding(raw); width > 0 {
		var whole bool
		if text, whole = decodeWide(raw, width, order); !whole {
			return Errorf(endOf(f.Name, text), "the UTF-%d text is damaged or cut short here", 8*width)
		}
	}
	text = plainLineEnds(strings.TrimLeft(text, byteOrderMark))
	if end := strings.TrimRight(text, endPadding+" \t\n"); strings.ContainsAny(text[len(end):], endPadding) {
		text = text[:len(end)+strings.IndexAny(text[len(end):], endPadding)]
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return Errorf(endOf(f.Name, text[:at]), "found a NUL byte: the file is damaged, or is not text")
	}
	if !utf8.ValidString(text) {
		text = f.guessCodePage(text)
	}
	f.Text = plainTypography(text)
	return nil
}

// endOf returns the place just after text.
func endOf(name, text string) Pos {
	text = plainLineEnds(strings.TrimLeft(text, byteOrderMark))
	lastLine := text[strings.LastIndexByte(text, '\n')+1:]
	return Pos{name, 1 + strings.Count(text, "\n"), 1 + utf8.RuneCountInString(lastLine)}
}

// binaryKind names the files that people mistake for text, with the remedy.
func binaryKind(raw []byte) string {
	for _, kind := range [...]struct{ signature, name string }{
		{"PK\x03\x04", "a zip archive or an Office document; unpack it, or save it as plain text or CSV"},
		{"\xd0\xcf\x11\xe0", "an Office document; save it as plain text or CSV"},
		{`{\rtf`, "a rich-text document; save it as plain text"},
		{"%PDF-", "a PDF document"},
		{"\x1f\x8b", "a gzip archive inside another; unpack it once"},
		{"\xfd7zXZ\x00", "an xz archive; unpack it first"},
		{"\x28\xb5\x2f\xfd", "a zstd archive; unpack it first"},
		{"MATLAB 5.0 MAT-file", "a MATLAB .mat file; save the case as a .m file"},
	} {
		if bytes.HasPrefix(raw, []byte(kind.signature)) {
			return kind.name
		}
	}
	return ""
}

// wideEncoding returns the bytes per code unit of UTF-16 or UTF-32 text, and 0 for any other.
func wideEncoding(raw []byte) (int, binary.ByteOrder) {
	switch {
	case bytes.HasPrefix(raw, []byte("\xff\xfe\x00\x00")):
		return 4, binary.LittleEndian
	case bytes.HasPrefix(raw, []byte("\x00\x00\xfe\xff")):
		return 4, binary.BigEndian
	case bytes.HasPrefix(raw, []byte("\xff\xfe")):
		return 2, binary.LittleEndian
	case bytes.HasPrefix(raw, []byte("\xfe\xff")):
		return 2, binary.BigEndian
	}
	// With no mark, UTF-16 shows by its Latin characters, which have a zero in every other byte.
	const sampleBytes = 4096
	var little, big, pairs int
	for i := 0; i+1 < min(len(raw), sampleBytes); i += 2 {
		switch {
		case raw[i] == 0 && raw[i+1] == 0:
			continue
		case raw[i+1] == 0:
			little++
		case raw[i] == 0:
			big++
		}
		pairs++
	}
	switch {
	case 2*little > pairs:
		return 2, binary.LittleEndian
	case 2*big > pairs:
		return 2, binary.BigEndian
	}
	return 0, nil
}

// decodeWide returns the text up to the first damage, and whether that is all of it.
func decodeWide(raw []byte, width int, order binary.ByteOrder) (string, bool) {
	var b strings.Builder
	b.Grow(len(raw) / width)
	for ; len(raw) >= width; raw = raw[width:] {
		r := rune(order.Uint16(raw))
		if width == 4 {
			r = rune(order.Uint32(raw))
		} else if utf16.IsSurrogate(r) && len(raw) >= 4 {
			raw = raw[2:]
			if r = utf16.DecodeRune(r, rune(order.Uint16(raw))); r == utf8.RuneError {
				return b.String(), false
			}
		}
		if !utf8.ValidRune(r) {
			return b.String(), false
		}
		b.WriteRune(r)
	}
	return b.String(), len(bytes.Trim(raw, endPadding)) == 0
}

// plainLineEnds also takes CR CR LF as one line end: Windows makes it of a CRLF written in text mode.
func plainLineEnds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	for _, end := range [...]string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	return text
}

// guessCodePage reads text that is not UTF-8 as Windows-1252. If most of it is UTF-8, as when a line was pasted in
// with another editor, only the stray bytes are.
func (f *File) guessCodePage(text string) string {
	var stray, sound, first int
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			if stray++; stray == 1 {
				first = i
			}
		}
		i += size
	}
	var b strings.Builder
	b.Grow(len(text) + 2*stray)
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if size == 1 || sound < stray {
			r, size = windows1252(text[i]), 1
		}
		b.WriteRune(r)
		i += size
	}
	f.Warnings = append(f.Warnings, Diagnostic{endOf(f.Name, text[:first]),
		"the file is not UTF-8, so it was read as Windows-1252, which gives " + Quote(string(windows1252(text[first]))) +
			" here; if that is wrong, save the file as UTF-8"})
	return b.String()
}

// windows1252 keeps the five unassigned bytes apart, as Windows does, so that different names stay different.
func windows1252(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	return rune(b)
}
