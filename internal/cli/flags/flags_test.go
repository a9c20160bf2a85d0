package flags

import (
	"testing"
	"time"
)

func TestParseGap(t *testing.T) {
	for text, want := range map[string]float64{"0": 0, "0.001": 0.001, "1e-4": 1e-4, "1%": 0.01, "0,5 %": 0.005} {
		if got, err := parseGap(text); err != nil || *got != want {
			t.Errorf("parseGap(%q) = %v, %v; want %g", text, got, err, want)
		}
	}
	for _, text := range []string{"-1", "5", "NaN", "%", "tight"} {
		if _, err := parseGap(text); err == nil {
			t.Errorf("parseGap(%q) gave no error", text)
		}
	}
}

func TestParseTimeLimit(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"": 0, "90s": 90 * time.Second, "5m": 5 * time.Minute, "1.5": 1500 * time.Millisecond, "1e-30": 1,
		"1e30": 100 * 365 * 24 * time.Hour,
	} {
		if got, err := parseTimeLimit(text); err != nil || got != want {
			t.Errorf("parseTimeLimit(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"0", "-5", "-5s", "Inf", "soon"} {
		if _, err := parseTimeLimit(text); err == nil {
			t.Errorf("parseTimeLimit(%q) gave no error", text)
		}
	}
}
