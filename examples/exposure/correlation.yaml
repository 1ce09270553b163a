# A basket option and two tranches, each under a correlation that moves, on Sobol paths.
study: exposure
paths: 8192
times: [0.25, 0.5, 1, 1.5, 2, 2.5, 3]
market:
  curve: {flatZeroRate: 0.03}
  equities: [{name: A, spot: 100, simulationVol: 0.3}, {name: B, spot: 100, simulationVol: 0.4}]
  correlations: [{first: A, second: B, value: 0.2}]
trades:
  - {id: basket, counterparty: Fund, type: basketCall, underlying: A, secondUnderlying: B, strike: 100, quantity: 5000, maturity: 3}
  - {id: equity, counterparty: Insurer, type: tranche, underlying: Index, attachment: 0, detachment: 0.03, notional: 200000, maturity: 3}
  - {id: senior, counterparty: Insurer, type: tranche, underlying: Index, attachment: 0.15, detachment: 1, notional: 5000000, maturity: 3}
models:
  sampling: sobol
  correlations: [{first: A, second: B, longRunMean: 0.5, meanReversion: 2, vol: 0.6}]
  pools: [{name: Index, hazardRate: 0.015, lgd: 0.6, correlation: 0.3, longRunMean: 0.3, meanReversion: 1, vol: 0.3}]
