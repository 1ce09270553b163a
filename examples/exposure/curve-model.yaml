# A swap under the curve model, calibrated to made-up weekly rates. The first factor's shocks are fitted to its residuals.
study: exposure
times: [0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
market:
  currency: EUR
  curve: {maturities: [0.25, 1, 3, 5, 10, 30], rates: [0.025, 0.027, 0.031, 0.034, 0.039, 0.044]}
trades:
  - {id: swap, type: swap, side: payFixed, notional: 1000000, fixedRate: 0.038, maturity: 10, paymentsPerYear: 2}
models:
  curves:
    - history: {file: rate-history.csv}
      model: {factors: 3, stepsPerYear: 52}
  shocks:
    - {driver: EUR.factor1, model: {name: garch}}
