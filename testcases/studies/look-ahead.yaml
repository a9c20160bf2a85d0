# Section 2.5 of Krishnamurthy's thesis (2017): three days with a rolling horizon. The thesis compares 0 and 12 hours,
# and gives neither its load nor its reserve. Here the forecast is perfect, so that only the horizon matters.
# As it is, this runs on the synthetic system. For the authors' data add --data FOLDER.
version: 1
title: Cost of three days by look-ahead
case: ../eight-zone/data

gap: 0.1%
days: 4
load_scale: 0.8
reserve: 1000

scenarios:
  anticipated: 1
  realised: 1

sweep:
  look_ahead: [0, 6, 12, 24]
