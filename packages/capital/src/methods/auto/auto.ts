import type { Interval } from '@tailgrid/contracts';
import { inQuadrature } from '@tailgrid/numerics';
import { CONFIDENCE, CRITICAL_VALUE } from '../../confidence.ts';
import { projectionsToday, valueToday } from '../../nested/today.ts';
import type { Method, MethodContext, MethodFigures } from '../method.ts';
import { correctionStep } from './correction.ts';
import { guideStep } from './guide.ts';
import { screeningTask } from './screening.ts';
import { type AutoMethod, budgetOf } from './settings.ts';
import { type SteeredQuantile, steerToQuantile } from './steer.ts';

/** Of the budget, where today's own funds have no closed form. */
const SHARE_TODAY = 0.2;
const MOST_SECONDARIES_TODAY = 1e9;
const FIRST_ATTEMPT = 50_000;
/** A further attempt aims this far past the budget that seems enough, since to fall short again costs more. */
const SAFETY = 1.5;
const GROWTH = { least: 2, most: 50 };

/** A proxy steers the projections to the quantile, and the model has the last word. */
export const auto: Method<AutoMethod> = {
  tasks: [guideStep, screeningTask, correctionStep],
  mostProjections: budgetOf,
  run: (method, context) =>
    method.precision === undefined ? estimate(budgetOf(method), 1, context) : reach(method.precision, context),
};

type Estimate = MethodFigures & { readonly interval: Interval; readonly warnings: string[] };

/** Starts afresh with ever larger budgets, so that the proxy, the band and the smoothing all suit the last. */
async function reach(precision: number, context: MethodContext): Promise<Estimate> {
  const { executor } = context;
  for (let attempt = 1, wanted = FIRST_ATTEMPT; ; attempt++) {
    // An attempt that would leave too little for a larger one takes all that is left.
    const last = executor.remaining < (1 + GROWTH.least) * wanted;
    const figures = await estimate(last ? executor.remaining : wanted, attempt, context);
    const margin = (figures.interval.high - figures.interval.low) / 2;
    const allowed = precision * Math.abs(figures.scr);
    if (margin <= allowed) return figures;
    if (last) {
      const missed = `The budget ran out before the precision of ${precision} was reached: the interval is wider.`;
      return { ...figures, warnings: [...figures.warnings, missed] };
    }
    const growth = (SAFETY * margin * margin) / (allowed * allowed);
    wanted = Math.ceil(wanted * Math.min(GROWTH.most, Math.max(GROWTH.least, growth)));
  }
}

async function estimate(budget: number, attempt: number, context: MethodContext): Promise<Estimate> {
  const { model, executor } = context;
  const { discountFactor } = model;
  const count = 2 * Math.floor(Math.min(MOST_SECONDARIES_TODAY, SHARE_TODAY * budget) / 2);
  const secondaries = { count, antithetic: true, shared: false };
  const { ownFunds0, standardError, valuation } = await valueToday(model, secondaries, executor);
  const tail = await steerToQuantile(Math.floor((budget - projectionsToday(model, secondaries)) / 2), attempt, context);

  const scr = ownFunds0 - discountFactor * tail.quantile;
  const marginToday = CRITICAL_VALUE * standardError;
  const marginTo = (bound: number): number => inQuadrature(discountFactor * (bound - tail.quantile), marginToday);
  return {
    scr,
    interval: { low: scr - marginTo(tail.high), high: scr + marginTo(tail.low), confidence: CONFIDENCE },
    ownFunds0,
    quantile: tail.quantile,
    expectedShortfall: ownFunds0 - discountFactor * tail.tailMean,
    errors: {
      outer: discountFactor * tail.outer,
      inner: inQuadrature(discountFactor * tail.inner, standardError),
      bias: discountFactor * tail.bias,
    },
    valuation,
    steering: tail.steering,
    warnings: warningsOn(tail),
  };
}

function warningsOn({ misfit, blur, tailScale, unresolved, outer, inner }: SteeredQuantile): string[] {
  const warnings: string[] = [];
  if (misfit > tailScale) {
    warnings.push(
      'The proxy follows the model poorly near the quantile. The interval allows for that, but a small, separate part of the tail could go unseen: confirm with a larger budget.',
    );
  }
  if (blur > tailScale) {
    warnings.push(
      'The budget is small for the noise of this model, which blurs the tail: the interval may leave out a bias. Use a larger budget.',
    );
  }
  if (unresolved > 2 * CRITICAL_VALUE * inQuadrature(outer, inner)) {
    warnings.push(
      'Own funds seem to have a floor, a spike or a gap near the quantile, finer than the noise lets this budget see. The interval has been widened for it, and the SCR may lie off its centre.',
    );
  }
  return warnings;
}
