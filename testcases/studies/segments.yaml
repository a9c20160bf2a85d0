# Section 2.6 of Krishnamurthy's thesis (2017): how far the dispatch on piecewise linear costs lies from that on the
# quadratic costs. The thesis does this on a five-bus system.
# As it is, this runs on the synthetic system. For the authors' data add --data FOLDER.
version: 1
title: Dispatch error by number of cost segments
case: ../eight-zone/data

gap: 0.01%
days: 2
load_scale: 0.8
reserve: 1000

scenarios:
  anticipated: 1
  realised: 1

sweep:
  segments: [1, 2, 3, 5, 10, 20, 50, 100]

baseline:
  segments: exact

compare_dispatch: true
plot: dispatch_error_percent
