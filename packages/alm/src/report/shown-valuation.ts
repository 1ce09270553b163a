import type { FundValuation } from '@tailgrid/contracts';
import type { Amounts } from '@tailgrid/report';
import type { Checks } from '../valuation/checks.ts';

/** What a report shows of the fund today. A run that has no valuation gets no section, and no rows. */
export interface ShownValuation {
  readonly valuation?: FundValuation;
  readonly checks?: Checks;
  readonly ownFunds0: number;
  readonly amounts: Amounts;
}
