version: 1
title: Every key of version 1
case: case.dat
days: 3
report_days: [3]
model: legacy
fix: [R3]
gap: 0.1%
look_ahead: 2
segments: 3
load_scale: 0.9
commitment: deterministic
scenarios: {anticipated: 1, realised: [1]}
sweep:
  reserve: {from: 0, to: 60, step: 60}
baseline: {commitment: stochastic, reserve: 0}
compare_dispatch: true
script_accounting: {slow_generators: 1}
plot: no_load
