# Loans that take their PD, LGD, EAD and maturity from a made-up history; and the models of Merton and Vasicek.
study: irb
regime: crr3
portfolio:
  defaults: {assetClass: corporate}
  rows:
    - {id: term, grade: A, lgdPool: secured, ead: 1000000, collateral: realEstate}
    - {id: line, grade: B, lgdPool: unsecured, drawn: 600000, undrawn: 400000, ccfPool: lines, maturity: 1}
    - {id: guaranteed, grade: C, lgdPool: unsecured, ead: 500000, maturity: 3,
       guaranteedShare: 0.8, guarantorClass: sovereign, guarantorPd: 0.0002, guarantorLgd: 0.45}
cashFlows:
  - {id: term, time: 1, amount: 100000}
  - {id: term, time: 2, amount: 100000}
  - {id: term, time: 3, amount: 1100000}
pdScale:
  margin: 0.0005
  history:
    - {grade: A, year: 2023, obligors: 1000, defaults: 1}
    - {grade: A, year: 2024, obligors: 1200, defaults: 3}
    - {grade: B, year: 2023, obligors: 500, defaults: 5}
    - {grade: B, year: 2024, obligors: 400, defaults: 8}
    - {grade: C, year: 2023, obligors: 150, defaults: 9}
    - {grade: C, year: 2024, obligors: 160, defaults: 7}
workouts:
  referenceRate: 0.03
  addOns: {cost: 0.02, downturn: 0.04}
  recoveries:
    - {id: w1, pool: secured, exposure: 200, time: 1.5, amount: 185}
    - {id: w2, pool: unsecured, exposure: 100, time: 1, amount: 40}
    - {id: w2, pool: unsecured, exposure: 100, time: 2, amount: 30}
    - {id: w3, pool: unsecured, exposure: 80, time: 3, amount: 45}
conversionFactors:
  margin: 0.05
  history:
    - {pool: lines, drawn: 600, limit: 1000, eadAtDefault: 900}
    - {pool: lines, drawn: 100, limit: 500, eadAtDefault: 280}
firms:
  - {id: listed, assets: 100, debt: 70, rate: 0.03, volatility: 0.25, horizon: 1}
pools:
  - {id: corporates, pd: 0.01, correlation: 0.192784, defaultRate: 0.05}
