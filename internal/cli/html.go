package cli

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
)

// solvePage is the output of --html.
func (c *call) solvePage(flags solveFlags) resultFile {
	return resultFile{path: flags.Output.HTML, isPage: true, write: func(w io.Writer, problem *referencemodel.Case, result *referencemodel.Result) error {
		return report.Solve(problem, result, c.describe(flags.Search.facts()...)).Write(w)
	}}
}

// pageFlag is --html for the commands that do not run a [job].
type pageFlag struct {
	HTML string `env:"ECA_HTML" placeholder:"FILE" help:"Write the result as one web page with charts."`
}

// prepare removes the page of an earlier run, and finds a missing folder before the work. The page may lie in the
// command's own output folder, which is made later.
func (f pageFlag) prepare(outputFolder string, inputs ...string) error {
	if f.HTML == "" {
		return nil
	}
	page := outputs{files: []resultFile{{path: f.HTML, isPage: true}}}
	inOutputFolder := outputFolder != "" && f.HTML != standardOutput && absolute(outputFolder) == absolute(filepath.Dir(f.HTML))
	if err := page.clear(inputs); err != nil || inOutputFolder {
		return err
	}
	return page.prepare()
}

// write builds the page only if it is wanted.
func (f pageFlag) write(build func() *report.Page) error {
	if f.HTML == "" {
		return nil
	}
	return textfile.WriteFile(f.HTML, build().Write)
}

func (f searchFlags) facts() []report.Fact {
	return []report.Fact{
		{Name: "Gap asked for", Value: cmp.Or(f.Gap, "the default")},
		{Name: "Time limit", Value: cmp.Or(f.TimeLimit, "none")},
	}
}

// describe returns what it takes to repeat this call: its command line, its variables and the versions.
func (c *call) describe(settings ...report.Fact) report.Run {
	for _, variable := range slices.Sorted(slices.Values(os.Environ())) {
		if name, value, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "ECA_") && value != "" {
			settings = append(settings, report.Fact{Name: name, Value: value})
		}
	}
	settings = append(settings, report.Fact{Name: "eca", Value: version() + " on " + runtime.GOOS + "/" + runtime.GOARCH})
	if solver, _, err := highs.Version(); err == nil {
		settings = append(settings, report.Fact{Name: "HiGHS", Value: solver})
	}
	words := []string{c.program}
	for _, arg := range c.args {
		words = append(words, quoteWord(arg, runtime.GOOS))
	}
	return report.Run{Command: strings.Join(words, " "), Settings: settings}
}

// quoteWord keeps a word whole, and inert, when it is pasted into a POSIX shell or, on Windows, into PowerShell.
func quoteWord(word, goos string) string {
	plain, quote := "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=%./:", `'\''`
	if goos == "windows" {
		plain, quote = plain+`\`, "''"
	}
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", quote) + "'"
}
