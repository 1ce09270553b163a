# Which says more about the lowest one-year rate a year from now: the shift, or the swaption regime?
study: sensitivity
sweep:
  run:
    study: scenarios
    paths: 3000
    horizon: 1
    curve: {file: curve.csv}
    rates: {model: ddlmm, theta: 1, kappa: 0}
    swaptions: {file: surface-normal.csv}
  inputs:
    - {setting: rates.shift, uniform: [0.02, 0.3]}
    - name: regime
      cases:
        - {label: calm, set: [swaptions.file=surface-calm.csv], coordinates: {axis1: -1}}
        - {label: normal, set: [swaptions.file=surface-normal.csv], coordinates: {axis1: 0}}
        - {label: stressed, set: [swaptions.file=surface-stressed.csv], coordinates: {axis1: 1}}
        - {label: calm-short, set: [swaptions.file=surface-calm-short.csv], coordinates: {axis1: -0.7}}
        - {label: normal-short, set: [swaptions.file=surface-normal-short.csv], coordinates: {axis1: 0}}
        - {label: normal-long, set: [swaptions.file=surface-normal-long.csv], coordinates: {axis1: 0}}
        - {label: stressed-long, set: [swaptions.file=surface-stressed-long.csv], coordinates: {axis1: 1.2}}
  design: {name: random, points: 500}
output: [oneYearRate.year1.minimum, oneYearRate.year1.q005]
methods: [ksg]
