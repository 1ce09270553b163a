import type { Loan } from './loans/fields.ts';
import { type Portfolio, portfolioOf } from './loans/portfolio.ts';
import type { IrbRequest, Settings } from './settings.ts';

/** For the parts of a run that need a portfolio, which the request's rules see to. */
export function bookOf({ portfolio }: IrbRequest): Portfolio {
  return portfolioOf(portfolio as Settings<'portfolio'>);
}

export function groupOf(loan: Loan, { groupBy }: IrbRequest): string {
  return loan[groupBy] ?? '(none)';
}
