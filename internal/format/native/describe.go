package native

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
)

// WriteSchema writes the JSON Schema of the JSON spelling. It cannot say that names must exist and series be equally
// long, and it requires no field, as a scenario may supply it.
func WriteSchema(out io.Writer) error {
	return jsonfile.WriteObject(out, func(w *jsonfile.Stream) {
		w.Key("$schema").Text("https://json-schema.org/draft/2020-12/schema")
		w.Key("title").Text(fmt.Sprintf("A native case of eca, version %d", version))
		w.Key("$ref").Text("#/$defs/tables")
		w.Key("properties").Object(func() {
			w.Key("$schema").WriteString(`{"type": "string"}`)
			layer := `{"$ref": "#/$defs/tables", "unevaluatedProperties": false}`
			w.Key(actualKey).WriteString(layer)
			w.Key(scenariosKey).WriteString(`{"type": "object", "additionalProperties": ` + layer + "}")
		})
		w.Key("unevaluatedProperties").WriteString("false")
		w.Key("$defs").Object(func() {
			w.Key("tables").Object(func() {
				w.Key("type").Text("object")
				w.Key("properties").Object(func() {
					fieldSchemas(w, settingsTable())
					for _, t := range tables() {
						w.Key(t.key).Object(func() { tableSchema(w, t) })
					}
				})
			})
		})
	})
}

func tableSchema(w *jsonfile.Stream, t *table) {
	w.Key("description").Text(t.help)
	w.Key("type").Text("object")
	w.Key("additionalProperties").Object(func() {
		w.Key("type").Text("object")
		w.Key("additionalProperties").WriteString("false")
		w.Key("properties").Object(func() { fieldSchemas(w, t) })
	})
}

func fieldSchemas(w *jsonfile.Stream, t *table) {
	for _, f := range t.fields {
		w.Key(f.key).Inline(func() {
			w.Object(func() {
				w.Key("description").Text(strings.TrimSpace(f.help + " " + f.unit))
				if w.Key("x-form").Text(cmp.Or(string(f.form), "single")); f.standard != nil {
					writeValue(w.Key("default"), f, f.standard)
				}
				w.Key("x-kind").Text(string(f.kind))
				entry := f.entrySchema()
				if f.form == single {
					w.Next()
					w.WriteString(entry)
					return
				}
				fmt.Fprintf(w.Key("anyOf"), `[{%s}, {"type": "array", "items": {%[1]s}}]`, entry)
			})
		})
	}
}

func (f *field) entrySchema() string {
	const number = `"type": ["number", "null"]`
	switch f.kind {
	case aText:
		if len(f.choices) > 0 {
			return `"enum": ["` + strings.Join(f.choices, `", "`) + `", null]`
		}
		return `"type": ["string", "number", "null"]`
	case aFlag:
		return `"enum": [true, false, 1, 0, null]`
	case anOrder:
		return `"enum": ["on", "off", "free", true, false, 1, 0, null]`
	case aCount:
		return `"type": ["integer", "null"], "minimum": 1`
	case anAmount, aLimit:
		return number + `, "minimum": 0`
	case aPositive:
		return number + `, "exclusiveMinimum": 0`
	case aShare:
		return number + `, "minimum": 0, "maximum": 1`
	}
	return number
}

// WriteFields writes the manual's page of fields.
func WriteFields(w io.Writer) {
	fmt.Fprint(w, `# Fields of a native case

[The native case](native.md) says how these are written. A field marked ~ takes a number or a series, and one marked
… takes a list. `+"`eca schema`"+` prints the same as a [JSON Schema](case.schema.json).

## Settings

These are the rows of `+"`case.csv`"+`, and the keys at the top of the JSON file.
`)
	fieldRows(w, settingsTable())
	for _, t := range tables() {
		fmt.Fprintf(w, "\n## %s\n\n%s", t.key, t.help)
		if t.owner != "" {
			fmt.Fprint(w, " In CSV, its rows need no name.")
		}
		fmt.Fprintln(w)
		fieldRows(w, t)
	}
}

func fieldRows(w io.Writer, t *table) {
	fmt.Fprint(w, "\n| Field | Unit or values | Default | Meaning |\n|---|---|---|---|\n")
	for _, f := range t.fields {
		if f.help == "" {
			continue
		}
		fallback := f.fallback
		if f.needed {
			fallback = "needed"
		} else if strings.HasSuffix(fallback, "inf") {
			fallback = "no limit"
		}
		values := map[kind]string{aFlag: "true, false", anOrder: "on, off, free", aShare: "0 to 1"}[f.kind]
		fmt.Fprintf(w, "| `%s`%s | %s | %s | %s |\n", f.key, map[form]string{byPeriod: " ~", several: " …"}[f.form],
			strings.ReplaceAll(cmp.Or(f.unit, strings.Join(f.choices, ", "), values), "$", `\$`), fallback, f.help)
	}
}
