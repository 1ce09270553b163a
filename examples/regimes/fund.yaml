# The fund that the sweeps in this folder value: made up, of 300 million euros, on a calibrated LIBOR market model.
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
  name: generated
  paths: 500
  rates: {model: ddlmm, shift: 0.068, theta: 1, kappa: 0}
  swaptions: {file: surface-normal.csv}
  equity: {model: bsdv, options: {file: surface-equity-middle.csv}}
  property: {volatility: 0.1}
  correlation: [{first: rate1, second: equity, value: 0.2}]
