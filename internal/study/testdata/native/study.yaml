version: 1
case: case
run: simulate
look_ahead: 0
price_cap: 500
report_days: [2, 3]
fuels.gas.price: 4
sweep:
  lines.L.limit: [20, 80]
baseline:
  lines.*.limit: 50
