# G2++ with all its parameters given, so that nothing is calibrated.
study: scenarios
paths: 3000
horizon: 50
curve: {file: curve.csv}
rates: {model: g2, a: 0.3, sigma: 0.01, b: 0.04, eta: 0.008, rho: -0.6}
