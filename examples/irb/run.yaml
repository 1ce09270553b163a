# A small made-up bank: its RWA, why that moved since the last quarter under the old rules, what three add-ons would
# cost, and its losses over a year. A row with a count stands for so many loans that are alike.
study: irb
regime: crr3
portfolio: {file: loans.csv}
attribution:
  opening: {file: opening.csv}
  regime: crr
addOns:
  - {driver: pd, size: 0.1}
  - {driver: lgd, size: 0.1}
  - {name: Five points of LGD on the SME model, driver: lgd, mode: absolute, size: 0.05, where: {model: sme}}
losses:
  sectorCorrelation: {file: sector-correlations.csv}
  stresses: [-1, -2, -3]
bank: {ownFunds: 28000000, operationalRwa: 22000000, standardisedRwa: 290000000, year: 2026}
