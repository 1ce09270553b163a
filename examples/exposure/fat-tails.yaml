# One put on each of five equities that differ only in their shocks. The report sets each beside the Gaussian model.
study: exposure
times: [0.04, 0.08, 0.16, 0.24, 0.25]
market:
  curve: {flatZeroRate: 0.03}
  equities:
    rows: [{name: S}, {name: G}, {name: J}, {name: R}, {name: V}]
    defaults: {spot: 100, simulationVol: 0.25}
trades:
  rows:
    - {id: student, counterparty: Student, underlying: S}
    - {id: garch, counterparty: GARCH, underlying: G}
    - {id: jumps, counterparty: Jumps, underlying: J}
    - {id: regimes, counterparty: Regimes, underlying: R}
    - {id: sabr, counterparty: SABR, underlying: V}
  defaults: {type: europeanPut, strike: 100, maturity: 0.25, quantity: 1000}
models:
  shocks:
    - {driver: S, model: {name: student, degreesOfFreedom: 3}}
    - {driver: G, model: {name: garch, alpha: 0.1, beta: 0.88}}
    - {driver: J, model: {name: jumps, intensity: 1, meanLogJump: -0.1, sdLogJump: 0.12, diffusionVol: 0.195}}
    - {driver: R, model: {name: regimes, vols: [0.16, 0.43], stayProbabilities: [0.99, 0.96]}}
    - driver: V
      model: {name: sabr, beta: 1}
      smile: {expiry: 0.25, moneyness: [0.8, 0.9, 1, 1.1, 1.2], vols: [0.325, 0.283, 0.25, 0.231, 0.226]}
