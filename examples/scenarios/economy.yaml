# A whole economy on nine drivers, with made-up quotes. Parameters that are not written are fitted.
study: scenarios
curve: {file: curve.csv}
rates: {model: g2, a: 0.3, sigma: 0.01, b: 0.04, eta: 0.008, rho: -0.6}

realRates:
  model: glmm
  curve: [{maturity: 1, rate: 0.003}, {maturity: 10, rate: 0.007}, {maturity: 30, rate: 0.009}]
  targets: {maturities: [1, 10, 30], vol: [0.0085, 0.005, 0.003], correl: [0.62, 0.43], sd: [0.02, 0.0155, 0.009]}

equity:
  model: heston
  spot: 100
  options: {file: equity-options.csv}
  dividend: {yield: 0.025}
property: {volatility: 0.1, dividend: {yield: 0.035}}
indices:
  - {name: world, model: bsdv, options: [{expiry: 1, volatility: 0.17}, {expiry: 10, volatility: 0.19}]}
currencies:
  - {name: usd, spot: 0.92, volatility: 0.09, curve: [{maturity: 1, rate: 0.04}, {maturity: 30, rate: 0.038}]}

credit:
  model: lmn
  ratings: [{name: AA, sigma: 0.04}, {name: A, sigma: 0.05}, {name: BBB, sigma: 0.07}]
  spreads: {file: credit-spreads.csv}

correlation:
  - {first: rate1, second: real1, value: 0.4}
  - {first: rate2, second: real2, value: 0.5}
  - {first: rate2, second: equity, value: 0.2}
  - {first: equity, second: world, value: 0.8}
  - {first: equity, second: property, value: 0.4}
  - {first: world, second: property, value: 0.35}
  - {first: equity, second: credit, value: -0.4}
  - {first: world, second: credit, value: -0.35}
  - {first: equity, second: usd, value: -0.1}

terms: [1, 2, 3, 5, 10, 20, 30]
output: {formats: [parquet]}
