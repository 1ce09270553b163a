# Eight years of made-up equity volatilities, with expiries of 1 to 20 years.
study: regimes
seed: 1
market: equity
history:
  madeUp: {months: 96}
decode:
  - {name: equity-low, at: [-2, 0]}
  - {name: equity-middle, at: [0, 0]}
  - {name: equity-high, at: [2, 0]}
