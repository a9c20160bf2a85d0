package explain

import "github.com/eca-solver/eca/referencemodel"

// NoRates names the limits on emissions whose units all lack an emission rate.
func NoRates(c *referencemodel.Case) (found []string) {
	s := &study{System: c.System(), words: wordsFor(c)}
	for i := range s.Limits {
		if why := s.noRate(i); why != "" {
			found = append(found, why)
		}
	}
	return capped(found, mostExamples, "such limit")
}

func (s *study) noRate(i int) (why string) {
	for _, term := range s.Limits[i].Terms {
		switch {
		case term.Quantity != referencemodel.UnitEmissions:
		case s.Units[term.Index].EmissionRate != 0:
			return ""
		default:
			why = s.limit(i) + " counts emissions, but none of its units has any; give them an emission_rate"
		}
	}
	return why
}
