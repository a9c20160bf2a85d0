version: 1
title: Make-whole payments under each pricing rule
case: ../market/v5.dat
sweep:
  pricing: [restricted, relaxed, relaxed-online, convex-hull]
