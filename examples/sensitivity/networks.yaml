# Mutual information by two neural methods, beside nearest neighbours.
study: sensitivity
data: {file: sample.csv, ignore: [z, unused]}
output: f
methods: [ksg, mine, mice]
mice: {splits: 2, permutations: 0}
