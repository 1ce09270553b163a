# Two trades, with times in years.
study: exposure
paths: 100000
level: 0.99
times: [0.5, 1]
market:
  curve: {flatZeroRate: 0.03}
  hullWhite: {meanReversion: 0.05, sigma: 0.01}
  equities: [{name: X, spot: 100, dividendYield: 0.01, simulationVol: 0.4, impliedVol: 0.4, drift: 0.04}]
trades:
  - {id: a, type: equityForward, underlying: X, strike: 100, maturity: 2}
  - {id: b, type: swap, side: payFixed, notional: 1000000, fixedRate: 0.03, maturity: 10, paymentsPerYear: 2}
