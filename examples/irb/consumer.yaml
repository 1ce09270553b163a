# From a lender's file, as it is, to a PD for each grade, risk weights and a loss distribution. The loans are made up,
# with the columns of the public Lending Club data: for those, add --set portfolio.file=lending_club.csv
study: irb
regime: crr3
groupBy: grade
portfolio:
  file: consumer-loans.csv
  columns: {id: rownames, ead: funded_amnt, grade: sub_grade, outcome: Class}
  defaults: {assetClass: otherRetail, lgd: 0.85}    # the file has no LGD: this is an assumption
  ignore: [term, int_rate, addr_state, verification_status, annual_inc, emp_length, delinq_2yrs, inq_last_6mths,
    revol_util, acc_now_delinq, open_il_6m, open_il_12m, open_il_24m, total_bal_il, all_util, inq_fi, inq_last_12m,
    delinq_amnt, num_il_tl, total_il_high_credit_limit]
pdScale:
  outcomes: {defaulted: [bad], performing: [good]}
  gradeCharacters: 1    # C4 is in grade C
losses: {scenarios: 50000}
