package referencemodel

import (
	"strings"
	"testing"
)

func TestWarningsNameTheTraps(t *testing.T) {
	sound := func() *System {
		s := validSystem()
		s.Storage[0].MaxLevel = Series{4}
		u := &s.Units[0]
		u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp = 6, 6, 6, 6
		return s
	}
	if warnings := sound().Warnings(); len(warnings) > 0 {
		t.Fatal(warnings)
	}
	for want, spoil := range map[string]func(*System){
		"storage S: Hours is 4, but a period lasts 1 h":    func(s *System) { s.Storage[0].Hours = 4 },
		"storage S: Hours is 1, but a period lasts 0.25 h": func(s *System) { s.PeriodHours = 0.25 },
		"storage S: MaxLevel is empty":                     func(s *System) { s.Storage[0].MaxLevel = nil },
		"unit G: RampUp is 6 and RampDown is 0":            func(s *System) { s.Units[0].RampDown = 0 },
		"unit G: StartupRamp is 0 and ShutdownRamp is 6":   func(s *System) { s.Units[0].StartupRamp = 0 },
	} {
		s := sound()
		spoil(s)
		if got := s.Warnings(); len(got) != 1 || !strings.HasPrefix(got[0], want) {
			t.Errorf("want %q, got %q", want, got)
		}
	}
}
