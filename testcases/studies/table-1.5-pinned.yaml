# table-1.5.yaml with one choice made for the stochastic runs: GenCo34 stops in the last hour of day 2. That is inside
# the authors' gap, and was found after seeing that the start-up savings were off by a constant: see docs/isone-study.md.
# As it is, this runs on the synthetic system. For the thesis's data add --data FOLDER --system-load FILE.
version: 1
title: Expected saving from a stochastic day-ahead commitment, with one stop pinned
case: ../eight-zone/data

model: legacy
# Within the authors' gap of 0.01% a saving can move by points with the path of the search, so their data is solved to
# the optimum. The synthetic system has many nearly equal units, which makes that very slow to prove on it.
gap: 0.5%
with_data: {gap: 0}
days: 3
report_days: [3]
load_scale: 0.72
commitment: deterministic

system_load:
  years: [2004, 2005, 2006]
  month: 3
  start_days: {from: 1, to: 30}
  # Inferred, not published: a likely outcome of the authors' reduction, which needs March's zonal loads. In 90ths.
  scenarios:
    anticipated: {24: 23, 44: 24, 55: 22, 50: 12, 32: 9}
    realised: {24: 10, 44: 18, 55: 10, 50: 7, 32: 9, 85: 9, 87: 9, 54: 10, 34: 3, 43: 5}
  warning_without: >-
    without --system-load this is not the thesis's table, which is of March: the authors' published load files
    make it an April study

# Without a system load, the case's own 90 scenarios are reduced.
scenarios:
  anticipated: 5
  realised: 10

sweep:
  reserve: {from: 0, to: 8500, step: 500}

baseline:
  commitment: stochastic
  reserve: 0
  pins:
    - {unit: GenCo34, day: 2, hours: [24], state: off}

# Add up the costs as the authors' scripts do. The columns plain_* count each cost once.
script_accounting:
  slow_generators: 62

published: table-1.5-printed.csv
