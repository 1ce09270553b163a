# An insurer that has sold a put. The true SCR is 22.2636.
study: capital
seed: 1
model: {name: guarantee}
method: {name: full, primaries: 10000, secondaries: 5000}
