import type { IrbTotals, IrbWeights } from '@tailgrid/contracts';
import { BOUNDS, CAPITAL_RATIO, isDefaulted, REGIMES } from '@tailgrid/credit';
import type { Executor } from '@tailgrid/engine';
import { bookOf, groupOf } from './book.ts';
import { cautionsOf } from './loans/cautions.ts';
import { exposureRow, showsWorkings } from './loans/exposure-row.ts';
import type { Loan } from './loans/fields.ts';
import { totalEad, weighLoan } from './loans/weighting.ts';
import type { IrbRequest } from './settings.ts';
import { type Pass, pass, totalOf, warningOf } from './tally.ts';

const NO_MORTGAGE = [0, 0, 0, 0];

/** EAD and EAD x LGD of a performing retail mortgage: in the first two places if residential, in the others if not. */
function mortgageSums(loan: Loan, lgd: number): number[] {
  if (loan.assetClass !== 'residentialMortgage' || isDefaulted(loan)) return NO_MORTGAGE;
  const ead = totalEad(loan);
  return loan.commercialProperty ? [0, 0, ead, ead * lgd] : [ead, ead * lgd, 0, 0];
}

export const weightsPass: Pass = pass('weights', 'weighting loans', (request, tally) => {
  const book = bookOf(request);
  const withWorkings = showsWorkings(request);
  return (row) => {
    const id = book.ids.at(row);
    const loan = book.loan(row);
    const weighted = weighLoan(loan, request.regime);
    const sums = [1, totalEad(loan), weighted.rwa, weighted.expectedLoss, ...mortgageSums(loan, weighted.lgd)];
    tally.add(groupOf(loan, request), sums);
    tally.record('exposures', exposureRow(id, loan, weighted, withWorkings));
    for (const bound of weighted.bounds) tally.flag(bound, id);
    for (const text of cautionsOf(loan, request.regime, weighted)) tally.flag(text, id);
  };
});

export async function weightsOf(
  request: IrbRequest,
  executor: Executor<IrbRequest>,
): Promise<{ weights: IrbWeights; warnings: string[] }> {
  const { groups, flags, hashes } = await weightsPass.runOn(executor, bookOf(request).size);
  const total = totalOf(groups);
  const bounds = BOUNDS.flatMap((bound) => flags.filter(({ name }) => name === bound));
  return {
    weights: {
      total: totalsOf(total),
      groups: groups.map(({ name, values }) => totalsOf(values, name)),
      bounds,
      hashes,
    },
    warnings: [
      ...flags.filter((flag) => !bounds.includes(flag)).map(warningOf),
      ...averageLgdBreaches(request, total.slice(-NO_MORTGAGE.length)),
    ],
  };
}

function totalsOf([loans, ead, rwa, expectedLoss]: readonly number[], group?: string): IrbTotals {
  return {
    group,
    loans,
    ead,
    rwa,
    expectedLoss,
    capital: CAPITAL_RATIO * rwa,
    density: ead > 0 ? rwa / ead : undefined,
  };
}

/** An average that is on the floor must not fall below it by the rounding of its sums. */
const ROUNDING = 1e-9;

function averageLgdBreaches({ regime }: IrbRequest, sums: readonly number[]): string[] {
  return (['residential', 'commercial'] as const).flatMap((property, i) => {
    const floor = REGIMES[regime].averageLgdFloor?.[property] ?? 0;
    const average = sums[2 * i + 1] / sums[2 * i];
    if (!(average < floor - ROUNDING)) return [];
    return `The average LGD of retail mortgages on ${property} property is ${average.toFixed(4)}, below the floor of ${floor}. No loan has been changed for it.`;
  });
}
