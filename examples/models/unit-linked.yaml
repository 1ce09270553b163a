# Maturity guarantees on unit-linked funds: a TypeScript module on the vector API. The figures are made up.
study: capital
model:
  name: unit-linked
  file: unit-linked.ts
  parameters:
    policies: {file: policies.csv}
    cash: 25000000
    fee: 0.01
    lapseRate: 0.03
    volatility: 0.12
    drift: 0.05
    equityRateCorrelation: 0.25
method: {name: full, primaries: 10000, secondaries: 1000}
