# The with-profits contract of Boumezoued et al. 2025 (arXiv 2510.18995). The true SCR is 252.7587.
study: capital
seed: 1
model: {name: participating}
method: {name: full, primaries: 10000, secondaries: 5000}
