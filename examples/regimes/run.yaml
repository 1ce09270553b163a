# Eight years of made-up swaption surfaces, each reduced to two coordinates.
study: regimes
seed: 1
market: swaption

# For your own: {file: history.csv}, with the columns date, expiry, tenor and volatility.
history:
  madeUp: {months: 96, expiries: [1, 2, 5, 10, 15, 20], tenors: [1, 2, 5, 10, 20]}
test: {share: 0.2}

# Each is written as surface-NAME.csv. The sweeps in this folder read copies of those files.
decode:
  - {name: calm, at: [-1, 0.3]}
  - {name: normal, at: [0, 0.3]}
  - {name: stressed, at: [1, 0.3]}
  - {name: calm-short, at: [-0.7, 1]}
  - {name: normal-short, at: [0, 1.1]}
  - {name: normal-long, at: [0, -0.5]}
  - {name: stressed-long, at: [1.2, -0.4]}
  - {name: unseen-low, at: [-2.5, 0]}
  - {name: unseen-high, at: [2.5, 0]}
samples: 20
interpolate: {from: 2016-01-31, to: 2017-03-31, points: 5}
