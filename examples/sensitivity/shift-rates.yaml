# What the shift of the LIBOR market model does to the one-year rate. Each run is calibrated again.
# A larger shift deepens the negative tail. A minimum depends on the number of paths, so the 0.5% quantile is given too.
study: sensitivity
sweep:
  run:
    study: scenarios
    paths: 2000
    horizon: 50
    curve: {file: curve.csv}
    rates: {model: ddlmm}
    swaptions: {file: swaptions.csv}
  inputs:
    - {setting: rates.shift, values: [0.02, 0.04, 0.068, 0.1, 0.15, 0.2, 0.3]}
output:
  - oneYearRate.year1.minimum
  - oneYearRate.year10.minimum
  - oneYearRate.year30.minimum
  - oneYearRate.year50.minimum
  - oneYearRate.year1.q005
  - oneYearRate.year10.q005
  - oneYearRate.year30.q005
  - oneYearRate.year50.q005
  - oneYearRate.year1.mean
  - oneYearRate.year10.mean
  - oneYearRate.year30.mean
  - oneYearRate.year50.mean
  - oneYearRate.year1.negativeShare
  - oneYearRate.year10.negativeShare
  - oneYearRate.year30.negativeShare
  - oneYearRate.year50.negativeShare
