version: 1
title: What a larger battery saves in three days
case: ../month
run: simulate
days: 3
storage.battery.initial_level: 0
sweep:
  storage.battery.capacity: [0, 50, 100, 200, 400]
baseline:
  storage.battery.capacity: 0
