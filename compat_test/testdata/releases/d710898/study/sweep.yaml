version: 1
title: A study that every later release must finish
case: v4.dat
days: 2
report_days: [2]
compare_dispatch: true
plot: saving_percent
scenarios: {anticipated: 2, realised: [2]}
sweep:
  reserve: {from: 0, to: 400, step: 200}
baseline: {commitment: stochastic, reserve: 0}
look_ahead: 0
segments: 2
load_scale: 1
model: documented
gap: 0
