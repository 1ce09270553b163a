# How well the displaced model fits at each shift. Quotes away from the money tell the shifts apart.
study: scenarios
paths: 2000
horizon: 10
curve: {file: curve.csv}
rates: {model: ddlmm}
swaptions: {file: swaptions.csv}
shiftProfile: [0.02, 0.04, 0.068, 0.1, 0.15, 0.2, 0.3]
