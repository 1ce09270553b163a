import { standaloneUnexpectedLoss } from '@tailgrid/credit/calculators';
import { bookOf } from '../book.ts';
import type { Row } from '../row-hash.ts';
import { type IrbRequest, MOST_LOANS_WITH_WORKINGS } from '../settings.ts';
import type { Loan } from './fields.ts';
import { totalEad, type WeightedLoan } from './weighting.ts';

export const WORKINGS = [
  'capital',
  'correlation',
  'b',
  'maturityFactor',
  'k',
  'supportingFactor',
  'substitutedShare',
  'unexpectedLoss',
];

export function showsWorkings(request: IrbRequest): boolean {
  return request.workings ?? bookOf(request).size <= MOST_LOANS_WITH_WORKINGS;
}

/** A loan's row in the table of exposures. */
export function exposureRow(id: string, loan: Loan, used: WeightedLoan, withWorkings: boolean): Row {
  const { riskWeight, rwa, expectedLoss, pd, lgd, maturity } = used;
  const bounds = used.bounds.join(' ');
  const row = [
    id,
    riskWeight,
    rwa,
    expectedLoss,
    loan.assetClass,
    totalEad(loan),
    pd,
    lgd,
    maturity,
    bounds || undefined,
  ];
  return withWorkings ? row.concat(workingsOf(loan, used)) : row;
}

/** In the order of `WORKINGS`. */
function workingsOf({ ead }: Loan, used: WeightedLoan): Row {
  return [
    used.capital,
    used.correlation,
    used.maturityCoefficient,
    used.maturityFactor,
    used.capitalRequirement,
    used.supportingFactor,
    used.substitutedShare,
    standaloneUnexpectedLoss({ ead, pd: used.pd, lgd: used.lgd }),
  ];
}
