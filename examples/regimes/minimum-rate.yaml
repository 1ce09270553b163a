# Do the shift and the two coordinates of the swaption surface predict the lowest ten-year rate a year from now?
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
    - {setting: rates.shift, values: [0.02, 0.04, 0.068, 0.1, 0.15, 0.2, 0.3]}
    - name: regime
      cases:
        - {label: calm, set: [swaptions.file=surface-calm.csv], coordinates: {axis1: -1, axis2: 0.3}}
        - {label: normal, set: [swaptions.file=surface-normal.csv], coordinates: {axis1: 0, axis2: 0.3}}
        - {label: stressed, set: [swaptions.file=surface-stressed.csv], coordinates: {axis1: 1, axis2: 0.3}}
        - {label: calm-short, set: [swaptions.file=surface-calm-short.csv], coordinates: {axis1: -0.7, axis2: 1}}
        - {label: normal-short, set: [swaptions.file=surface-normal-short.csv], coordinates: {axis1: 0, axis2: 1.1}}
        - {label: normal-long, set: [swaptions.file=surface-normal-long.csv], coordinates: {axis1: 0, axis2: -0.5}}
        - {label: stressed-long, set: [swaptions.file=surface-stressed-long.csv], coordinates: {axis1: 1.2, axis2: -0.4}}
output: [tenYearRate.year1.minimum, tenYearRate.year1.q005]
methods: [regression]
