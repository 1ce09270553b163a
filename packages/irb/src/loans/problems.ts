import { checked, InvalidInput, type Problem } from '@tailgrid/contracts';
import { ASSET_CLASSES, isDefaulted } from '@tailgrid/credit';
import { wordsOf } from '../packed.ts';
import { type Loan, MOST_LOANS, type NumberField, numberFields, type PackedPortfolio } from './fields.ts';
import { lineCount } from './names.ts';
import { portfolioOf } from './portfolio.ts';

interface Rule {
  readonly field: keyof Loan;
  readonly message: string;
  broken(loan: Loan): boolean;
}

const isAdvanced = ({ approach }: Loan): boolean => approach !== 'foundation';
const isGuaranteed = ({ guaranteedShare = 0 }: Loan): boolean => guaranteedShare > 0;

const RULES: readonly Rule[] = [
  { field: 'pd', message: 'is required', broken: ({ pd }) => pd === undefined },
  { field: 'ead', message: 'is required', broken: ({ ead }) => ead === undefined },
  {
    field: 'approach',
    message: 'must be advanced: retail has no foundation approach',
    broken: (loan) => !isAdvanced(loan) && ASSET_CLASSES[loan.assetClass].retail,
  },
  {
    field: 'lgd',
    message: 'is required, unless the approach is foundation',
    broken: (loan) => loan.lgd === undefined && isAdvanced(loan),
  },
  {
    field: 'elbe',
    message: 'is required for a loan in default, which a pd of 1 means, unless the approach is foundation',
    broken: (loan) => isDefaulted(loan) && loan.elbe === undefined && isAdvanced(loan),
  },
  {
    field: 'collateral',
    message: 'is required with a securedShare',
    broken: ({ securedShare = 0, collateral }) => securedShare > 0 && collateral === undefined,
  },
  {
    field: 'commercialProperty',
    message: 'is only for the class residentialMortgage, which holds all retail mortgages',
    broken: ({ commercialProperty, assetClass }) => commercialProperty === true && assetClass !== 'residentialMortgage',
  },
  {
    field: 'guaranteedShare',
    message: 'is required with a guarantor; 1 is a full guarantee',
    broken: (loan) =>
      loan.guaranteedShare === undefined &&
      (loan.guarantorClass ?? loan.guarantorPd ?? loan.guarantorLgd) !== undefined,
  },
  {
    field: 'guarantorClass',
    message: 'is required with a guaranteedShare',
    broken: (loan) => isGuaranteed(loan) && loan.guarantorClass === undefined,
  },
  {
    field: 'guarantorPd',
    message: 'is required with a guaranteedShare',
    broken: (loan) => isGuaranteed(loan) && loan.guarantorPd === undefined,
  },
  {
    field: 'guarantorLgd',
    message: 'is required with a guaranteedShare, unless the approach is foundation',
    broken: (loan) => isGuaranteed(loan) && loan.guarantorLgd === undefined && isAdvanced(loan),
  },
  { field: 'count', message: 'must be a whole number', broken: ({ count = 1 }) => !Number.isInteger(count) },
];

/** A path is a row's index, then a field. */
export function* portfolioProblems(packed: PackedPortfolio): Iterable<Problem> {
  const misfit = layoutFault(packed);
  if (misfit) return yield { path: [], message: misfit };
  const portfolio = portfolioOf(packed);
  for (const { field, values } of portfolio.columns) yield* rangeProblems(field, values);
  for (let row = 0; row < portfolio.size; row++) {
    const id = portfolio.ids.at(row);
    if (id === '') yield { path: [row, 'id'], message: 'is required' };
    else if (portfolio.ids.firstRows[row] !== row)
      yield { path: [row, 'id'], message: `${JSON.stringify(id)} is the id of an earlier row too` };
    const loan = portfolio.loan(row);
    for (const rule of RULES) if (rule.broken(loan)) yield { path: [row, rule.field], message: rule.message };
  }
}

function layoutFault({ ids, obligors, kinds, kind, columns }: PackedPortfolio): string | undefined {
  if (ids === '') return 'has no loans';
  const size = lineCount(ids);
  if (size > MOST_LOANS) return `has ${size} loans, and the limit is ${MOST_LOANS}`;
  const fits =
    kind.length === 4 * size &&
    columns.every(({ values }) => values.length === 8 * size) &&
    (obligors === '' || lineCount(obligors) === size);
  if (!fits) return `must have an entry in each column for each of its ${size} ids`;
  if (new Set(columns.map(({ name }) => name)).size < columns.length) return 'has a column twice';
  return wordsOf(kind).every((index) => index < kinds.length) ? undefined : 'has a kind that is not among its kinds';
}

function* rangeProblems(field: NumberField, values: Float64Array): Iterable<Problem> {
  let least = values.findIndex((value) => !Number.isNaN(value));
  let greatest = least;
  if (least < 0) return;
  for (let row = least; row < values.length; row++) {
    if (values[row] < values[least]) least = row;
    if (values[row] > values[greatest]) greatest = row;
  }
  for (const row of new Set([least, greatest])) {
    try {
      checked(numberFields.shape[field], values[row]);
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      yield { path: [row, field], message: error.problems[0].message };
    }
  }
}
