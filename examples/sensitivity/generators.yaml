# Does the random generator move the fund's value by more than its seed does? Each replicate is another seed.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - setting: scenarios.generator
      values: [philox, pcg64, mt19937, xoroshiro128plus, wichmann-hill, marsaglia-multicarry]
    - {setting: scenarios.paths, values: [200, 1000]}
  replicates: 4
output:
  - valueInForce
  - bestEstimate
  - {name: equityMartingale, table: martingales, row: {asset: equity, year: 20}, column: mean}
