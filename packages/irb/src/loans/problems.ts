import { checked, InvalidInput, type Problem } from '@tailgrid/contracts';
import { ASSET_CLASSES, isDefaulted } from '@tailgrid/credit';
import { type Loan, MOST_LOANS, numberFields, type PackedPortfolio } from './fields.ts';
import { lineCount } from './names.ts';
import { type Column, cellAt, type Portfolio, portfolioOf } from './portfolio.ts';

export const MOST_PROBLEMS = 100;

type Complaint = (field: keyof Loan | 'id', message: string) => void;

const UNLESS_FOUNDATION = 'unless the approach is foundation';

function checkLoan(loan: Loan, complain: Complaint): void {
  const { assetClass, count = 1, securedShare = 0 } = loan;
  const advanced = loan.approach !== 'foundation';
  if (loan.pd === undefined) complain('pd', 'is required');
  if (loan.ead === undefined) complain('ead', 'is required');
  if (advanced && loan.lgd === undefined) complain('lgd', `is required, ${UNLESS_FOUNDATION}`);
  if (advanced && isDefaulted(loan) && loan.elbe === undefined)
    complain('elbe', `is required for a loan in default, which a pd of 1 means, ${UNLESS_FOUNDATION}`);
  if (!advanced && ASSET_CLASSES[assetClass].retail)
    complain('approach', 'must be advanced: retail has no foundation approach');
  if (securedShare > 0 && loan.collateral === undefined) complain('collateral', 'is required with a securedShare');
  if (loan.commercialProperty && assetClass !== 'residentialMortgage')
    complain('commercialProperty', 'is only for the class residentialMortgage, which holds all retail mortgages');
  if (!Number.isInteger(count)) complain('count', `must be a whole number, got ${count}`);
  checkGuarantee(loan, complain);
}

function checkGuarantee(loan: Loan, complain: Complaint): void {
  const { guaranteedShare, guarantorClass, guarantorPd, guarantorLgd } = loan;
  if (guaranteedShare === undefined && (guarantorClass ?? guarantorPd ?? guarantorLgd) !== undefined)
    complain('guaranteedShare', 'is required with a guarantor; 1 is a full guarantee');
  if (!guaranteedShare) return;
  if (guarantorClass === undefined) complain('guarantorClass', 'is required with a guaranteedShare');
  if (guarantorPd === undefined) complain('guarantorPd', 'is required with a guaranteedShare');
  if (guarantorLgd === undefined && loan.approach !== 'foundation')
    complain('guarantorLgd', `is required with a guaranteedShare, ${UNLESS_FOUNDATION}`);
}

/** A path is a row's index, then a field. */
export function portfolioProblems(packed: PackedPortfolio): Problem[] {
  const misfit = layoutFault(packed);
  if (misfit) return [{ path: [], message: misfit }];
  const portfolio = portfolioOf(packed);
  const { ids, kinds, size } = portfolio;
  const problems = portfolio.columns.flatMap((column) => rangeProblems(column, portfolio));
  let row = 0;
  const complain: Complaint = (field, message) => problems.push({ path: [row, field], message });
  for (; row < size && problems.length < MOST_PROBLEMS; row++) {
    if (ids.firstRows[row] !== row) complain('id', `${JSON.stringify(ids.at(row))} is the id of an earlier row too`);
    if (portfolio.kindAt(row) < kinds.length) checkLoan(portfolio.loan(row), complain);
    else complain('assetClass', "is of a kind that is not among the portfolio's kinds");
  }
  const nameless = ids.rowOf('');
  return nameless === undefined ? problems : [{ path: [nameless, 'id'], message: 'is required' }, ...problems];
}

function layoutFault({ ids, obligors, kind, columns }: PackedPortfolio): string | undefined {
  if (ids === '') return 'has no loans';
  const size = lineCount(ids);
  if (size > MOST_LOANS) return `has ${size} loans, and the limit is ${MOST_LOANS}`;
  const fits =
    kind.length === 4 * size &&
    columns.every(({ values }) => values.length === 8 * size) &&
    (obligors === '' || lineCount(obligors) === size);
  if (!fits) return `must have an entry in each column for each of its ${size} ids`;
  return new Set(columns.map(({ name }) => name)).size < columns.length ? 'has a column twice' : undefined;
}

/** Of the least and the greatest value. */
function rangeProblems(column: Column, { size }: Portfolio): Problem[] {
  const [least, greatest] = [
    { row: -1, value: Infinity },
    { row: -1, value: -Infinity },
  ];
  for (let row = 0; row < size; row++) {
    const value = cellAt(column, row);
    if (value < least.value) Object.assign(least, { row, value });
    if (value > greatest.value) Object.assign(greatest, { row, value });
  }
  return [...new Set([least.row, greatest.row])].flatMap((row) => {
    try {
      if (row >= 0) checked(numberFields.shape[column.field], cellAt(column, row));
      return [];
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      return { path: [row, column.field], message: error.problems[0].message };
    }
  });
}
