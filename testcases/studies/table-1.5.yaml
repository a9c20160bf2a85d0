# Table 1.5 and Figure 1.8 of Krishnamurthy's thesis (2017): what a stochastic day-ahead commitment saves over a
# deterministic one with a reserve requirement. docs/isone-study.md gives the source of each setting.
# As it is, this runs on the synthetic system. For the authors' data add --data FOLDER.
version: 1
title: Expected saving from a stochastic day-ahead commitment
case: ../eight-zone/data

model: legacy
# The synthetic system has many nearly equal units, which makes the authors' gap very slow to prove on it.
gap: 0.5%
with_data: {gap: 0.01%}
days: 3
report_days: [3]
load_scale: 0.8
commitment: deterministic

scenarios:
  anticipated: 5
  realised: 10

sweep:
  reserve: {from: 0, to: 8500, step: 500}

baseline:
  commitment: stochastic
  reserve: 0

# Add up the costs as the authors' scripts do. The columns plain_* count each cost once.
script_accounting:
  slow_generators: 62
