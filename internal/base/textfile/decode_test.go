package textfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var raw []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = order.AppendUint16(raw, unit)
	}
	return string(raw)
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

// decoded gives the error, or else the text and the warnings.
func decoded(raw string) string {
	f, err := Decode("f", []byte(raw))
	if err != nil {
		return err.Error()
	}
	text := f.Text
	for _, warning := range f.Warnings {
		text += "|" + warning.Error()
	}
	return text
}

const clean = "Zürich 1\n𝄞 2\n"

var savedForms = map[string]string{
	"plain":              clean,
	"byte-order mark":    "\uFEFF" + clean,
	"CRLF":               "Zürich 1\r\n𝄞 2\r\n",
	"CR":                 "Zürich 1\r𝄞 2\r",
	"CRLF written twice": "Zürich 1\r\r\n𝄞 2\r\r\n",
	"Ctrl-Z":             clean + "\x1a\r\n",
	"NULs":               clean + strings.Repeat("\x00", 99),
	"UTF-16LE":           inUTF16("\uFEFF"+clean, binary.LittleEndian),
	"UTF-16BE":           inUTF16("\uFEFF"+clean, binary.BigEndian),
	"UTF-16LE, no mark":  inUTF16(clean, binary.LittleEndian) + "\x1a",
	"UTF-16BE, no mark":  inUTF16(clean, binary.BigEndian),
	"gzip":               gzipped(inUTF16(clean, binary.LittleEndian)),
}

func TestSavedFormsGiveTheCleanText(t *testing.T) {
	for name, raw := range savedForms {
		if got := decoded(raw); got != clean {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestDecode(t *testing.T) {
	const guess = "the file is not UTF-8, so it was read as Windows-1252, which gives %q here; if that is wrong, save the file as UTF-8"
	packed := gzipped(clean)
	for _, c := range []struct{ raw, want string }{
		{"", ""},
		{"\xff\xfe\x00\x00a\x00\x00\x00", "a"},
		{"a\nZ\xfcrich\xa0\x93b\x94 \x965", "a\nZürich \"b\" -5|f:2:2: " + fmt.Sprintf(guess, "ü")},
		{"éé \xe8", "éé è|f:1:4: " + fmt.Sprintf(guess, "è")},
		{"ab\ncd\x00ef", "f:2:3: found a NUL byte: the file is damaged, or is not text"},
		{"\xff\xfea\x00b", "f:1:2: the UTF-16 text is damaged or cut short here"},
		{"\xff\xfea\x00\x00\xd8b\x00", "f:1:2: the UTF-16 text is damaged or cut short here"},
		{packed[:len(packed)-3], "f: the gzip data is cut short; copy or download the file again"},
		{packed[:len(packed)-8] + "12345678", "f: the gzip data is damaged; copy or download the file again"},
		{"PK\x03\x04...", "f: this is not a text file but a zip archive or an Office document; unpack it, or save it as plain text or CSV"},
	} {
		if got := decoded(c.raw); got != c.want {
			t.Errorf("%q:\ngot  %q\nwant %q", c.raw, got, c.want)
		}
	}
}

func TestTypography(t *testing.T) {
	for _, c := range []struct{ raw, want string }{
		{"a\u00a0b\u202f1\u200b2", "a b 12"},
		{"−1 –2 (—.5) 1e–3", "-1 -2 (-.5) 1e-3"},
		{"{“a”: „b“, ‘c’: “d\"}", `{"a": "b", 'c': "d"}`},
		{"‘l’eau’ −1", "'l’eau' -1"},
		{"# it's\n“a” −1", "# it's\n\"a\" -1"},
		{"x = a'; y = −1; z = b';", "x = a'; y = -1; z = b';"},
	} {
		if got := decoded(c.raw); got != c.want {
			t.Errorf("%q:\ngot  %q\nwant %q", c.raw, got, c.want)
		}
	}
	for _, name := range []string{
		"O’Hare, North–South, Unit–1, East – West",
		"{\"the “big” one\": \"a\u00a0−1\"}",
		`{"a \" “b” \\": "‘c’"}`,
		`"a ""“b”"" −1",'it''s “c”'`,
	} {
		if got := decoded(name); got != name {
			t.Errorf("%q was changed to %q", name, got)
		}
	}
}

func TestGzipBombCostsNoMemory(t *testing.T) {
	bomb := []byte(strings.Repeat(gzipped(strings.Repeat("0", 1<<20)), 4096))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Decode("f", bomb)
	runtime.ReadMemStats(&after)
	if want := "f: the file unpacks to more than the limit of 256 MiB"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > MaxFileBytes/16 {
		t.Errorf("allocated %d bytes", used)
	}
}

func TestRead(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("é f", []byte("abc"), 0o666), os.WriteFile("huge", nil, 0o666),
		os.Truncate("huge", MaxFileBytes+1)); err != nil {
		t.Fatal(err)
	}
	const sumOfABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
	if f, err := Read("é f"); err != nil || f.Name != "é f" || f.Text != "abc" || f.SHA256 != sumOfABC {
		t.Errorf("got %+v, %v", f, err)
	}
	for path, want := range map[string]string{
		"none": "cannot read none: no such file",
		".":    ".: this is a folder; name a file",
		"huge": "huge: the file is larger than the limit of 256 MiB",
	} {
		if _, err := Read(path); fmt.Sprint(err) != want || errors.Is(err, fs.ErrNotExist) != (path == "none") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, raw := range savedForms {
		f.Add([]byte(raw))
	}
	f.Add([]byte("a\n" + strings.Repeat("é“€” \xe8", 100) + "\nb"))
	f.Fuzz(func(t *testing.T, raw []byte) {
		file, err := Decode("f", raw)
		if err != nil {
			return
		}
		if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00") {
			t.Fatalf("bad text %q", file.Text)
		}
		want := Pos{"f", 1, 1}
		for offset, r := range file.Text + "." {
			if got := file.Pos(offset); got != want {
				t.Fatalf("offset %d is at %s, want %s", offset, got, want)
			}
			if want.Column++; r == '\n' {
				want.Line, want.Column = want.Line+1, 1
			}
		}
	})
}
