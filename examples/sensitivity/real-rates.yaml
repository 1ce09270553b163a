# Relative shocks to the targets that the real-rate model is fitted to. Inflation reaches the fund through its expenses.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - {setting: scenarios.realRates.shocks.sd, values: [-0.2, 0, 0.8]}
    - {setting: scenarios.realRates.shocks.vol, values: [-0.1, 0, 0.4]}
    - {setting: scenarios.realRates.shocks.correl, values: [-0.3, 0, 0.2]}
  replicates: 2
output: valueInForce
methods: [sobol]
centre: {input: sd, at: 0, holding: [{input: vol, at: 0}, {input: correl, at: 0}]}
