version: 1
title: The cost of a day against the limit of the line from the coast
case: ../month
run: solve
start: 2030-04-01
days: 1
sweep:
  lines.Coast-City.limit: {from: 100, to: 300, step: 40}
  fuels.gas.price: [3, 5, 7]
