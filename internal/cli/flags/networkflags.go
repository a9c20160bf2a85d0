package flags

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/eca-solver/eca/internal/analysis/acloop"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// Study flags add to what the files of a case say.
type Study struct {
	Profile       string `env:"ECA_PROFILE" placeholder:"FILE" help:"Hourly load in CSV, which makes a MATPOWER case a unit commitment."`
	ProfileStep   string `env:"ECA_PROFILE_STEP" placeholder:"TIME" help:"The time between the profile's rows, such as 15m or 3h, and so the length of a period. The default is 1h."`
	Contingencies string `env:"ECA_CONTINGENCIES" placeholder:"WHICH" choices:"all,none" help:"all to be secure against the loss of any one line, or none to ignore the file's list."`
	DCModel       string `name:"dc-model" env:"ECA_DC_MODEL" placeholder:"MODEL" choices:"matpower,powermodels" help:"Whose DC flows to use for a MATPOWER case: matpower, or powermodels as in PGLib-OPF's published costs."`
	Toggle        string `env:"ECA_TOGGLE" placeholder:"TABLES" help:"Turn on a MATPOWER case's dcline, if, softlims or reserves, separated by commas, or all that it has."`
	Start         string `env:"ECA_START" placeholder:"DATE" help:"The day on which the window of a long native case or an RTS-GMLC folder begins, as 2020-07-10."`
	Days          string `env:"ECA_DAYS" placeholder:"N" help:"The length of that window in days. The default is 1."`
	Hours         string `env:"ECA_HOURS" placeholder:"N" help:"Its length in hours, in place of --days."`
}

func (f Study) outages() (string, error) {
	return ParseChoice("contingencies", f.Contingencies, "all", "none")
}

func (f Study) toggles() (toggles []matpower.Extension, err error) {
	for word := range strings.FieldsFuncSeq(strings.ToLower(f.Toggle), func(r rune) bool { return r == ',' || r == ' ' }) {
		toggle := matpower.Extension(strings.Replace(word, "iflims", "if", 1)) // as MATPOWER's function is called
		if toggle != matpower.AllStated && !slices.Contains(matpower.Extensions(), toggle) {
			return nil, badValue("toggle", word, "dcline, if, softlims, reserves or all")
		}
		toggles = append(toggles, toggle)
	}
	return toggles, nil
}

// step returns 0 for an absent flag.
func (f Study) step() (time.Duration, error) {
	const longest = 31 * 24 * time.Hour
	if strings.TrimSpace(f.ProfileStep) == "" {
		return 0, nil
	}
	step, err := time.ParseDuration(strings.TrimSuffix(strings.ReplaceAll(f.ProfileStep, " ", ""), "in"))
	switch {
	case err != nil || step < time.Minute || step > longest:
		return 0, badValue("profile-step", f.ProfileStep, "a time from 1m to 744h, such as 15m, 3h or 24h")
	case f.Profile == "":
		return 0, job.Refusef("%s needs --profile", Name("profile-step"))
	}
	return step, nil
}

func (f Study) window() (w open.Window, err error) {
	days, badDays := parseCount("days", f.Days)
	hours, badHours := parseCount("hours", f.Hours)
	w.Start, err = ParseDate(f.Start)
	switch w.Hours = 24*days + hours; {
	case days > 0 && hours > 0:
		return w, job.Refusef("%s and %s are both given; keep one", Name("days"), Name("hours"))
	case days > textfile.MaxDays || hours > 24*textfile.MaxDays:
		return w, job.Refusef("a window may last at most %d days", textfile.MaxDays)
	}
	return w, cmp.Or(err, badDays, badHours)
}

// ParseDate reads the value of --start, and returns the zero time for an absent flag.
func ParseDate(value string) (time.Time, error) {
	if strings.TrimSpace(value) == "" {
		return time.Time{}, nil
	}
	date, err := time.Parse("2006-1-2", strings.TrimSpace(value))
	if err != nil || date.IsZero() {
		return time.Time{}, job.Refusef("--start: expected a date of the calendar as year, month and day, such as 2020-07-10, found %s", textfile.Quote(value))
	}
	return date, nil
}

// Read reads a case with the given reader, and adds what the flags ask for.
func (f Study) Read(read func(open.Request) (*referencemodel.Case, error), request open.Request) (*referencemodel.Case, error) {
	outages, err := f.outages()
	if err != nil {
		return nil, err
	}
	model, err := ParseChoice("dc-model", f.DCModel, "matpower", "powermodels")
	if err != nil {
		return nil, err
	}
	if request.ProfileStep, err = f.step(); err != nil {
		return nil, err
	}
	if request.Toggles, err = f.toggles(); err != nil {
		return nil, err
	}
	if request.Window, err = f.window(); err != nil {
		return nil, err
	}
	request.Profile, request.PowerModels = f.Profile, model == "powermodels"
	problem, err := read(request)
	switch {
	case err != nil:
		return nil, err
	case f.Profile != "" && problem.System().AC == nil: // a legacy program's reader has ignored it
		return nil, job.Refusef("%s is for MATPOWER cases; this one has its own load", Name("profile"))
	case outages == "all":
		open.AddAllOutages(problem)
	case outages == "none":
		for _, scenario := range problem.Scenarios {
			scenario.System.Outages = nil
		}
	}
	return problem, nil
}

// AC flags ask for the AC loop.
type AC struct {
	Check  switchText `name:"ac-check" env:"ECA_AC_CHECK" help:"Run an AC power flow on each period, and solve again until no line is overloaded."`
	Rounds string     `name:"ac-rounds" env:"ECA_AC_ROUNDS" placeholder:"N" help:"Most schedules to check that way: 10 by default; 1 only reports."`
}

// A switchText is a flag that needs no value, kept as text like the others.
type switchText string

func (switchText) IsBool() bool { return true }

func (s *switchText) Decode(ctx *kong.DecodeContext) error {
	if *s = "true"; ctx.Scan.Peek().Type == kong.FlagValueToken {
		*s = switchText(fmt.Sprint(ctx.Scan.Pop().Value))
	}
	return nil
}

// MostRounds returns 0 if no check is wanted.
func (f AC) MostRounds() (int, error) {
	choice, err := ParseChoice("ac-check", string(f.Check), "1", "true", "0", "false")
	if err != nil {
		return 0, err
	}
	rounds, err := parseCount("ac-rounds", f.Rounds)
	if wanted, _ := strconv.ParseBool(choice); !wanted {
		if rounds > 0 && choice == "" {
			return 0, job.Refusef("%s needs --ac-check", Name("ac-rounds"))
		}
		return 0, err
	}
	return cmp.Or(rounds, acloop.DefaultRounds), err
}
