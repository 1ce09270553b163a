# The exact derivatives of each loan's weight, each driver's share of a shock, and the error of Taylor's estimates.
# With --set taylor.data=studyGrid, the same over 240,000 points of the corporate formula.
study: irb
regime: crr3
portfolio: {file: loans.csv}
taylor: {assetClass: corporate}
