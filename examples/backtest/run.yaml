# Seven years of made-up weekly deposit and swap rates, whose shocks have fat tails and come in clusters.
study: backtest
history: {file: rates.csv, units: {rate: percent}}
model: {factors: 3, stepsPerYear: 52}
heldOutTenors: [2, 15]      # tested, but not calibrated to
horizonSteps: 2
anchored: true
level: 0.99
