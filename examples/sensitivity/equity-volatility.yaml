# Market data, for scale: the fund's value against the volatility of equity, at three levels of swaption volatilities.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - {name: equityVolatility, setting: scenarios.equity.volatility, uniform: [0.1, 0.3], steps: 5}
    - {name: swaptionScale, setting: scenarios.swaptions.scale, values: [0.75, 1, 1.25]}
  replicates: 2
output: valueInForce
centre: {input: equityVolatility, at: 0.2}
