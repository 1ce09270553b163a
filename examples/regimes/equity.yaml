# Eight years of made-up equity volatilities, with expiries of 1 to 20 years.
study: regimes
seed: 1
market: equity
history:
  madeUp: {months: 96}
decode:
  - {name: calm, at: [-1, 0]}
  - {name: stressed, at: [1.5, 0]}
