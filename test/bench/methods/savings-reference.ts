// The SCR of a model by brute force, with no proxy: every primary is valued, and those near the quantile ever more precisely.
import { mean, momentsOf, quantileRank, Sobol, standardError } from '@tailgrid/numerics';
import { modelOf } from '../../../packages/capital/src/models/index.ts';
import { FreshValuer } from '../../../packages/capital/src/nested/fresh.ts';
import { valueChosenPrimaries } from '../../../packages/capital/src/nested/rounds.ts';
import { correlated, PURPOSE } from '../../../packages/capital/src/nested/scenarios.ts';
import { valueToday } from '../../../packages/capital/src/nested/today.ts';
import { executorOn } from '../../../packages/capital/src/testing/run-method.ts';

const SEED = 1_000_000;
const SCRAMBLES = 8;
/** Each stage values its zone on shared secondaries, and keeps the ranks between these multiples of the quantile's. */
const STAGES = [
  { secondaries: 32, keep: [0, 8] },
  { secondaries: 256, keep: [0.55, 1.8] },
  { secondaries: 2048, keep: [0.88, 1.12] },
  { secondaries: 12_288, keep: [1, 1] },
];
/** On each side of the quantile's own primary, in the last zone. */
const NEIGHBOURS = 5;
const LAST_SECONDARIES = 200_000;
const SECONDARIES_TODAY = 1_000_000;

const standardErrorOfMean = (values) => standardError(momentsOf(values), 0);

export async function bruteForceScr(request, primaries) {
  const model = modelOf({ request });
  const executor = executorOn(model, { ...request, seed: SEED });
  const rank = quantileRank(1 - request.level, primaries);
  let zone = Array.from({ length: SCRAMBLES }, (_, scramble) => {
    const sobol = new Sobol(model.factors.length, { seed: SEED, purpose: PURPOSE.sobolScramble, owner: scramble });
    return Array.from({ length: primaries / SCRAMBLES }, (_, i) => ({ scramble, draws: sobol.normalsAt(i) }));
  }).flat();
  const below = [];
  const ownFundsPerRank = [];

  for (const { secondaries, keep } of STAGES) {
    const points = zone.map(({ draws }) => correlated(model, draws));
    const plan = { count: secondaries, antithetic: true, shared: true };
    const values = await valueChosenPrimaries(model, { label: 'screening', points, secondaries: plan }, executor);
    const sorted = zone
      .map((primary, place) => ({ ...primary, place, value: values[place] }))
      .sort((a, b) => a.value - b.value);
    // If the tail draws on the very end of the zone, the stage before may have dropped some of it.
    const reach = Math.max(...sorted.slice(0, rank - below.length).map(({ place }) => place + 1));
    if (zone.length < primaries)
      console.error(`${secondaries} secondaries: the tail lies within the first ${reach} of ${zone.length} primaries`);
    const first = Math.max(0, Math.round(keep[0] * rank) - 1 - NEIGHBOURS - below.length);
    zone = sorted.slice(first, Math.round(keep[1] * rank) + NEIGHBOURS - below.length);
    below.push(...sorted.slice(0, first));
    ownFundsPerRank.push((zone.at(-1).value - zone[0].value) / (zone.length - 1));
  }

  const last = { label: 'revaluing', points: zone.map(({ draws }) => draws), antithetic: true };
  const valued = await new FreshValuer(model, executor).value({ ...last, secondaries: LAST_SECONDARIES });
  const values = valued.map(({ means }) => means[0]);
  // How far the scrambles disagree on the count in the tail tells how far its last rank is from the true quantile.
  const counts = Array.from({ length: SCRAMBLES }, (_, i) => below.filter(({ scramble }) => scramble === i).length);
  const outer = SCRAMBLES * standardErrorOfMean(counts) * ownFundsPerRank.at(-2);
  const today = await valueToday(model, { count: SECONDARIES_TODAY, antithetic: true, shared: false }, executor);
  return {
    ownFunds0: today.ownFunds0,
    scr: today.ownFunds0 - model.discountFactor * mean(values),
    standardError: Math.hypot(
      today.standardError,
      model.discountFactor * Math.hypot(outer, standardErrorOfMean(values)),
    ),
  };
}
