import { mean } from '@tailgrid/numerics';
import { primaryDraws } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';
import { lowest } from '../sampling/lowest.ts';
import { secondariesFor } from '../sampling/settings.ts';

export const PILOT = { share: 0.1, leastProjections: 600, mostPrimaries: 1000, projectionsPerPrimary: 12 };
/** The worst fifth are revalued, with two thirds of the projections, and their worse half stands for the tail. */
const REVALUED_SHARE = 1 / 5;
const SCREENING_SHARE = 1 / 3;

/** The secondaries at which a valuation's noise equals the scale of the tail: its mean distance below its edge. */
export async function secondariesAtTailScale(
  projections: number,
  antithetic: boolean,
  { model, request, valuer }: MethodContext,
): Promise<number> {
  const least = PILOT.leastProjections / PILOT.projectionsPerPrimary;
  const count = Math.min(Math.max(least, Math.floor(Math.sqrt(projections) * 2)), PILOT.mostPrimaries);
  const drawsOf = primaryDraws(model, request.seed, false);
  const label = 'measuring the noise';
  const points = Array.from({ length: count }, (_, primary) => drawsOf(primary));
  const few = secondariesFor((SCREENING_SHARE * projections) / count);
  const rough = await valuer.value({ label, points, secondaries: few, antithetic });

  const worst = lowest(
    rough.map(({ means }) => means[0]),
    Math.floor(REVALUED_SHARE * count),
  );
  const many = secondariesFor((projections - count * few) / worst.length);
  const fine = await valuer.value({ label, points: worst.map((i) => points[i]), secondaries: many, antithetic });
  const sorted = new Float64Array(fine.map(({ means }) => means[0])).sort();
  const edge = Math.floor(sorted.length / 2);
  const scale = sorted[edge] - mean(sorted.subarray(0, edge));
  const variance = (antithetic ? 2 : 1) * mean(fine.map(({ count, squares }) => squares[0] / (count - 1)));
  return scale > 0 ? variance / (scale * scale) : 0;
}
