# The fund that the other run files sweep: made up, of 300 million euros, on a calibrated LIBOR market model.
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
  rates: {model: ddlmm, shift: 0.068}
  swaptions: {file: swaptions.csv}
  equity: {volatility: 0.2}
  property: {volatility: 0.1}
  realRates:
    model: glmm
    curve: [{maturity: 1, rate: 0.003}, {maturity: 30, rate: 0.009}]
    targets: {maturities: [1, 10, 30], vol: [0.0085, 0.005, 0.003], correl: [0.62, 0.43], sd: [0.02, 0.0155, 0.009]}
  correlation:
    - {first: rate1, second: equity, value: 0.2}
    - {first: rate2, second: equity, value: 0.1}
    - {first: rate1, second: real1, value: 0.5}
