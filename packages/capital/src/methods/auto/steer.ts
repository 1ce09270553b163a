import type { CorrectedQuantile, Guide, Screening, ScreeningBatch, Sounding, Steering } from '@tailgrid/contracts';
import { Polynomial } from '@tailgrid/learning';
import { inQuadrature, type Rows, Sobol } from '@tailgrid/numerics';
import { correlated, PURPOSE } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';
import { broadSpread } from './clouds.ts';
import { correctionStep } from './correction.ts';
import { guideStep } from './guide.ts';
import { correctionPlanOf, pilotsOf, SCREENINGS } from './plan.ts';
import { screeningTask } from './screening.ts';

const PRIMARIES_FOR_PILOT = 8192;
const MOST_PRIMARIES_KEPT = 1024;

export interface SteeredQuantile extends CorrectedQuantile {
  readonly steering: Steering;
  /** To be weighed against the tail's scale, as the misfit is. */
  readonly blur: number;
  readonly tailScale: number;
}

/** The quantile of own funds at one year, for so many antithetic pairs. Attempts, counted from 1, are independent. */
export async function steerToQuantile(
  pairs: number,
  attempt: number,
  context: MethodContext,
): Promise<SteeredQuantile> {
  const { model, executor } = context;
  const owner = attempt * (SCREENINGS + 1);
  const { guide, pairsSpent } = await pilot(pairs, owner, context);

  const { points, pairsEach, primaries, width, bandwidth, blur } = correctionPlanOf(pairs - pairsSpent, guide);
  const batch = { guide, centre: guide.quantile, width, primaries, picks: points / SCREENINGS, owner: owner + 1 };
  const screenings = await screen(batch, SCREENINGS, context);
  const picks = screenings.flatMap((screening) => screening.picks);
  const soundings = await sound('valuing primaries near the quantile', drawsOf(picks), pairsEach, context);
  const corrected = await correctionStep.runOn(
    executor,
    { label: 'correcting the proxy' },
    {
      screenings: screenings.map((screening) => ({ ...screening, picks: screening.picks.map(withoutDraws) })),
      soundings: soundings.map(withoutDraws),
      proxyQuantile: guide.quantile,
      bandwidth,
    },
  );

  const steering = {
    proxyTerms: guide.terms.length,
    proxyDegree: new Polynomial(guide.terms).degree,
    proxyQuantile: guide.quantile,
    misfit: corrected.misfit,
    screened: SCREENINGS * primaries,
    valued: points,
    secondaries: 2 * pairsEach,
    attempts: attempt,
    primaries: soundings.slice(0, MOST_PRIMARIES_KEPT).map(({ draws, ownFunds, variance }, i) => ({
      proxy: picks[i].proxy,
      ownFunds,
      standardError: Math.sqrt(variance),
      factors: correlated(model, draws),
    })),
  };
  return { ...corrected, steering, blur, tailScale: guide.tailScale };
}

/** A first proxy, from points in every direction, tells where to take the points for a second. */
async function pilot(
  pairs: number,
  owner: number,
  context: MethodContext,
): Promise<{ guide: Guide; pairsSpent: number }> {
  const { request, model, executor } = context;
  const dimensions = model.factors.length;
  const { broad, near } = pilotsOf(pairs, dimensions);

  const sobol = new Sobol(dimensions, { seed: request.seed, purpose: PURPOSE.autoPilot, owner });
  const spread = broadSpread(dimensions, request.level);
  const design = Array.from({ length: broad.points }, (_, i) => sobol.normalsAt(i).map((draw) => spread * draw));
  const soundings = await sound('exploring the risk factors', design, broad.pairsEach, context);
  const earlier = await guideStep.runOn(executor, { label: 'fitting a first proxy' }, { soundings, owner });

  const width = inQuadrature(earlier.tailScale, earlier.misfit);
  const band = { guide: earlier, centre: earlier.quantile - width, width };
  const [{ picks }] = await screen({ ...band, primaries: PRIMARIES_FOR_PILOT, picks: near.points, owner }, 1, context);
  soundings.push(...(await sound('exploring the tail', drawsOf(picks), near.pairsEach, context)));
  return {
    guide: await guideStep.runOn(executor, { label: 'refitting the proxy' }, { soundings, earlier, owner: owner + 1 }),
    pairsSpent: broad.points * broad.pairsEach + near.points * near.pairsEach,
  };
}

async function screen(first: ScreeningBatch, batches: number, { executor }: MethodContext): Promise<Screening[]> {
  const { screenings } = await executor.run(screeningTask, {
    label: 'ranking primaries by the proxy',
    batches,
    initial: { screenings: [] },
    batchAt: (index) => ({ ...first, owner: first.owner + index }),
    workAt: () => 0,
  });
  return screenings;
}

async function sound(label: string, points: Rows, pairs: number, { valuer }: MethodContext): Promise<Sounding[]> {
  const values = await valuer.value({ label, points, secondaries: 2 * pairs, antithetic: true });
  return values.map(({ means, squares }, i) => ({
    draws: [...points[i]],
    ownFunds: means[0],
    variance: squares[0] / (pairs - 1) / pairs,
    pairs,
  }));
}

function drawsOf(picks: readonly { draws: number[] }[]): Rows {
  return picks.map(({ draws }) => draws);
}

function withoutDraws<Point extends { draws: number[] }>(point: Point): Point {
  return { ...point, draws: [] };
}
