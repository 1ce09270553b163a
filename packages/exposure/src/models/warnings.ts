import type { ExposureModelFit } from '@tailgrid/contracts';
import { gapWarnings, quotedRates, randomWalkWarnings, tenorName } from '@tailgrid/market/curve-model';
import { priceDriverOf } from '../book/today.ts';
import type { Session } from '../rounds/workspace.ts';
import { currencyOf, shockedDriverOf } from './drivers.ts';
import { scheduledSetOf, timeOfDay } from './scheduled-days.ts';
import { isNonGaussian } from './streams.ts';

/** Between today's curve and the last of the history. */
const SUSPICIOUS_GAP = 0.01;
/** Of a GARCH model's long-run volatility, as a multiple of the Gaussian one. */
const RUNAWAY = 2;

export function modelWarningsOf(session: Session): string[] {
  const fit = session.pass.models as ExposureModelFit;
  return [...onCurves(session, fit), ...onShocks(session, fit), ...onSchedules(session, fit), ...onTheRest(session)];
}

function* onCurves({ request, book, creditSets }: Session, fit: ExposureModelFit): Iterable<string> {
  for (const [i, choice] of request.models.curves.entries()) {
    const { history, quotes } = choice;
    const [model, currency] = [fit.curves[i], book.today.currency('currency', currencyOf(request, choice))];
    const own = [...gapWarnings(history, model.stepsPerYear), ...randomWalkWarnings(model)];
    const gaps = quotedRates(model.tenors, quotes, currency.logDiscount).map((rate, j) =>
      Math.abs(rate - (history.series[j].rates.at(-1) as number)),
    );
    const widest = Math.max(...gaps);
    if (widest > SUSPICIOUS_GAP)
      own.push(
        `The market's curve, on which the run starts, is ${Math.round(1e4 * widest)} basis points from the history's last at ${tenorName(model.tenors[gaps.indexOf(widest)])}.`,
      );
    if (currency.hullWhite && creditSets.length === 0)
      own.push('Its hullWhite would serve only CVA, and this run has none.');
    yield* own.map((warning) => `The curve model of ${currency.name}: ${warning}`);
  }
}

function* onShocks({ request, book }: Session, fit: ExposureModelFit): Iterable<string> {
  const barriers = [...book.positions.values()].filter(({ trade }) => trade.barrier !== undefined);
  for (const [i, choice] of request.models.shocks.entries()) {
    const multiple =
      (fit.shocks[i].garch?.longRunVol ?? 0) / shockedDriverOf(choice, request, book.today, fit.curves).vol;
    if (multiple > RUNAWAY)
      yield `The GARCH volatility of ${choice.driver} tends to ${multiple.toFixed(1)} times the Gaussian one, so distant exposures rest on its persistence.`;
    if (barriers.some(({ contract }) => priceDriverOf(contract.assets[0]) === choice.driver))
      yield `Between two times, a barrier on ${choice.driver} is watched as if its shocks were normal.`;
  }
}

function* onSchedules({ request, book, grid }: Session, fit: ExposureModelFit): Iterable<string> {
  const times = new Set(grid.times);
  for (const [i, { nettingSet, callDays, days, withoutCalls }] of fit.marginSchedules.entries()) {
    if (withoutCalls === 0) yield `The value of ${nettingSet} has no variance, so its margin schedule is arbitrary.`;
    const lag = scheduledSetOf(request.models.marginSchedules[i], book)?.margin?.closeOutDays ?? 0;
    const peaks = callDays.map((day) => day + lag - 1).filter((day) => day <= days);
    if (peaks.some((day) => !times.has(timeOfDay(day))))
      yield `The exposure of ${nettingSet} peaks just before each scheduled call is met, and the times miss some of those days. The default grid has them all.`;
  }
}

function* onTheRest({ request, book, creditSets }: Session): Iterable<string> {
  if (isNonGaussian(request) && creditSets.length > 0 && request.measure === 'realWorld')
    yield 'The shocks and the moving correlations are of the real world, so CVA and exposure given default are without them.';
  const held = new Set([...book.positions.values()].map(({ trade }) => trade.type === 'tranche' && trade.underlying));
  for (const { name } of request.models.pools) if (!held.has(name)) yield `No tranche refers to the pool ${name}.`;
}
