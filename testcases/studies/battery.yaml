version: 1
title: What a battery saves in two days
case: ../month
run: simulate
days: 2
sweep:
  storage.battery.power: [0, 10, 25, 50]
baseline:
  storage.battery.power: 0
