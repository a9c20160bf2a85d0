package console

import (
	"cmp"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
)

// solvePage is the output of --html.
func (c *Call) solvePage(f flags.Solve) job.File {
	return job.File{Path: f.Output.HTML, Write: func(w io.Writer, problem *referencemodel.Case, result *referencemodel.Result) error {
		return report.Solve(problem, result, c.Describe(SearchFacts(f.Search)...)).Write(w)
	}}
}

// SearchFacts are the search flags as a page shows them.
func SearchFacts(f flags.Search) []report.Fact {
	return []report.Fact{
		{Name: "Gap asked for", Value: cmp.Or(f.Gap, "the default")},
		{Name: "Time limit", Value: cmp.Or(f.TimeLimit, "none")},
	}
}

// Describe returns what it takes to repeat this call: its command line, its variables and the versions.
func (c *Call) Describe(settings ...report.Fact) report.Run {
	for _, variable := range slices.Sorted(slices.Values(os.Environ())) {
		if name, value, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "ECA_") && value != "" && name != RunVariable {
			settings = append(settings, report.Fact{Name: name, Value: value})
		}
	}
	settings = append(settings, report.Fact{Name: "eca", Value: build.Version() + " on " + runtime.GOOS + "/" + runtime.GOARCH})
	if solver, _, err := highs.Version(); err == nil {
		settings = append(settings, report.Fact{Name: "HiGHS", Value: solver})
	}
	words := []string{c.Program}
	for _, arg := range c.Args {
		words = append(words, quoteWord(arg, runtime.GOOS))
	}
	return report.Run{Command: strings.Join(words, " "), Settings: settings}
}

// QuoteWord quotes a word of a command, if this system's shell needs that.
func QuoteWord(word string) string { return quoteWord(word, runtime.GOOS) }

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

// Versions returns those of eca and HiGHS. A HiGHS that does not load has none; a solve that needs it says why.
func Versions() build.Versions {
	solver, _, _ := highs.Version()
	return build.Versions{Eca: build.Version(), HiGHS: solver}
}
