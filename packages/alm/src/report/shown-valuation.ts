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

/** The years to name on an axis. */
export function yearTicks(records: readonly { readonly year: number }[]): number[] {
  const years = [...new Set(records.map(({ year }) => year))];
  const step = years.length > 50 ? 10 : years.length > 15 ? 5 : 1;
  return years.filter((year) => year === 1 || year % step === 0);
}
