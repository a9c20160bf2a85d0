package study

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
)

// Settings are all that may differ between two runs with the same realised load.
type Settings struct {
	Model      referencemodel.Model `json:"model"`
	Gap        float64              `json:"gap"` // defaultGap for the solver's own
	Stochastic bool                 `json:"stochastic"`
	Reserve    float64              `json:"reserve_mw"`
	LookAhead  int                  `json:"look_ahead_hours"`
	Segments   int                  `json:"segments"` // 0 for the case's own, or exactSegments
	LoadScale  float64              `json:"load_scale"`
	// BaselinePins adds the pins that only the baseline has.
	BaselinePins bool `json:"baseline_pins,omitempty"`
	// Pricing is the rule of the day-ahead market, or empty for the restricted one.
	Pricing referencemodel.PricingRule `json:"pricing,omitempty"`
	NativeSettings
}

// key is the same for equal settings.
func (s Settings) key() string {
	text, _ := json.Marshal(s) // Its numbers are finite.
	return string(text)
}

const (
	defaultGap    = -1
	exactSegments = -1
	most          = 1e9 // of any number
)

// A parameter is a key of the study file that can be set, swept, or changed for the baseline.
type parameter struct {
	name    string
	heading string // of its column
	label   string // of its axis
	kinds   kind   // of study that has it
	set     func(*Settings, textfile.Field) error
}

// A kind is a set of kinds of study.
type kind uint8

const (
	amesV4 kind = 1 << iota
	amesV5
	solving    // a native case
	simulating // likewise

	ames    = amesV4 | amesV5
	anyKind = ames | solving | simulating
)

func parameters() []parameter {
	return append([]parameter{
		{"reserve", "reserve_mw", "Reserve requirement (MW)", amesV4, func(s *Settings, f textfile.Field) (err error) {
			s.Reserve, err = atLeast(f, 0)
			return err
		}},
		{"commitment", "commitment", "Day-ahead commitment", amesV4, func(s *Settings, f textfile.Field) error {
			word, err := oneOf(f, "deterministic", "stochastic")
			s.Stochastic = word == "stochastic"
			return err
		}},
		{"look_ahead", "look_ahead_hours", "Look-ahead (hours)", ames | simulating, func(s *Settings, f textfile.Field) (err error) {
			s.LookAhead, err = whole(f, 0, market.MaxLookAhead)
			return err
		}},
		{"segments", "segments", "Segments of each cost curve", anyKind, func(s *Settings, f textfile.Field) (err error) {
			if s.Segments = exactSegments; f.Text != "exact" {
				s.Segments, err = whole(f, 1, textfile.MaxCostSegments)
			}
			return err
		}},
		{"load_scale", "load_scale", "Load scale", ames, func(s *Settings, f textfile.Field) (err error) {
			s.LoadScale, err = atLeast(f, 1/most)
			return err
		}},
		{"model", "model", "Model", ames, func(s *Settings, f textfile.Field) error {
			word, err := oneOf(f, string(referencemodel.Documented), string(referencemodel.Legacy))
			s.Model = referencemodel.Model(word)
			return err
		}},
		{"gap", "gap", "Gap", anyKind, setGap},
		{"pricing", "pricing", "Pricing rule", anyKind, func(s *Settings, f textfile.Field) error {
			word, err := oneOf(f, referencemodel.PricingRules()...)
			s.setPricing(word)
			return err
		}},
	}, nativeParameters()...)
}

// parameterNamed takes one of [parameterNames], or a path.
func parameterNamed(name string) parameter {
	if isPath(name) {
		return fieldParameter(name)
	}
	return parameters()[slices.Index(parameterNames(), name)]
}

func parameterNames() []string {
	var names []string
	for _, p := range parameters() {
		names = append(names, p.name)
	}
	return names
}

// setPricing gives the default rule one spelling, so that naming it makes no other study.
func (s *Settings) setPricing(rule referencemodel.PricingRule) {
	if s.Pricing = rule; rule == referencemodel.Restricted {
		s.Pricing = ""
	}
}

func setGap(s *Settings, f textfile.Field) error {
	digits, percent := strings.CutSuffix(f.Text, "%")
	gap, err := textfile.ParseNumber(strings.TrimSpace(digits))
	if percent {
		gap /= 100
	}
	if s.Gap = gap; err != nil || gap < 0 || gap > 1 {
		return textfile.Errorf(f.Pos, "expected a fraction from 0 to 1, such as 0.001, or a percentage, such as 0.1%%, found %s", textfile.Quote(f.Text))
	}
	return nil
}

// with returns the settings after assignments, whose values were checked as they were read.
func (s Settings) with(assignments []assignment) Settings {
	for _, a := range assignments {
		_ = a.set(&s, a.value)
	}
	return s
}

func atLeast(f textfile.Field, low float64) (float64, error) {
	x, err := f.Number()
	if err == nil && (x < low || x > most) {
		err = textfile.Errorf(f.Pos, "expected a number from %g to %g, found %s", low, most, textfile.Quote(f.Text))
	}
	return x, err
}

// whole returns the lower limit with an error.
func whole(f textfile.Field, low, high int) (int, error) {
	n, err := f.Int()
	if err != nil || n < low || n > high {
		return low, textfile.Errorf(f.Pos, "expected a whole number from %d to %d, found %s", low, high, textfile.Quote(f.Text))
	}
	return n, nil
}

func oneOf[Word ~string](f textfile.Field, words ...Word) (Word, error) {
	var texts []string
	for _, word := range words {
		if texts = append(texts, string(word)); string(word) == strings.ToLower(f.Text) {
			return word, nil
		}
	}
	return "", textfile.Errorf(f.Pos, "expected %s, found %s", strings.Join(texts, " or "), textfile.Quote(f.Text))
}

func truth(f textfile.Field) (bool, error) {
	word, err := oneOf(f, "true", "false")
	return word == "true", err
}
