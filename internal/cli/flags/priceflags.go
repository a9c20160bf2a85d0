package flags

import (
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// Rule is the flag that every command with prices shares.
type Rule struct {
	Pricing string `env:"ECA_PRICING" placeholder:"RULE" choices:"restricted,relaxed,relaxed-online,convex-hull" help:"How prices are set: restricted (the default), relaxed, relaxed-online or convex-hull. The schedule is the same."`
}

// Parse returns "" for an absent flag.
func (f Rule) Parse() (referencemodel.PricingRule, error) {
	var names []string
	for _, rule := range referencemodel.PricingRules() {
		names = append(names, string(rule))
	}
	rule, err := ParseChoice("pricing", f.Pricing, names...)
	return referencemodel.PricingRule(rule), err
}

// Prices flags say how one solve is priced, and what is told of its prices.
type Prices struct {
	Rule    Rule       `embed:""`
	Ranges  switchText `name:"price-ranges" env:"ECA_PRICE_RANGES" help:"Add the lowest and highest valid value of each price to the results."`
	Settle  switchText `env:"ECA_SETTLE" help:"Add each unit's revenue, profit, make-whole payment and lost opportunity to the results."`
	BaseMVA string     `name:"base-mva" env:"ECA_BASE_MVA" placeholder:"MVA" help:"The base of a case in per unit, so that the summary and the page show MW and $$/MWh."`
}

// Apply adds the flags to the solver's options.
func (f Prices) Apply(options *scuc.Options) (err error) {
	if options.Pricing, err = f.Rule.Parse(); err != nil {
		return err
	}
	if options.PriceRanges, err = f.Ranges.isOn("price-ranges"); err != nil {
		return err
	}
	if options.Settle, err = f.Settle.isOn("settle"); err != nil {
		return err
	}
	_, err = f.base()
	return err
}

// SetBase gives a case the base of the flag, once [Prices.Apply] has checked that.
func (f Prices) SetBase(c *referencemodel.Case) {
	switch base, _ := f.base(); {
	case base == 0:
	case c.PowerUnit != "MW":
		c.BaseMVA = base
	case base != c.BaseMVA:
		c.Warnings = append(c.Warnings, Name("base-mva")+" has no effect, as the case is in MW")
	}
}

// base returns 0 for an absent flag.
func (f Prices) base() (float64, error) {
	if strings.TrimSpace(f.BaseMVA) == "" {
		return 0, nil
	}
	base, err := textfile.ParseNumberComma(strings.TrimSpace(f.BaseMVA))
	if err != nil || !(base >= 1e-6 && base <= 1e6) {
		return 0, badValue("base-mva", f.BaseMVA, "a power above 0 and up to 1e6, such as 100")
	}
	return base, nil
}

func (s switchText) isOn(flag string) (bool, error) {
	choice, err := ParseChoice(flag, string(s), "1", "true", "0", "false")
	on, _ := strconv.ParseBool(choice)
	return on, err
}
