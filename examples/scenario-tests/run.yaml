# Tests made-up scenario tables from another generator. A real set needs thousands of paths.
study: scenario-tests
horizon: 5
curve: {file: curve.csv}

deflators: {file: deflators.csv}
equity: {file: equity.csv}
zeroRates: {file: zero-rates.csv}

bondTerms: [5, 10]
swaptions:
  - {expiry: 1, tenor: 5, volatility: 0.0071}
  - {expiry: 2, tenor: 10, volatility: 0.0064}
  - {expiry: 5, tenor: 5, volatility: 0.0066}
