# Six margin calls in a year, on a set whose risk falls when its larger trade ends after three months.
study: exposure
market:
  curve: {flatZeroRate: 0.03}
  equities: [{name: X, spot: 100, simulationVol: 0.3}]
nettingSets: [{id: master, collateral: both}]
trades:
  - {id: short, nettingSet: master, type: equityForward, underlying: X, strike: 100, quantity: 30000, maturity: 0.25}
  - {id: long, nettingSet: master, type: equityForward, underlying: X, strike: 100, quantity: 10000, maturity: 1}
models:
  marginSchedules: [{nettingSet: master, calls: 6}]
