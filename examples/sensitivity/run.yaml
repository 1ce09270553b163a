# Which assumption moves the value of a made-up fund? Every run has the same random numbers.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  set:
    - "scenarios={name: hull-white, paths: 1000}"
  inputs:
    - {setting: scenarios.riskNeutral.equityVolatility, values: [0.15, 0.2, 0.25]}
    - {setting: scenarios.riskNeutral.rateVolatility, values: [0.006, 0.008, 0.01]}
    - {name: lapseRate, setting: "model.lapses[0].rate", values: [0.03, 0.04, 0.05]}
  design: {name: grid}
  replicates: 3
output: valueInForce
methods: [sobol, shapley]
