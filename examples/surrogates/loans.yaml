# A few quick models on a file of made-up loans, under the floors of CRR3. Two are saved.
study: surrogates
data: { name: loans, file: loans.csv }
formula: { assetClass: corporate, regime: crr3 }
models:
  - { name: linear }
  - { name: polynomial, degree: 2, explain: true }
  - { name: boosting, trees: 100, depth: 3, save: true }
  - { name: chebyshev, save: true }
