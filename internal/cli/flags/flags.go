// Package flags holds the groups of flags that eca's commands and the legacy programs share, and reads their values.
package flags

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// Solve flags are those of eca solve. AMES fixes the command lines of the legacy programs, so each flag is also an
// environment variable. They are kept as text until they are used: an empty variable then means an absent one, and a
// legacy program can remove yesterday's output before a bad value stops it.
type Solve struct {
	Read   Read   `embed:""`
	Study  Study  `embed:""`
	Search Search `embed:""`
	Prices Prices `embed:""`
	AC     AC     `embed:""`
	Output Output `embed:""`
}

// Read flags choose the model that is built from the data.
type Read struct {
	Model  string `env:"ECA_MODEL" placeholder:"MODEL" choices:"documented,legacy" help:"documented, or legacy for the optimum of the replaced program, defects included."`
	Fix    string `env:"ECA_FIX" placeholder:"IDS" help:"Legacy defects to mend, separated by commas, or all."`
	Pieces string `env:"ECA_PIECES" placeholder:"N" help:"Cut each quadratic cost into this many equal segments."`
	Costs  string `env:"ECA_COSTS" placeholder:"FORM" choices:"exact" help:"exact solves quadratic costs as they are. That is the default for MATPOWER cases."`
}

// Search flags say how hard to look for the optimum.
type Search struct {
	Gap       string `env:"ECA_GAP" placeholder:"GAP" help:"Relative gap to prove, as 0.001 or 0.1%. The default is 0.1% within a bounded effort, and then a short try for 0."`
	TimeLimit string `env:"ECA_TIME_LIMIT" placeholder:"TIME" help:"Stop with the best schedule after this long: 90s, 5m or plain seconds."`
	Threads   string `env:"ECA_THREADS" placeholder:"N" help:"Most processor cores to use."`
	Network   string `env:"ECA_NETWORK" placeholder:"FORM" choices:"auto,angles,ptdf" help:"How the network is modelled: auto, angles or ptdf."`
}

// Output flags ask for result files.
type Output struct {
	JSON  string `env:"ECA_JSON" placeholder:"FILE" help:"Write the result as JSON; - means standard output."`
	CSV   string `env:"ECA_CSV" placeholder:"DIR" help:"Write the result as CSV tables in this folder."`
	UCJL  string `name:"ucjl-solution" env:"ECA_UCJL_SOLUTION" placeholder:"FILE" help:"Write the schedule in the solution layout of UnitCommitment.jl."`
	Egret string `name:"egret-solution" env:"ECA_EGRET_SOLUTION" placeholder:"FILE" help:"Write the case with its results, as Egret's solved files have them."`
	HTML  string `env:"ECA_HTML" placeholder:"FILE" help:"Write the result as one web page with charts."`
}

// Options returns the reader's options. The fallback is the model for when neither the user nor the file chooses.
func (f Read) Options(fallback referencemodel.Model) (referencemodel.ReadOptions, error) {
	options := referencemodel.ReadOptions{DefaultModel: fallback}
	model, err := ParseChoice("model", f.Model, string(referencemodel.Documented), string(referencemodel.Legacy))
	if err != nil {
		return options, err
	}
	options.Model = referencemodel.Model(model)
	for name := range strings.FieldsFuncSeq(f.Fix, func(r rune) bool { return r == ',' || r == ' ' }) {
		defects, err := referencemodel.ParseFixes(name)
		if err != nil {
			return options, job.Refusef("%s: %w", Name("fix"), err)
		}
		options.Fix = append(options.Fix, defects...)
	}
	if options.Pieces, err = parseCount("pieces", f.Pieces); err != nil || options.Pieces > textfile.MaxCostSegments {
		return options, badValue("pieces", f.Pieces, "a whole number from 1 to "+strconv.Itoa(textfile.MaxCostSegments))
	}
	costs, err := ParseChoice("costs", f.Costs, "exact")
	options.ExactCosts = costs != ""
	return options, err
}

// Options returns the solver's options.
func (f Search) Options() (options scuc.Options, err error) {
	if options.Gap, err = parseGap(f.Gap); err != nil {
		return options, err
	}
	if options.TimeLimit, err = parseTimeLimit(f.TimeLimit); err != nil {
		return options, err
	}
	if options.Threads, err = parseCount("threads", f.Threads); err != nil {
		return options, err
	}
	network, err := ParseChoice("network", f.Network, "auto", "angles", "ptdf")
	options.Network = scuc.Network(network)
	return options, err
}

// Check refuses standard output for what cannot share it with the summary.
func (f Output) Check() error {
	switch {
	case f.CSV == job.StandardOutput:
		return badValue("csv", f.CSV, "the name of a folder")
	case f.HTML == job.StandardOutput:
		return badValue("html", f.HTML, "the name of a file")
	}
	return nil
}

// Name names a flag in a message. Its value may have come from either of the two.
func Name(flag string) string { return "--" + flag + " (" + variableName(flag) + ")" }

// VariablePrefix starts the name of each environment variable.
const VariablePrefix = "ECA_"

func variableName(flag string) string {
	return VariablePrefix + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

func badValue(flag, value, expected string) error {
	return job.Refusef("%s: expected %s, found %s", Name(flag), expected, textfile.Quote(value))
}

// ParseChoice returns one of the choices, or "" for an absent flag.
func ParseChoice(flag, value string, choices ...string) (string, error) {
	choice := strings.ToLower(strings.TrimSpace(value))
	if choice != "" && !slices.Contains(choices, choice) {
		last := len(choices) - 1
		return "", badValue(flag, value, strings.TrimPrefix(strings.Join(choices[:last], ", ")+" or "+choices[last], " or "))
	}
	return choice, nil
}

// parseCount returns a positive whole number, or 0 for an absent flag.
func parseCount(flag, value string) (int, error) {
	if strings.TrimSpace(value) == "" {
		return 0, nil
	}
	n, err := strconv.Atoi(strings.TrimSpace(value))
	if err != nil || n < 1 {
		return 0, badValue(flag, value, "a whole number above 0")
	}
	return n, nil
}

// parseGap returns nil for an absent flag.
func parseGap(value string) (*float64, error) {
	if strings.TrimSpace(value) == "" {
		return nil, nil
	}
	digits, percent := strings.CutSuffix(strings.TrimSpace(value), "%")
	gap, err := textfile.ParseNumberComma(strings.TrimSpace(digits))
	if percent {
		gap /= 100
	}
	if err != nil || gap < 0 || gap > 1 {
		return nil, badValue("gap", value, "a fraction from 0 to 1, such as 0.001, or a percentage, such as 0.1%")
	}
	return &gap, nil
}

// parseTimeLimit returns 0 for an absent flag.
func parseTimeLimit(value string) (time.Duration, error) {
	text := strings.TrimSpace(value)
	if text == "" {
		return 0, nil
	}
	limit, err := time.ParseDuration(text)
	if seconds, notPlain := textfile.ParseNumber(text); notPlain == nil {
		const century = 100 * 365 * 24 * time.Hour // as good as no limit, and within the range of a Duration
		limit, err = time.Duration(math.Ceil(min(seconds, century.Seconds())*float64(time.Second))), nil
	}
	if err != nil || limit <= 0 {
		return 0, badValue("time-limit", value, "a time above 0, such as 90s, 5m or 30")
	}
	return limit, nil
}

// Check reports a bad value before there is a case to solve.
func (f Solve) Check() error {
	_, read := f.Read.Options("")
	_, study := f.Study.outages()
	_, search := f.Search.Options()
	_, ac := f.AC.MostRounds()
	return cmp.Or(read, study, search, f.Prices.Apply(&scuc.Options{}), ac)
}
