# Correlations estimated from five made-up years of monthly changes, then shocked beyond what can hold together.
study: scenarios
curve: {file: curve.csv}
rates: {model: g2, a: 0.3, sigma: 0.01, b: 0.04, eta: 0.008, rho: -0.6}
equity: {volatility: 0.18}
property: {volatility: 0.1}

correlationHistory: {file: history.csv, terms: {rate1: 1, rate2: 10}}
correlation:
  - {first: rate1, second: equity, shock: 0.6}
  - {first: rate2, second: equity, shock: 0.6}
correlationRepair: block

generator: pcg64
generatorTest: {}
