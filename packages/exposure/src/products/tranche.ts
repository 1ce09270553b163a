import { expectedTrancheLoss, MOST_POOL_CORRELATION, poolGiven } from '@tailgrid/credit/tranche';
import { expm1 } from '@tailgrid/numerics';
import { poolPathOf } from '../models/pools.ts';
import { refusal } from '../refusal.ts';
import { plus } from '../scenarios/form.ts';
import { directionOf, maturityOf, type Option, type Product, required } from './contract.ts';
import { logOrZero } from './options.ts';

/** Protection on a slice of a large pool, paid for up front. It pays the slice's loss at maturity. */
export const tranche: Product = {
  fields: ['underlying', 'notional', 'attachment', 'detachment'],
  contract(trade, today) {
    const [name, maturity] = [required(trade, 'underlying'), maturityOf(trade, today)];
    const slice = { attachment: required(trade, 'attachment'), detachment: required(trade, 'detachment') };
    if (slice.detachment <= slice.attachment)
      throw refusal('detachment', `must be above the attachment, ${slice.attachment}, got ${slice.detachment}`);

    const prices: Option['prices'] = (scenarios, times) => {
      const { pool, factor, correlations } = poolPathOf(scenarios, name);
      const pd = -expm1(-pool.hazardRate * maturity);
      return times.map((time) => {
        const point = scenarios.pointOf(time);
        const logLoss = scenarios.derive(() => {
          const correlation = Math.min(Math.max(correlations[point], 0), MOST_POOL_CORRELATION);
          const seen = poolGiven(
            { pd, correlation, lgd: pool.lgd },
            factor[point] / Math.sqrt(maturity),
            1 - time / maturity,
          );
          return logOrZero(expectedTrancheLoss(seen, slice));
        });
        return [{ amount: 1, logPrice: plus(scenarios.logBond(today.base, time, maturity), logLoss) }];
      });
    };
    const units = directionOf(trade) * required(trade, 'notional');
    return { maturity, events: [maturity], assets: [], flows: [], option: { units, observations: [], prices } };
  },
};
