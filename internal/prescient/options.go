// Package prescient reads a file of Prescient's options, sets up the simulation that Prescient 2.2.3 would run on it, and
// writes the results as Prescient's tables too.
package prescient

import (
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
	rm "github.com/eca-solver/eca/referencemodel"
)

// UsualPriceCap is the price of shed load, in $/MWh, unless the options give one.
const UsualPriceCap = 10_000

// Options are those of a file. What it leaves out has Prescient's default.
type Options struct {
	file *textfile.File
	data textfile.Field
	// Output is a folder, or empty.
	Output string
	start  time.Time
	days   int
	gap    float64
	// pricing is for the day-ahead market.
	pricing rm.PricingRule

	horizon, every, executionHour, step, steps int
	outOfSample, contingencies, settles        bool
	habits                                     market.Habits
	decimals                                   int
	quickStart                                 bool
	// These are in $/MWh. The thresholds go by the first words of their options.
	priceCap   float64
	thresholds map[string]float64

	// idle are the options that do nothing here.
	idle []string
	// option is the one that is being read.
	option string
	places map[string]textfile.Pos
	textfile.Report
}

// Read returns nil if path is not a file of Prescient's options.
func Read(path string) (*Options, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() { // A pipe can be read only once.
		if file, err := textfile.Read(path); err == nil && recognise(file) {
			return Parse(file)
		}
	}
	return nil, nil
}

// recognise looks at the first line that is no comment.
func recognise(file *textfile.File) bool {
	for line := range file.Lines() {
		if text := strings.TrimSpace(line.Text); text != "" && !strings.HasPrefix(text, "#") {
			return strings.HasPrefix(text, "--") && !strings.HasPrefix(text, "---") || strings.HasPrefix(text, "command/exec")
		}
	}
	return false
}

// Parse reads one option from each line.
func Parse(file *textfile.File) (*Options, error) {
	o := &Options{
		file: file, start: time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC), days: 7, gap: 0.01, pricing: rm.Relaxed,
		horizon: 48, every: 24, executionHour: 16, step: 60, steps: 1, decimals: 6, habits: market.Habits{RepeatFirstDay: true, Curves: true},
		priceCap: UsualPriceCap, thresholds: map[string]float64{}, places: map[string]textfile.Pos{},
	}
	o.AddWarnings(file.Warnings...)
	setters := o.setters()
	for line := range file.Lines() {
		if line = line.Trim(); line.Text == "" || strings.HasPrefix(line.Text, "#") || strings.HasPrefix(line.Text, "command/exec") || o.Full() {
			continue
		}
		end := strings.IndexAny(line.Text+" ", "= \t")
		name, value := line.Slice(0, end), line.Slice(min(end+1, len(line.Text)), len(line.Text)).Trim()
		if !strings.Contains(value.Text, `"`) && strings.Contains(" "+value.Text, " --") {
			o.Errorf(value.Pos, "expected one option on a line, found %s", textfile.Quote(line.Text))
			continue
		}
		value.Text = strings.Trim(strings.TrimLeft(value.Text, "= "), `"`)
		option, dashed := strings.CutPrefix(strings.ReplaceAll(name.Text, "_", "-"), "--")
		switch set, known := setters[option]; {
		case !dashed:
			o.Errorf(name.Pos, "expected an option such as --data-path=FOLDER, or a comment after #, found %s", textfile.Quote(line.Text))
		case known:
			o.places[option], o.option = name.Pos, option
			set(value)
		case slices.Contains(lacking, option):
			o.Errorf(name.Pos, "eca has nothing like --%s; remove it", option)
		default:
			o.Errorf(name.Pos, "there is no option %s%s", textfile.Clip(name.Text), textfile.DidYouMean(option, slices.Collect(maps.Keys(setters))))
		}
	}
	if !o.Failed() {
		o.check()
	}
	return o, o.Err()
}

// lacking are the options that would change the results or ask for files that eca does not write.
var lacking = []string{
	"plugin", "simulator-plugin", "deterministic-ruc-solver-plugin", "data-provider", "config-file",
	"write-deterministic-ruc-instances", "write-sced-instances",
}

func (o *Options) setters() map[string]func(textfile.Field) {
	setters := map[string]func(textfile.Field){
		"data-path":        func(f textfile.Field) { o.data = f },
		"output-directory": func(f textfile.Field) { o.Output = path(f) },
		"start-date":       o.setStart,
		"num-days":         o.whole(&o.days, 1, textfile.MaxDays),
		"ruc-mipgap":       o.number(func(x float64) { o.gap = x }, 0, 1),
		"price-threshold":  o.number(func(x float64) { o.priceCap = x }, 1e-3, 1e9),
		"reserve-factor":   o.number(func(x float64) { o.habits.ReserveShare = x }, 0, 1e3),

		"ruc-horizon":               o.whole(&o.horizon, 1, 48),
		"ruc-every-hours":           o.whole(&o.every, 1, market.Hours),
		"ruc-execution-hour":        o.whole(&o.executionHour, 0, market.Hours),
		"ruc-prescience-hour":       o.whole(&o.habits.Prescience, 0, 48),
		"sced-frequency-minutes":    o.whole(&o.step, 1, 60),
		"sced-horizon":              o.whole(&o.steps, 1, 48),
		"output-max-decimal-places": o.whole(&o.decimals, 0, 15),

		"simulate-out-of-sample":                   o.flag(&o.outOfSample, true),
		"monitor-all-contingencies":                o.flag(&o.contingencies, true),
		"compute-market-settlements":               o.flag(&o.settles, true),
		"run-ruc-with-next-day-data":               o.flag(&o.habits.RepeatFirstDay, false),
		"run-sced-with-persistent-forecast-errors": o.flag(&o.habits.SeesActuals, false),
		"enforce-sced-shutdown-ramprate":           o.flag(&o.habits.RampsToStop, true),
		"no-startup-shutdown-curves":               o.flag(&o.habits.Curves, false),
		"enable-quick-start-generator-commitment":  o.flag(&o.quickStart, true),

		"input-format": func(f textfile.Field) { o.choice(f, "rts-gmlc") },
		"day-ahead-pricing": func(f textfile.Field) {
			o.pricing = []rm.PricingRule{rm.Restricted, rm.RelaxedOnline, rm.Relaxed}[o.choice(f, "LMP", "ELMP", "aCHP")]
		},
	}
	setters["data-directory"] = setters["data-path"]
	for _, solve := range []string{"ruc", "sced"} {
		setters[solve+"-network-type"] = func(f textfile.Field) { o.choice(f, "ptdf", "btheta") }
		setters[solve+"-slack-type"] = func(f textfile.Field) { o.choice(f, "every-bus") }
	}
	for _, kind := range strings.Fields("reserve transmission contingency interface regulation spinning-reserve non-spinning-reserve supplemental-reserve flex-ramp") {
		setters[kind+"-price-threshold"] = o.number(func(x float64) { o.thresholds[kind] = x }, 0, 1e9)
	}
	// These choose a solver, or what is printed or drawn.
	for _, option := range strings.Fields("sced-solver deterministic-ruc-solver sced-solver-options deterministic-ruc-solver-options print-sced traceback " +
		"symbolic-solver-labels output-ruc-initial-conditions output-ruc-solutions output-sced-initial-conditions output-sced-loads output-solver-logs") {
		setters[option] = func(textfile.Field) { o.idle = append(o.idle, "--"+option) }
	}
	setters["disable-stackgraphs"] = func(textfile.Field) {}
	return setters
}

// path reads a folder's name, in which Prescient's runner takes | for the separator.
func path(f textfile.Field) string { return strings.NewReplacer("|", "/", `\`, "/").Replace(f.Text) }

func (o *Options) setStart(f textfile.Field) {
	stamp, ok := textfile.ParseStamp(f.Text, textfile.Calendar{})
	if o.start = stamp.Date; !ok || stamp.Date.Year() <= textfile.WeekdaysYear {
		o.Errorf(f.Pos, "expected a date such as 07-10-2020 or 2020-07-10, found %s", textfile.Quote(f.Text))
	}
}

func (o *Options) whole(to *int, low, high int) func(textfile.Field) {
	return func(f textfile.Field) {
		n, err := f.Int()
		if *to = n; err != nil || n < low || n > high {
			o.Errorf(f.Pos, "expected a whole number from %d to %d, found %s", low, high, textfile.Quote(f.Text))
		}
	}
}

func (o *Options) number(set func(float64), low, high float64) func(textfile.Field) {
	return func(f textfile.Field) {
		x, err := f.Number()
		if set(x); err != nil || x < low || x > high {
			o.Errorf(f.Pos, "expected a number from %g to %g, found %s", low, high, textfile.Quote(f.Text))
		}
	}
}

// flag reads an option that needs no value, and stores whether it is as given.
func (o *Options) flag(to *bool, when bool) func(textfile.Field) {
	return func(f textfile.Field) { *to = (f.Text == "" || o.choice(f, "true", "false") == 0) == when }
}

// choice returns the position of a value among those that eca has.
func (o *Options) choice(f textfile.Field, choices ...string) int {
	i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, strings.ReplaceAll(f.Text, "_", "-")) })
	if i < 0 {
		o.Errorf(f.Pos, "--%s: eca has only %s here, not %s", o.option, strings.Join(choices, " or "), textfile.Quote(f.Text))
	}
	return max(0, i)
}

func (o *Options) check() {
	switch {
	case o.data.Text == "":
		o.Errorf(o.file.Pos(0), "the options name no data; add --data-path=FOLDER")
	case 60%o.step != 0:
		o.Errorf(o.places["sced-frequency-minutes"], "the minutes of a step must divide 60, and %d does not", o.step)
	case market.Hours%o.every != 0:
		o.Errorf(o.places["ruc-every-hours"], "the hours between commitments must divide 24, and %d does not", o.every)
	case o.horizon < o.every:
		o.Errorf(o.places["ruc-horizon"], "a commitment must cover the %d hours until the next, but --ruc-horizon is %d", o.every, o.horizon)
	}
}

// threshold returns one that was given, or its share of that of energy.
func (o *Options) threshold(kind string, share float64) float64 {
	if given, ok := o.thresholds[kind]; ok {
		return given
	}
	return share * o.priceCap
}
