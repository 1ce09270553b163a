# A table of inputs and an output: 1,000 draws of f = (2x² + 3y)(zx + (1 - z)y), from Cortes (2023).
# z explains 90% of the variance, yet x tells the most about f.
study: sensitivity
data: {file: sample.csv}
output: f
methods: [sobol, shapley, ksg, regression]
