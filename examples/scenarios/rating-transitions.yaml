# Ratings that migrate, at a speed that a random premium sets. The premium is fitted to made-up spreads.
study: scenarios
curve: {file: curve.csv}
rates: {model: hull-white, meanReversion: 0.05, sigma: 0.008}

credit:
  model: jlt
  recovery: 0.35
  sigma: 0.6
  ratings:
    # Yearly rates of moving to AA, A, BBB and default.
    - {name: AA, generator: [-0.052, 0.046, 0.004, 0.002]}
    - {name: A, generator: [0.020, -0.074, 0.050, 0.004]}
    - {name: BBB, generator: [0.002, 0.030, -0.040, 0.008]}
  spreads: {file: credit-spreads.csv}
