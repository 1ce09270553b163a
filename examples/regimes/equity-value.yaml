# The fund's value against axis 1 of equity volatility, in each swaption regime.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - name: equity
      cases:
        - {label: equity-low, set: [scenarios.equity.options.file=surface-equity-low.csv], coordinates: {equityAxis1: -2}}
        - {label: equity-middle, set: [scenarios.equity.options.file=surface-equity-middle.csv], coordinates: {equityAxis1: 0}}
        - {label: equity-high, set: [scenarios.equity.options.file=surface-equity-high.csv], coordinates: {equityAxis1: 2}}
    - name: swaptions
      cases:
        - {label: calm, set: [scenarios.swaptions.file=surface-calm.csv]}
        - {label: normal, set: [scenarios.swaptions.file=surface-normal.csv]}
        - {label: stressed, set: [scenarios.swaptions.file=surface-stressed.csv]}
  replicates: 3
output: valueInForce
centre: {input: equityAxis1, at: 0}
methods: [regression]
