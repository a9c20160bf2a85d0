// Package report writes a result as one HTML page that needs no other file and no network.
//
// Figures are drawn here, as SVG, so the page reads without scripts; its script only adds values on hover and saving.
// Every figure and table bounds what it shows, which keeps a page under 5 MB whatever the size of the case.
package report

import (
	"crypto/sha256"
	_ "embed" // the page's template, style and script
	"encoding/base64"
	"fmt"
	"html/template"
	"io"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/referencemodel"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// A Page is a report that is ready to be written.
type Page struct {
	kind, title string
	facts       []Fact // the headline
	findings    []string
	warnings    []string
	sections    []section
	run         Run
	sources     []referencemodel.Source
}

// A Run is what it takes to repeat a run, besides its input files.
type Run struct {
	Command  string
	Settings []Fact // versions included
}

// A Fact is a value with its name.
type Fact struct{ Name, Value string }

type section struct {
	Title   string
	Figures []chart.Drawing
	Tables  []table
}

// add appends a section, unless it has nothing to show.
func (p *Page) add(title string, figures []chart.Figure, tables ...table) {
	s := section{Title: title}
	for _, f := range figures {
		s.Figures = append(s.Figures, f.Draw())
	}
	for _, t := range tables {
		if len(t.Rows) > 0 {
			s.Tables = append(s.Tables, t)
		}
	}
	if len(s.Figures)+len(s.Tables) > 0 {
		p.sections = append(p.sections, s)
	}
}

// Write writes the page. The same page gives the same bytes.
func (p *Page) Write(w io.Writer) error {
	layout, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	inputs := table{Title: "Input files", Columns: []column{{Name: "File"}, {Name: "SHA-256"}}}
	for _, source := range p.sources {
		inputs.add(source.Path, source.SHA256)
	}
	scriptHash := sha256.Sum256([]byte(pageScript))
	return layout.Execute(w, struct {
		Kind, Title        string
		Facts              []Fact
		Findings, Warnings []string
		Sections           []section
		Run                Run
		Inputs             table
		Style              template.CSS
		Script             template.JS
		ScriptHash         string
	}{
		p.kind, p.title, p.facts, shortList(p.findings), shortList(p.warnings), p.sections, p.run, inputs,
		template.CSS(pageStyle), template.JS(pageScript), base64.StdEncoding.EncodeToString(scriptHash[:]),
	})
}

// shortList bounds a list of messages.
func shortList(messages []string) []string {
	const maxMessages, maxLength = 100, 1000
	var list []string
	for _, message := range messages[:min(len(messages), maxMessages)] {
		list = append(list, chart.Clip(message, maxLength))
	}
	if left := len(messages) - len(list); left > 0 {
		list = append(list, fmt.Sprintf("And %s more.", chart.Count(left)))
	}
	return list
}
