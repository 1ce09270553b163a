# The fund in two swaption regimes beyond any date of the history, beside a normal one.
study: sensitivity
sweep:
  run: {file: fund.yaml}
  inputs:
    - name: swaptions
      cases:
        - {label: unseen-low, set: [scenarios.swaptions.file=surface-unseen-low.csv], coordinates: {swaptionAxis1: -2.5}}
        - {label: normal, set: [scenarios.swaptions.file=surface-normal.csv], coordinates: {swaptionAxis1: 0}}
        - {label: unseen-high, set: [scenarios.swaptions.file=surface-unseen-high.csv], coordinates: {swaptionAxis1: 2.5}}
  replicates: 4
output: [valueInForce, bestEstimate, calibration.rmseBp]
centre: {input: swaptionAxis1, at: 0}
