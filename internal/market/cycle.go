package market

// A Cycle says when a rolling simulation commits and dispatches, and what each solve knows.
type Cycle struct {
	// Start is the first day, as 2020-07-10, or empty for the start of a case without dates.
	Start string `json:"start,omitempty"`
	// A commitment takes effect every so many hours, a divisor of 24. It is made Lead hours before, which is less.
	// How far it looks past its own hours is [Settings.LookAhead].
	Every int `json:"commit_every_hours"`
	Lead  int `json:"commit_lead_hours"`
	// Real time is dispatched in steps of so many minutes, a divisor of 60. Each dispatch sees Ahead further minutes.
	Step  int `json:"step_minutes"`
	Ahead int `json:"real_time_look_ahead_minutes"`

	// PerfectForecast makes real time equal the forecast, whatever actual values the case has.
	PerfectForecast bool `json:"perfect_forecast,omitempty"`
	// QuickStart lets real time start the units that are quick.
	QuickStart bool `json:"quick_start,omitempty"`
	// PriceCap, if positive, lowers all penalties in proportion for the prices, until that of shed load is this in $/MWh.
	PriceCap *float64 `json:"price_cap,omitempty"`
	// Contingencies is what was asked for beyond the case's own: all, none or nothing.
	Contingencies string `json:"contingencies,omitempty"`

	// The days are cut into so many stretches, each after the first with so many days to warm up.
	Stretches int `json:"stretches,omitempty"`
	WarmUp    int `json:"warm_up_days,omitempty"`

	// Prescient, if set, follows that program where it differs.
	Prescient *Habits `json:"prescient,omitempty"`
}

// CommitAt sets the lead of a commitment that is made at an hour of the day.
func (c *Cycle) CommitAt(hour int) { c.Lead = (c.Every - hour%c.Every) % c.Every }

// Habits are the choices within Prescient's cycle.
type Habits struct {
	// RepeatFirstDay gives a commitment the forecasts of its first day again, in place of those of the next.
	RepeatFirstDay bool `json:"repeat_first_day"`
	// A commitment's forecasts lean toward the actual values up to so many hours after it is made.
	Prescience int `json:"prescience_hours"`
	// SeesActuals lets a dispatch know the actual values of its look-ahead.
	SeesActuals bool `json:"sees_actuals"`
	// RampsToStop keeps the limit on the output before a stop in real time.
	RampsToStop bool `json:"ramps_to_stop"`
	// Curves makes units give free power on their way to a start and from a stop.
	Curves bool `json:"curves"`
	// Headroom of this share of the load is required, at this penalty in $/MWh.
	ReserveShare   float64 `json:"reserve_share"`
	ReservePenalty float64 `json:"reserve_penalty"`
}
