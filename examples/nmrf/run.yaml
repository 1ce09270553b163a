# A made-up desk with long-dated euro swaptions and three corporate issuers. Volatilities and spreads are in basis points.
study: nmrf
ruleSet: eu
referenceDate: 2025-06-30

factors: {file: factors.csv}
observations: {file: observations.csv}
holidays: {file: holidays.csv}
swaptions: {file: swaptions.csv}

# A what-if: predict the rare volatilities from the three that are quoted daily.
proxies:
  factors: [vol 20x20, vol 30x30]
