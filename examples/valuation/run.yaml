# A made-up with-profits fund of 300 million euros, valued today.
study: valuation
seed: 1

model:
  name: savings
  horizon: 40
  curve: {file: curve.csv}

  # Liabilities
  modelPoints: {file: model-points.csv}
  mortality: {file: mortality.csv}
  lapses: [{seniority: 0, rate: 0.04}]
  profitSharingReserve: [2000000, 2000000, 1500000, 1500000]
  capitalisationReserve: 4000000

  # Assets
  bonds: {file: bonds.csv}
  equity: {marketValue: 42000000, bookValue: 37000000, incomeYield: 0.025}
  property: {marketValue: 24000000, bookValue: 21000000, incomeYield: 0.035}
  cash: 10000000

scenarios:
  name: hull-white
  paths: 20000
  riskNeutral: {meanReversion: 0.08, rateVolatility: 0.008, equityVolatility: 0.2, propertyVolatility: 0.1}

# For the scenarios of another generator, each table with a row for a path and a column for a year:
#
# scenarios:
#   name: tables
#   deflators: {file: deflators.csv}
#   equity: {file: equity.csv}
#   property: {file: property.csv}
#   zeroRates: {file: zero-rates.csv}    # a row for each path and term
