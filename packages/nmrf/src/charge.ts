import type { NmrfCharge, NmrfDirect, NmrfShocks, NmrfStepwise } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { sum } from '@tailgrid/numerics';
import type { Unit } from './book.ts';
import { type Calibration, calibrate, during, type Measuring } from './calibration.ts';
import type { Flag } from './flags.ts';
import { onCommonStarts, summed } from './history.ts';
import { largestLoss } from './losses/peak.ts';
import { RULES } from './rules.ts';
import { calibrated } from './shocks.ts';
import { shortfallOfLosses, ucf } from './shortfall.ts';
import { type Extreme, worstOfFourPoints, worstOfRange } from './stepwise.ts';

interface Measure {
  readonly calibrations: Calibration[];
  readonly extreme: Extreme;
  readonly stepwiseSs: number;
  /** If it was asked for, and there are enough losses. */
  readonly direct?: NmrfDirect;
}

/** A unit's stress scenario risk measure in its stress period, with how it came about. */
export function chargeOf(unit: Unit, measuring: Measuring): NmrfCharge {
  const { id, bucket, group, scale } = unit;
  const common = { id, bucket, group, scale };
  if (unit.method === 'supervisory') {
    const ss = supervisoryCharge(unit);
    return { ...common, method: 'supervisory', ss, shocks: [], flags: ss > 0 ? [] : ['noLoss'] };
  }
  const { book, window, flags } = measuring;
  const { calibrations, extreme, stepwiseSs, direct } = measure(unit, measuring);
  if (unit.method === 'direct' && !direct) {
    const period = during(unit.factors[0], window, book);
    const lack = flags.has('stale')
      ? `the quotes of ${id}${period} are stale`
      : `${id} has fewer${unit.bucket ? ' on dates common to its factors' : ''}${period}`;
    throw new ComputationFailed(`the direct method needs ${RULES.leastReturns.direct} returns, and ${lack}`);
  }
  if (direct?.ss === 0) flags.add('noLoss');
  const { gridLosses, loss, kappa, phi } = extreme;
  const stepwise: NmrfStepwise = { gridLosses, loss, kappa, phi, ss: stepwiseSs };
  const { method } = calibrations.find((one) => one.method === 'fallback') ?? calibrations[0];
  return {
    ...common,
    method: direct ? 'direct' : method,
    ss: direct?.ss ?? stepwiseSs,
    shocks: calibrations.map((one, i) => shocksRecord(one, extreme.shocks[i])),
    stepwise,
    direct,
    flags: [...flags],
  };
}

/** The figure alone, in a candidate period. Where the direct method has too few losses, the stepwise one stands in. */
export function candidateCharge(unit: Unit, measuring: Measuring): number {
  const { direct, stepwiseSs } = measure(unit, measuring);
  return direct?.ss ?? stepwiseSs;
}

/** The largest possible loss or, where there is none, the user's 99.95% loss of ten days (Article 14). */
export function supervisoryCharge({ factors, scale }: Unit): number {
  return sum(
    factors.map(({ position, input }) =>
      position.isBounded ? Math.max(0, largestLoss(position)) : scale * (input.supervisoryLoss as number),
    ),
  );
}

function measure(unit: Unit, measuring: Measuring): Measure {
  const { rules, flags } = measuring;
  const calibrations = calibrate(unit, measuring);
  const extreme =
    rules.search === 'fourPoints' ? worstOfFourPoints(calibrations, flags) : worstOfRange(calibrations[0], flags);
  const stepwiseSs = unit.scale * extreme.kappa * Math.max(0, extreme.loss);
  // Stale quotes would give a direct charge of nothing.
  const direct = unit.method === 'direct' && !flags.has('stale') ? directOf(unit, calibrations, flags) : undefined;
  return { calibrations, extreme, stepwiseSs, direct };
}

/** The shortfall of the losses at every return (Articles 2 and 5). */
function directOf({ scale }: Unit, calibrations: readonly Calibration[], flags: Set<Flag>): NmrfDirect | undefined {
  const each = calibrations.map(({ factor, returns }) => factor.lossesAt(returns, flags));
  const losses = each.length > 1 ? summed(onCommonStarts(each)) : each[0].values;
  if (losses.length < RULES.leastReturns.direct) return undefined;
  const es = shortfallOfLosses(losses);
  return { losses: losses.length, es, ucf: ucf(losses.length), ss: Math.max(0, es) * ucf(losses.length) * scale };
}

function shocksRecord(
  { factor, method, fallback, returns, type, shocks }: Calibration,
  extremeShock: number,
): NmrfShocks {
  const [csDown, csUp] = [calibrated(shocks.down), calibrated(shocks.up)];
  const { level, position } = factor;
  const [low, high] = level === undefined ? [] : [-csDown, csUp].map((shock) => level + position.moveOf(shock, type));
  return {
    factor: factor.id,
    method,
    fallback,
    returns: returns.values.length,
    shockType: type,
    csDown,
    csUp,
    ucfDown: shocks.down.ucf,
    ucfUp: shocks.up.ucf,
    low,
    high,
    extremeShock,
  };
}
