import { sum, weightedSum } from '@tailgrid/numerics';
import { RULES } from './rules.ts';
import type { Group } from './settings.ts';

/** Article 16(2). Idiosyncratic charges are independent; any two others have the correlation rho squared. */
export function aggregate(
  charges: readonly { readonly group: string; readonly ss: number }[],
): Record<Group | 'total', number> {
  const combined = (group: Group, rho: number): number => {
    const sizes = charges.filter((charge) => charge.group === group).map(({ ss }) => ss);
    if (sizes.length === 1) return sizes[0];
    const common = rho * sum(sizes);
    return Math.sqrt(common * common + (1 - rho * rho) * weightedSum(sizes, sizes));
  };
  const idiosyncraticCredit = combined('idiosyncraticCredit', 0);
  const idiosyncraticEquity = combined('idiosyncraticEquity', 0);
  const other = combined('other', RULES.aggregation.rho);
  return { total: idiosyncraticCredit + idiosyncraticEquity + other, idiosyncraticCredit, idiosyncraticEquity, other };
}
