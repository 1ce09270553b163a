# Imitates the corporate risk weight on 10,000 synthetic loans, compares the models, and explains the learned ones.
study: surrogates
seed: 1
data: { name: bank-like, rows: 10000 }
points:
  - { id: typical, pd: 0.01, lgd: 0.35, maturity: 2.5 }
  - { id: weak, pd: 0.08, lgd: 0.4, maturity: 4 }
