package pyomo

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

// WriteYAML writes results.yml. It is laid out by hand, as scripts read Pyomo's file by its lines as often as by a parser.
func (r Results) WriteYAML(out io.Writer) error {
	w := bufio.NewWriter(out)
	double, single := "# "+strings.Repeat("=", 58), "# "+strings.Repeat("-", 58)
	fmt.Fprintf(w, "%s\n# = %-54s =\n%[1]s\n", double, "Solver Results")
	for _, section := range r.sections {
		fmt.Fprintf(w, "%s\n#   %s Information\n%[1]s\n%[2]s: \n", single, section.key)
		for _, item := range section.list {
			writeYAMLFields(w, item, "- ", "  ")
		}
	}
	return w.Flush()
}

func writeYAMLFields(w *bufio.Writer, fields []field, first, indent string) {
	for _, f := range fields {
		w.WriteString(first + yamlKey(f.key) + ":")
		if f.fields == nil || f.spaced {
			w.WriteString(" " + f.yaml)
		}
		w.WriteByte('\n')
		writeYAMLFields(w, f.fields, indent+"  ", indent+"  ")
		first = indent
	}
}

// yamlKey quotes a key in which a user's name would be read as syntax.
func yamlKey(key string) string {
	if strings.ContainsAny(key, ":#") || strings.ContainsFunc(key, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return quote(key)
	}
	return key
}

func quote(key string) string {
	quoted, _ := json.Marshal(key) // A string cannot fail.
	return string(quoted)
}

// WriteJSON writes results.json: the same tree, with its keys sorted.
func (r Results) WriteJSON(out io.Writer) error {
	w := bufio.NewWriter(out)
	writeJSONFields(w, r.sections, "")
	w.WriteByte('\n')
	return w.Flush()
}

func writeJSONFields(w *bufio.Writer, fields []field, indent string) {
	const step = "    "
	inner := indent + step
	separator := "{\n"
	for _, f := range slices.SortedFunc(slices.Values(fields), func(a, b field) int { return cmp.Compare(a.key, b.key) }) {
		w.WriteString(separator + inner + quote(f.key) + ": " + f.json)
		if f.fields != nil {
			writeJSONFields(w, f.fields, inner)
		}
		before := "[\n"
		for _, item := range f.list {
			w.WriteString(before + inner + step)
			writeJSONFields(w, item, inner+step)
			before = ",\n"
		}
		if f.list != nil {
			w.WriteString("\n" + inner + "]")
		}
		separator = ",\n"
	}
	w.WriteString("\n" + indent + "}")
}
