import type { NmrfCompletion } from '@tailgrid/contracts';
import type { Calendar, Window } from '@tailgrid/market/dates';
import { dateText } from '@tailgrid/market/dates';
import { quantileRank, valueAtRank } from '@tailgrid/numerics';
import type { Factor } from '../factor.ts';
import type { Flag } from '../flags.ts';
import { type ByStart, History } from '../history.ts';
import type { Position } from '../losses/position.ts';
import { deviationOf } from '../shocks.ts';
import { shortfallOfLosses } from '../shortfall.ts';
import type { Design } from './design.ts';
import type { ProxyPlan } from './plan.ts';

const RESERVE_LEVEL = 0.9;
/** The share of the stress period's days on which a series must have returns for its shortfall to stand. */
const LEAST_COVER = 0.8;

interface Prediction {
  readonly design: Design;
  /** By unobserved day. */
  readonly quotes: ReadonlyMap<number, number>;
  /** Out of sample. */
  readonly errors: readonly number[];
  /** The stress period. */
  readonly window: Window;
}

const byDay = ({ days, values }: History): Map<number, number> =>
  new Map(Array.from(days, (day, i) => [day, values[i]]));

export function unobservedDays({ factor, window: { first, last } }: ProxyPlan): number[] {
  const observed = new Set(factor.history?.days);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((day) => !observed.has(day));
}

export function trueValuesOf(factor: Factor): Map<number, number> {
  const { trueValues } = factor.input;
  return trueValues ? byDay(factor.historyOf(trueValues)) : new Map();
}

/** The size of error that nine in ten do not pass. */
export function reserveError(errors: readonly number[]): number {
  return valueAtRank(Float64Array.from(errors, Math.abs).sort(), quantileRank(RESERVE_LEVEL, errors.length));
}

/** What an error of this size in the factor, either way, does to the position's value. */
export function reserveFor(position: Position, error: number): number {
  return Math.max(...[-error, error].map((move) => Math.abs(position.lossAt(move, 'absolute'))));
}

/** Puts proxies between a factor's observations, and charges the completed series as if it were modellable. */
export function complete(
  { design, quotes, errors, window }: Prediction,
  calendar: Calendar,
): { completion?: NmrfCompletion; flags: Flag[] } {
  const { factor, unit, window: covered } = design.plan;
  const observed = byDay(factor.history as History);
  const predicted = [...quotes].map(([day, quote]) => [day, design.valueAt(quote, day)] as const);
  const { floor = -Infinity } = factor;
  const proxies = predicted.map(([day, value]) => [day, Math.max(value, floor)] as const);
  if (factor.returnType !== 'absolute' && proxies.some(([, value]) => !(value > 0)))
    return { flags: ['proxyNotPositive'] };

  const historyWith = (others: Iterable<readonly [number, number]>): History => {
    const points = [...new Map([...others, ...observed])].sort(([a], [b]) => a - b);
    return new History(
      Int32Array.from(points, ([day]) => day),
      points.map(([, value]) => value),
      factor.returnType,
    );
  };
  const covers = (history: History): boolean =>
    history.returnCountIn(window) >= Math.max(2, LEAST_COVER * (window.last - window.first));
  const scaledLosses = (returns: ByStart, flags?: Set<Flag>): Float64Array =>
    factor.lossesAt(returns, flags).values.map((loss) => loss * unit.scale);

  const completed = historyWith(proxies);
  if (!covers(completed)) return { flags: ['proxyFallsShort'] };
  const [returns, flags] = [completed.returnsIn(window), new Set<Flag>()];
  const losses = scaledLosses(returns, flags);
  const trueValues = trueValuesOf(factor);
  const truth = trueValues.size > 0 ? historyWith(trueValues) : undefined;
  const band = deviationOf(errors, 1);
  const completion: NmrfCompletion = {
    band,
    proxyCharge: chargeOfLosses(losses),
    reserve: reserveFor(factor.position, design.valueAt(reserveError(errors), covered.last)),
    volatilityRatio: volatilityRatio(returns.values, factor.returnsIn(window).values),
    trueCharge: truth && covers(truth) ? chargeOfLosses(scaledLosses(truth.returnsIn(window))) : undefined,
    points: Array.from(completed.days, (day, i) => ({
      date: dateText(calendar.dateOf(day)),
      value: completed.values[i],
      origin: observed.has(day) ? 'observed' : 'proxy',
      band: observed.has(day) ? undefined : design.valueAt(band, day),
      trueValue: trueValues.get(day),
    })),
    starts: Array.from(returns.starts),
    losses: [...losses],
  };
  const clamped = flags.has('clamped') || predicted.some(([, value]) => value < floor);
  return { completion, flags: clamped ? ['proxyClamped'] : [] };
}

/** With no uncertainty factor. */
export function chargeOfLosses(scaledLosses: Float64Array): number {
  return Math.max(0, shortfallOfLosses(scaledLosses));
}

function volatilityRatio(completed: Float64Array, observed: Float64Array): number | undefined {
  const ratio = deviationOf(completed, 1) / deviationOf(observed, 1);
  return observed.length > 1 && Number.isFinite(ratio) ? ratio : undefined;
}
