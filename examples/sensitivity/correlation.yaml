# Shocks to the correlation of equity with each factor of the nominal rates. All keep the matrix valid.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - {name: firstFactor, setting: "scenarios.correlation[0].shock", uniform: [-0.4, 0.4], steps: 5}
    - {name: secondFactor, setting: "scenarios.correlation[1].shock", values: [-0.3, 0, 0.3]}
  replicates: 3
output: [valueInForce, bestEstimate]
methods: [regression]
centre: {input: firstFactor, at: 0, holding: [{input: secondFactor, at: 0}]}
