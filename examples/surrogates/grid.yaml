# Every model on the 240,000 rows of the study grid. It takes about three minutes of processor time.
study: surrogates
data: { name: study-grid }
