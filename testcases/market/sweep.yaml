# A study small enough to run in a second: what a stochastic commitment saves in the three-zone market.
version: 1
title: Saving from a stochastic commitment
case: v4.dat
days: 3

scenarios:
  realised: 3

sweep:
  reserve: [0, 50, 150]

baseline:
  commitment: stochastic
  reserve: 0
