# A made-up French life insurer: 2 billion euros of with-profits savings, in run-off.
study: capital
seed: 1
level: 0.995
attribution: true

model:
  name: savings
  horizon: 40

  # Liabilities
  modelPoints: {file: model-points.csv}
  mortality: {file: mortality.csv}
  lapses: {file: lapses.csv}
  dynamicLapses: {expectedSpread: -0.0025}
  expenseInflation: 0.02
  profitSharingReserve: [9000000, 8000000, 10000000, 9000000, 8000000, 7000000, 6000000, 5000000]
  capitalisationReserve: 28000000

  # Assets
  bonds: {file: bonds.csv}
  equity: {marketValue: 310000000, bookValue: 275000000, incomeYield: 0.025, type1Share: 0.85}
  property: {marketValue: 165000000, bookValue: 145000000, incomeYield: 0.035}
  cash: 45000000
  allocation: {bonds: 0.75, equity: 0.14, property: 0.08, cash: 0.03}

  # The first year, in the real world
  curve: {file: curve.csv}
  riskFactors: {file: risk-factors.csv}
  correlation: {file: correlation.csv}

  # The years after it, risk-neutral
  riskNeutral:
    meanReversion: 0.08
    rateVolatility: 0.008
    equityVolatility: 0.2
    propertyVolatility: 0.1
    rateEquityCorrelation: 0.1
    equityPropertyCorrelation: 0.5

method: {name: full, primaries: 10000, secondaries: 5000, antithetic: true}
