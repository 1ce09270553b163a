# The parameters that stay fixed between calibrations, varied together and ranked. More points narrow the intervals.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  set: [scenarios.paths=200]
  inputs:
    - {setting: scenarios.rates.shift, uniform: [0.02, 0.3]}
    - {name: correlation, setting: "scenarios.correlation[0].shock", uniform: [-0.4, 0.4]}
    - {setting: scenarios.realRates.shocks.sd, uniform: [-0.2, 0.8]}
    - {setting: scenarios.realRates.shocks.vol, uniform: [-0.1, 0.4]}
    - {setting: scenarios.realRates.shocks.correl, uniform: [-0.3, 0.2]}
  design: {name: random, points: 32, subsets: sampled}
output: valueInForce
methods: [sobol, shapley, ksg]
