package data

// Settings are the scalars of a case: times in minutes, and prices and penalties in $/MWh.
type Settings struct {
	DispatchMinutes, RegulationMinutes, SpinningMinutes, PrimaryMinutes float64

	MaxPenalty, MinPenalty, RampUpPenalty, RampDownPenalty float64
	BranchPenalty, InterfacePenalty                        float64
	// SpinRampPenalty is for spinning reserve, and in a generic case for redispatch, beyond the spinning ramp.
	SpinRampPenalty float64

	// Generic case.

	SpinningPrice, ShortfallPenalty     float64
	ShedPenalty, ContingencyShedPenalty float64

	// Real case.

	RegulationRampPenalty, PrimaryRampPenalty  float64
	RegulationOfferPenalty, SpinOfferPenalty   float64
	RedispatchUpPenalty, RedispatchDownPenalty float64
}

// A Scalar is one of the settings, under its name in a .dat file.
type Scalar struct {
	Name    string
	Value   *float64
	Default float64
}

// Scalars lists the settings that a kind of case has. SR_penalty means one thing in each kind.
func (s *Settings) Scalars(kind Kind) []Scalar {
	const unit, network, shed = 850, 950, 5000
	both := []Scalar{
		{"T_ED", &s.DispatchMinutes, 15},
		{"T_RR", &s.RegulationMinutes, 5},
		{"T_SR", &s.SpinningMinutes, 10},
		{"T_PR", &s.PrimaryMinutes, 10},
		{"PgMax_penalty", &s.MaxPenalty, unit},
		{"PgMin_penalty", &s.MinPenalty, unit},
		{"energyRampUp_penalty", &s.RampUpPenalty, unit},
		{"energyRampDown_penalty", &s.RampDownPenalty, unit},
		{"BrcFlowLimit_penalty", &s.BranchPenalty, network},
	}
	if kind == Generic {
		return append(both, []Scalar{
			{"SR_price", &s.SpinningPrice, 6.99},
			{"SR_penalty", &s.ShortfallPenalty, unit},
			{"spinRamp_penalty", &s.SpinRampPenalty, unit},
			{"InterfaceLimit_penalty", &s.InterfacePenalty, network},
			{"LoadShed_penalty", &s.ShedPenalty, shed},
			{"LoadShed_c_penalty", &s.ContingencyShedPenalty, shed},
		}...)
	}
	return append(both, []Scalar{
		{"SR_penalty", &s.SpinRampPenalty, unit},
		{"RR_penalty", &s.RegulationRampPenalty, unit},
		{"PR_penalty", &s.PrimaryRampPenalty, unit},
		{"RR_OfferLimit_penalty", &s.RegulationOfferPenalty, unit},
		{"SR_OfferLimit_penalty", &s.SpinOfferPenalty, unit},
		{"spinRampUp_penalty", &s.RedispatchUpPenalty, unit},
		{"spinRampDown_penalty", &s.RedispatchDownPenalty, unit},
		{"InterfaceFlowLimit_penalty", &s.InterfacePenalty, network},
	}...)
}

// New returns an empty case with the default settings.
func New(kind Kind) *Case {
	c := &Case{Kind: kind}
	for _, scalar := range c.Settings.Scalars(kind) {
		*scalar.Value = scalar.Default
	}
	return c
}
