# The fund's value against the shift in each swaption regime, centred at a shift of 6.8%.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - {setting: scenarios.rates.shift, values: [0.02, 0.04, 0.068, 0.15, 0.3]}
    - name: regime
      cases:
        - {label: calm, set: [scenarios.swaptions.file=surface-calm.csv]}
        - {label: normal, set: [scenarios.swaptions.file=surface-normal.csv]}
        - {label: stressed, set: [scenarios.swaptions.file=surface-stressed.csv]}
  replicates: 3
output: valueInForce
centre: {input: shift, at: 0.068}
