import type { ValuedPoints } from '@tailgrid/contracts';
import { maximinLatinHypercube, sobolDesign, spreadInBall } from '@tailgrid/learning';
import { type Moments, normalQuantile, type Rows } from '@tailgrid/numerics';
import type { CapitalModel } from '../../models/model.ts';
import { PURPOSE } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';

const DESIGNS = { sobol: sobolDesign, latinHypercube: maximinLatinHypercube };

export type DesignKind = keyof typeof DESIGNS;

/** How far, in standard deviations, a design goes past the quantile of a single factor. */
const OVERSHOOT = 1;
/** Each factor that does not drive the loss adds about 1 to the squared distance of a scenario; this leaves room. */
const SQUARES_A_FACTOR = 1.5;

/** Space-filling points, as independent standard normals, that reach past the quantile in every direction. */
export function proxyDesign(
  { request, model }: Pick<MethodContext, 'request' | 'model'>,
  count: number,
  kind: DesignKind = 'sobol',
): number[][] {
  const dimensions = model.factors.length;
  const alone = Math.max(2, normalQuantile(request.level)) + OVERSHOOT;
  const cube = DESIGNS[kind](count, dimensions, { seed: request.seed, purpose: PURPOSE.proxyDesign, owner: 0 });
  return spreadInBall(cube, Math.sqrt(alone * alone + SQUARES_A_FACTOR * (dimensions - 1)));
}

/** What a step needs to fit a proxy. */
export function valuedPoints(draws: Rows, values: readonly Moments[]): ValuedPoints {
  return {
    draws: draws.flat(),
    means: values.map(({ means }) => means[0]),
    counts: values.map(({ count }) => count),
    squares: values.map(({ squares }) => squares[0]),
  };
}

/** Cuts one point's numbers after another's into points. */
export function pointsOf({ factors: { length } }: CapitalModel, flat: readonly number[]): number[][] {
  return Array.from({ length: flat.length / length }, (_, i) => flat.slice(i * length, (i + 1) * length));
}
