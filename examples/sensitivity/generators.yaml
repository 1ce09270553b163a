# Does the random generator move the fund's value by more than its seed does?
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - setting: scenarios.generator
      values: [philox, pcg64, mt19937, xoroshiro128plus, wichmann-hill, marsaglia-multicarry]
    - {setting: seed, values: [1, 2, 3, 4]}
    - {setting: scenarios.paths, values: [200, 1000]}
output:
  - valueInForce
  - bestEstimate
  - {name: equityMartingale, table: martingales, row: {asset: equity, year: 20}, column: mean}
methods: [sobol]
