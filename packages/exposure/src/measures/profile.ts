import type { ExposurePoint, ExposureProfile } from '@tailgrid/contracts';

type Point = Pick<ExposurePoint, 'time' | 'ee'>;

/** The running maximum of EE, from the current exposure on. */
export function effectiveEeOf(points: readonly Point[]): number[] {
  let peak = 0;
  return points.map(({ ee }) => {
    peak = Math.max(peak, ee);
    return peak;
  });
}

/** Over time, up to a horizon or the last point. Each interval counts at its end, as in the Basel framework, CRE53.13. */
function averageOf(points: readonly Point[], values: readonly number[], horizon: number): number {
  const span = Math.min(horizon, points[points.length - 1].time);
  const reach = (i: number): number => Math.min(points[i].time, span);
  if (span === 0) return values[0];
  return values.reduce((total, value, i) => (i === 0 ? 0 : total + value * (reach(i) - reach(i - 1))), 0) / span;
}

/** `points` start at time 0. */
export function averagesOf(
  points: readonly Point[],
  maturity: number,
  alpha: number,
): Pick<ExposureProfile, 'averageCurrentRisk' | 'epe' | 'effectiveEpe' | 'ead'> {
  const [ee, firstYear] = [points.map((point) => point.ee), Math.min(maturity, 1)];
  const effectiveEpe = averageOf(points, effectiveEeOf(points), firstYear);
  return {
    averageCurrentRisk: averageOf(points, ee, maturity),
    epe: averageOf(points, ee, firstYear),
    effectiveEpe,
    ead: alpha * effectiveEpe,
  };
}

/** The first point with the highest PFE. */
export const peakOf = (points: readonly ExposurePoint[]): ExposurePoint =>
  points.reduce((peak, point) => (point.pfe > peak.pfe ? point : peak));

export function profileOf(
  points: ExposurePoint[],
  maturity: number,
  alpha: number,
): Omit<ExposureProfile, 'scope' | 'id' | 'factors'> {
  const peak = peakOf(points);
  return {
    maturity,
    markToMarket: points[0].meanValue,
    currentExposure: points[0].ee,
    peakPfe: peak.pfe,
    peakPfeTime: peak.time,
    peakEs: Math.max(...points.map(({ tail }) => tail?.es ?? 0)),
    ...averagesOf(points, maturity, alpha),
    points,
  };
}
