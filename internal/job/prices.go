package job

import (
	"fmt"

	"github.com/eca-solver/eca/referencemodel"
)

// tiedPrices warns of prices that are one of many valid values.
func (j Job) tiedPrices(result *referencemodel.Result) []string {
	count, all := result.Pricing.NotUnique, 0
	for _, d := range result.Scenarios {
		for _, bus := range d.Buses {
			all += len(bus.Price)
		}
	}
	verb, advice := "are", "; --price-ranges (ECA_PRICE_RANGES) gives the range of each"
	if count == 1 {
		verb = "is"
	}
	if j.Search.PriceRanges {
		advice = ""
	}
	switch {
	case count > 0:
		return []string{fmt.Sprintf("%d of %d prices %s not unique: eca gives that of slightly less load, or of slightly more where the other side is a penalty%s", count, all, verb, advice)}
	case count < 0:
		return []string{"the prices are valid, but it is not known whether they are unique"}
	}
	return nil
}
