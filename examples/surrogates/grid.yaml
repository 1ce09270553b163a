# Every model on the 240,000 rows of the study grid. It takes a minute or two of processor time.
study: surrogates
data: { name: study-grid }
