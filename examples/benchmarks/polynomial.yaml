# Own funds of 100 + 12 x1 - 5 x2, seen through noise. The true SCR is 13 x 2.5758 = 33.4858.
study: capital
seed: 1
model:
  name: polynomial
  noise: 30
  terms:
    - {coefficient: 100, powers: [0, 0]}
    - {coefficient: 12, powers: [1, 0]}
    - {coefficient: -5, powers: [0, 1]}
method: {name: full, primaries: 10000, secondaries: 5000}
