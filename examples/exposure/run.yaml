# What four made-up counterparties may come to owe, against their limits, with a proposed trade.
# "CVaR" means two things, and a run gives both: Credit VaR is the pfe, and conditional VaR is the es.
study: exposure
seed: 1
paths: 10000
level: 0.99
closedForms: true

market:
  asOf: 2025-12-31
  currency: EUR
  curve: {file: eur.csv}
  hullWhite: {meanReversion: 0.05, sigma: 0.008}
  forwardCurves:
    - {name: EUR6M, curve: {file: eur-6m.csv}}
  currencies:
    - {name: USD, spot: 0.86, impliedVol: 0.09, curve: {flatZeroRate: 0.037}, hullWhite: {meanReversion: 0.04, sigma: 0.009}}
  equities:
    - {name: INDEX, spot: 100, dividendYield: 0.02, simulationVol: 0.25, impliedVol: 0.22, drift: 0.05}
  correlations:
    - {first: EUR.rate, second: USD.rate, value: 0.6}
    - {first: USD.fx, second: INDEX, value: -0.2}
  fixings:
    - {name: EUR6M, date: 2025-06-27, value: 0.0205}
    - {name: EUR6M, date: 2025-12-29, value: 0.0214}
    - {name: EUR6M, date: 2025-12-30, value: 0.0213}

trades: {file: trades.csv}
newTrades:
  - {id: proposed, type: fxForward, nettingSet: airline-isda, side: payForeign, foreignCurrency: USD,
     foreignNotional: 3000000, notional: 2450000, maturityDate: 2029-12-31}
nettingSets: {file: netting-sets.csv}
counterparties: {file: counterparties.csv}
bank: {spread: 0.006}
limits: {file: limits.csv}
givenAmounts:
  - {counterparty: airline, kind: loan, date: 2025-12-31, amount: 2000000}
  - {counterparty: airline, kind: settlement, date: 2029-12-31, amount: 2450000}
