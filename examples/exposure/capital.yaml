# Regulatory and economic capital, RAROC and EVA, for three made-up counterparties. One has a guarantor.
study: exposure
market:
  curve: {flatZeroRate: 0.03}
  hullWhite: {meanReversion: 0.05, sigma: 0.01}
  equities: [{name: X, spot: 100, simulationVol: 0.3}]
trades:
  - {id: a, counterparty: Airline, type: swap, side: receiveFixed, notional: 50000000, fixedRate: 0.03, maturity: 7, paymentsPerYear: 1}
  - {id: b, counterparty: Builder, type: swap, side: payFixed, notional: 40000000, fixedRate: 0.03, maturity: 5, paymentsPerYear: 1}
  - {id: c, counterparty: Chemist, type: equityForward, underlying: X, strike: 105, quantity: 50000, maturity: 2}
capital:
  obligors:
    - {id: Airline, pd: 0.02, lgd: 0.45, revenue: 45000, standardWeight: 1}
    - {id: Builder, pd: 0.01, lgd: 0.45, revenue: 40000, standardWeight: 1}
    - {id: Chemist, pd: 0.03, lgd: 0.6, revenue: 20000, standardWeight: 1.5, guarantor: Parent}
    - {id: Parent, pd: 0.002}
  hurdle: 0.1
  ownFunds: 500000
  marketCapital: 100000
