# Eight years of made-up swaption surfaces, each reduced to two coordinates.
study: regimes
seed: 1
market: swaption

# For your own: {file: history.csv}, with the columns date, expiry, tenor and volatility.
history:
  madeUp: {months: 96, expiries: [1, 2, 5, 10, 15, 20], tenors: [1, 2, 5, 10, 20]}
test: {share: 0.2}

decode:
  - {name: calm, at: [-1, 0]}
  - {name: stressed, at: [1.5, 0]}
samples: 20
interpolate: {from: 2016-01-31, to: 2023-12-31, points: 5}
