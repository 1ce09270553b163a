# The fund's value against axis 1 of swaption volatility. The rate curve varies on its own, so the two are told apart.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - name: swaptions
      cases:
        - {label: calm, set: [scenarios.swaptions.file=surface-calm.csv], coordinates: {swaptionAxis1: -1}}
        - {label: normal, set: [scenarios.swaptions.file=surface-normal.csv], coordinates: {swaptionAxis1: 0}}
        - {label: stressed, set: [scenarios.swaptions.file=surface-stressed.csv], coordinates: {swaptionAxis1: 1}}
    - name: curve
      cases:
        - {label: low, set: ["model.curve=[{maturity: 1, rate: 0.02}, {maturity: 60, rate: 0.02}]"], coordinates: {rate: 0.02}}
        - {label: middle, set: ["model.curve=[{maturity: 1, rate: 0.03}, {maturity: 60, rate: 0.03}]"], coordinates: {rate: 0.03}}
        - {label: high, set: ["model.curve=[{maturity: 1, rate: 0.04}, {maturity: 60, rate: 0.04}]"], coordinates: {rate: 0.04}}
  replicates: 3
output: valueInForce
centre: {input: swaptionAxis1, at: 0}
methods: [regression]
