import type { IrbAddOnCosts, IrbCost } from '@tailgrid/contracts';
import { CAPITAL_RATIO, driversOf, isDefaulted, type RegimeName } from '@tailgrid/credit';
import type { Executor } from '@tailgrid/engine';
import { sum } from '@tailgrid/numerics';
import { bookOf, groupOf } from './book.ts';
import { expandedRwa, shocked } from './expansion.ts';
import type { Kind, Label, Loan } from './loans/fields.ts';
import { Weighting, weighLoan } from './loans/weighting.ts';
import type { AddOn, IrbRequest } from './settings.ts';
import { type Pass, pass, totalOf } from './tally.ts';

/** The loans touched, the changes in RWA and expected loss, and the two estimates of the first. */
const UNTOUCHED = [0, 0, 0, 0, 0];

export function filterOf({ where }: AddOn): (kind: Kind) => boolean {
  const wanted = Object.entries(where).filter(([, value]) => value !== undefined) as [Label, string][];
  return (kind) => wanted.every(([label, value]) => kind[label] === value);
}

function nameOf({ name, driver, mode, size, where }: AddOn): string {
  const raise = mode === 'relative' ? `${Number((100 * size).toPrecision(12))}%` : size;
  return name ?? [`${driver} +${raise}`, ...Object.values(where).filter(Boolean)].join(', ');
}

function costsOn(loan: Loan, { driver, mode, size }: AddOn, regime: RegimeName): number[] {
  const weighting = new Weighting(loan, regime);
  const raised = { ...loan, [driver]: shocked(driver, driversOf(loan, weighting.terms)[driver], size, mode) };
  const [before, after] = [weighLoan(loan, regime), weighLoan(raised, regime)];
  const exact = after.rwa - before.rwa;
  const changes = [1, exact, after.expectedLoss - before.expectedLoss];
  // In default the weight is made of straight lines, and there is no curve to expand.
  if (isDefaulted(loan)) return [...changes, exact, exact];
  const [from, to] = [weighting.driversOf(loan), weighting.driversOf(raised)];
  const slope = weighting.derivatives(from);
  return [...changes, sum(expandedRwa(slope, from, to, 1)), sum(expandedRwa(slope, from, to, 2))];
}

export const addOnPass: Pass = pass('addOns', 'costing add-ons', (request, tally) => {
  const book = bookOf(request);
  const filters = request.addOns.map(filterOf);
  return (row) => {
    const loan = book.loan(row);
    const costs = request.addOns.flatMap((addOn, i) =>
      filters[i](loan) ? costsOn(loan, addOn, request.regime) : UNTOUCHED,
    );
    tally.add(groupOf(loan, request), costs);
  };
});

/** Each is costed alone, against the portfolio as it is. */
export async function addOnCostsOf(request: IrbRequest, executor: Executor<IrbRequest>): Promise<IrbAddOnCosts[]> {
  const { groups } = await addOnPass.runOn(executor, bookOf(request).size);
  const total = totalOf(groups);
  const costs = request.addOns.map((addOn, index) => {
    const costOf = (sums: readonly number[], group?: string): IrbCost => {
      const [loans, rwaChange, expectedLossChange, order1, order2] = sums.slice(index * UNTOUCHED.length);
      return { group, loans, rwaChange, expectedLossChange, capitalChange: CAPITAL_RATIO * rwaChange, order1, order2 };
    };
    const touched = groups.map(({ name, values }) => costOf(values, name)).filter(({ loans }) => loans > 0);
    return { name: nameOf(addOn), total: costOf(total), groups: touched.sort((a, b) => b.rwaChange - a.rwaChange) };
  });
  return costs.sort((a, b) => b.total.rwaChange - a.total.rwaChange);
}
