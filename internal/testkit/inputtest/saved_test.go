package inputtest

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A habit is something that people or their programs do to a file.
type habit struct {
	name  string
	apply func(text string) string
	// mayRefuse allows an error that names the file and a line, where the result would be a guess.
	mayRefuse bool
}

func habits() []habit {
	replace := func(pattern, with string) func(string) string {
		return func(text string) string { return regexp.MustCompile(pattern).ReplaceAllString(text, with) }
	}
	return []habit{
		{name: "byte-order mark", apply: encoded(unicode.UTF8BOM)},
		{name: "UTF-16", apply: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
		{name: "UTF-16 without a mark", apply: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM))},
		{name: "Windows-1252", apply: encoded(charmap.Windows1252)},
		{name: "gzip", apply: zipped},
		{name: "CRLF", apply: replace(`\n`, "\r\n")},
		{name: "CR", apply: replace(`\n`, "\r")},
		{name: "no last line end", apply: replace(`\n$`, "")},
		{name: "blanks at line ends", apply: replace(`\n`, "  \n")},
		{name: "empty lines and Ctrl-Z at the end", apply: replace(`$`, "\n \n\n\x1a")},
		{name: "non-breaking spaces", apply: outsideQuotes(replace(` `, "\u00a0"))},
		{name: "minus signs", apply: outsideQuotes(replace(`([\s,\[])-(\d)`, "$1−$2"))},
		{name: "dashes for minus", apply: outsideQuotes(replace(`([\s,\[])-(\d)`, "$1–$2"))},
		{name: "typographic double quotes", apply: replace(`"([^"\n]*)"`, "“$1”")},
		{name: "typographic single quotes", apply: replace(`\B'([^'\n]*)'`, "‘$1’")},
		{name: "junk at the end", apply: replace(`$`, "\nExported by a program on Monday\n"), mayRefuse: true},
	}
}

func spreadsheetHabits() []habit {
	european := func(text string) string {
		return regexp.MustCompile(`(\d)\.(\d)`).ReplaceAllString(strings.ReplaceAll(text, ",", ";"), "$1,$2")
	}
	padded := func(first, text string) string {
		line, _, _ := strings.Cut(text, "\n")
		return first + strings.Repeat(",", strings.Count(line, ",")) + "\n"
	}
	return []habit{
		{name: "semicolons and decimal commas", apply: european},
		{name: "Excel's separator line", apply: func(text string) string { return "sep=;\n" + european(text) }},
		{name: "tabs", apply: func(text string) string { return strings.ReplaceAll(text, ",", "\t") }},
		{name: "every cell quoted", apply: func(text string) string {
			return regexp.MustCompile(`"([^"\n]*)"|([^,\n]+)`).ReplaceAllString(text, `"$1$2"`)
		}},
		{name: "title row", apply: func(text string) string { return padded("Data for July", text) + text }},
		{name: "title and empty row", apply: func(text string) string { return "Data for July\n\n" + text }},
		{name: "empty rows", apply: func(text string) string { return strings.Replace(text, "\n", "\n\n", 3) + padded("", text) }},
	}
}

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		saved, err := e.NewEncoder().String(text)
		if err != nil {
			panic(err)
		}
		return saved
	}
}

func zipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	fmt.Fprint(w, text)
	w.Close()
	return b.String()
}

// outsideQuotes spares quoted strings, whose content is the user's own.
func outsideQuotes(change func(string) string) func(string) string {
	return func(text string) string {
		return regexp.MustCompile(`"[^"\n]*"|'[^'\n]*'|[^"']+`).ReplaceAllStringFunc(text, func(part string) string {
			if strings.ContainsAny(part[:1], `"'`) {
				return part
			}
			return change(part)
		})
	}
}

// addAccents renames the reader's word in all its files, so that encodings differ.
func (r reader) addAccents(t *testing.T, dir string) {
	name, found := r.word+"_é", false
	if r.quotes {
		name = `"` + name + `"`
	}
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			text := load(t, path)
			renamed := regexp.MustCompile(`\b`+r.word+`\b`).ReplaceAllString(text, name)
			found = found || renamed != text
			store(t, path, renamed)
		}
		return err
	})
	if err != nil || !found {
		t.Fatalf("cannot rename %s: %v", r.word, err)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, r := range readers() {
		t.Run(r.name, func(t *testing.T) {
			dir := r.layOut(t)
			if r.word != "" {
				r.addAccents(t, dir)
			}
			want, err := r.read(dir)
			if err != nil {
				t.Fatal(err)
			}
			for _, name := range r.files {
				path := filepath.Join(dir, name)
				clean, all := load(t, path), habits()
				if filepath.Ext(name) == ".csv" || slices.Contains([]string{"costs.txt", "ramps.txt", "factors.txt"}, name) {
					all = append(all, spreadsheetHabits()...)
				}
				for _, h := range all {
					saved := h.apply(clean)
					if saved == clean {
						continue
					}
					store(t, path, saved)
					got, err := r.read(dir)
					switch {
					case err != nil && h.mayRefuse && regexp.MustCompile(regexp.QuoteMeta(filepath.Base(name))+`:\d+`).MatchString(err.Error()):
					case err != nil:
						t.Errorf("%s, %s: %v", name, h.name, err)
					case !cmp.Equal(want, got, onlyContent()):
						t.Errorf("%s, %s: misread (-clean +saved):\n%s", name, h.name, cmp.Diff(want, got, onlyContent()))
					}
				}
				store(t, path, clean)
			}
		})
	}
}

func TestComparisonSeesAChangedValue(t *testing.T) {
	r := readers()[0]
	dir := r.layOut(t)
	want, _ := r.read(dir)
	path := filepath.Join(dir, r.files[0])
	store(t, path, strings.Replace(load(t, path), "1.4", "1.5", 1))
	if got, err := r.read(dir); err != nil || cmp.Equal(want, got, onlyContent()) {
		t.Errorf("another line limit went unseen (%v)", err)
	}
}
