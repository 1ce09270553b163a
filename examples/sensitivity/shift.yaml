# The fund's value against the shift of its rate model, which is calibrated again at each.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - {setting: scenarios.rates.shift, values: [0.02, 0.04, 0.068, 0.1, 0.2, 0.3]}
  replicates: 4
output: valueInForce
centre: {input: shift, at: 0.068}
