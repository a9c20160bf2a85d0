package market

import "github.com/eca-solver/eca/referencemodel"

// DayAhead returns the commitment problem of the next day to be run, without solving it.
func (m *Market) DayAhead() (*referencemodel.Case, error) {
	p, err := m.rules.dayAhead(m.next)
	if err != nil {
		return nil, err
	}
	return p.Case, nil
}
