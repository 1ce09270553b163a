import {
  codecOf,
  type ExposureFitBatch,
  type ExposureFittedVolatility,
  type ExposurePass,
  type ExposureRegression,
} from '@tailgrid/contracts';
import { ComputationFailed, type Task } from '@tailgrid/engine';
import { bisect } from '@tailgrid/numerics';
import type { Position } from '../book/book.ts';
import { type Swaption, swaptionsOf } from '../book/swaptions.ts';
import { Today } from '../book/today.ts';
import { discountedEeOf } from '../measures/closed-form.ts';
import { Layout, pricesOf } from '../pricing/layout.ts';
import { fitRegression } from '../pricing/regression.ts';
import { earlyExerciseOf } from '../products/early-exercise.ts';
import { PURPOSE, type Run } from '../scenarios/model.ts';
import { type ExposureRequest, MOST_SIGMA, type VolatilityPiece } from '../settings.ts';
import { runAll } from './gather.ts';
import { layoutOf, type Session, type Space, setupOf } from './workspace.ts';

/** Each batch fits one thing, and returns a pass that holds only that. */
export const fitsTask: Task<ExposureRequest, ExposureFitBatch, ExposurePass, ExposurePass> = {
  name: 'volatilities',
  batch: codecOf('ExposureFitBatch'),
  partial: codecOf('ExposurePass'),
  total: codecOf('ExposurePass'),
  evaluate: ({ name }, { request }) => ({ ...BARE_PASS, volatilities: [fitVolatility(request, name)] }),
  fold: (total, { volatilities, regressions }) => ({
    ...total,
    volatilities: [...total.volatilities, ...volatilities],
    regressions: [...total.regressions, ...regressions],
  }),
};

export const regressionsTask: typeof fitsTask = {
  ...fitsTask,
  name: 'regressions',
  evaluate: (batch, workspace) => ({ ...BARE_PASS, regressions: [fitTrade(batch, workspace)] }),
};

export const BARE_PASS: ExposurePass = { riskNeutral: true, gaussian: true, volatilities: [], regressions: [] };

/** Adds Hull-White's volatility to the pass, for each currency that has swaptions. */
export function withVolatilities({ executor, book, pass }: Session): Promise<ExposurePass> {
  const quoted = [...book.today.assets.values()].filter(({ hullWhite }) => hullWhite?.swaptions.length);
  const batches = quoted.map(({ name }) => ({ name }));
  return runAll(executor, fitsTask, { label: 'fitting volatilities to swaptions', batches, initial: pass });
}

/** Adds the coefficients of each trade that is priced by regression. */
export function withRegressions({ executor, book, pass }: Session): Promise<ExposurePass> {
  const fitted = [...book.positions.values()].filter(({ trade, end }) => trade.pricing === 'regression' && end > 0);
  const batches = fitted.map(({ trade }) => ({ pass, name: trade.id }));
  return runAll(executor, regressionsTask, { label: 'fitting exercise rules', batches, initial: pass });
}

function fitTrade({ pass, name }: ExposureFitBatch, workspace: Space): ExposureRegression {
  const { positions, today } = workspace.once(setupOf).book;
  const position = positions.get(name) as Position;
  const times = (['profiles', 'credit'] as const).flatMap(
    (purpose) => layoutOf(workspace, pass, purpose).items.find((item) => item.positions[0] === position)?.times ?? [],
  );
  const stream = { seed: workspace.request.seed, purpose: PURPOSE.regressions, owner: 0 };
  return { trade: name, ...fitRegression(earlyExerciseOf(position.trade, today), times, stream) };
}

/** Expiry by expiry: each swaption settles the volatility since the expiry before it. */
function fitVolatility(request: ExposureRequest, currency: string): ExposureFittedVolatility {
  const today = marketOf(request, currency);
  const sigmas: VolatilityPiece[] = [];
  for (const [row, swaption] of swaptionsOf(today.base, today).entries()) {
    const priceWith = (sigma: number): number => {
      const volatilities = [{ currency, sigmas: [...sigmas, { until: swaption.expiry, sigma }] }];
      return priceOf(swaption, { request, today, pass: { ...BARE_PASS, volatilities } });
    };
    const least = priceWith(0);
    let most = 0.005;
    while (most < MOST_SIGMA && priceWith(most) < swaption.price) most = Math.min(2 * most, MOST_SIGMA);
    if (!(least <= swaption.price && swaption.price <= priceWith(most))) {
      const why =
        least > swaption.price ? `below ${least.toPrecision(6)}, its price with no more volatility` : 'too high';
      throw new ComputationFailed(`swaption ${row + 1} of ${currency} cannot be fitted: its price is ${why}`);
    }
    sigmas.push({ until: swaption.expiry, sigma: bisect((sigma) => priceWith(sigma) - swaption.price, 0, most) });
  }
  return { currency, sigmas };
}

/** A market of one currency, in which its swaptions are priced. */
function marketOf({ market }: ExposureRequest, currency: string): Today {
  const { curve, hullWhite } = market.currencies.find(({ name }) => name === currency) ?? market;
  const forwardCurves = market.forwardCurves.filter((index) => (index.currency ?? market.currency) === currency);
  const alone = { currencies: [], equities: [], correlations: [], fixings: [] };
  return new Today({ ...market, ...alone, currency, curve, hullWhite, forwardCurves });
}

function priceOf({ swap, expiry }: Swaption, run: Run): number {
  const layout = new Layout(run, [{ positions: [swap], times: [expiry] }]);
  const scenarios = layout.scenarios();
  const [terms] = pricesOf(layout.items[0], scenarios);
  return discountedEeOf(terms, scenarios, expiry) ?? Number.NaN;
}
