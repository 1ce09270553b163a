import type { Particle, SplittingRound } from '@tailgrid/contracts';
import { exp, indexDraws, log, mean } from '@tailgrid/numerics';
import { PURPOSE, primaryDraws } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';
import { valueParticles } from '../sampling/particles.ts';
import { Ladder } from './ladder.ts';
import { moveCopies } from './moves.ts';
import type { SplittingPlan } from './plan.ts';
import { stepSizeOf } from './step-size.ts';

/** The local form learns from the living particles and from the latest points valued, up to these limits. */
const MOST_KNOWN = { living: 300, latest: 180 };

export interface Descent {
  /** It ends with all the particles that were left, so it reaches any depth. */
  readonly ladder: Ladder;
  /** The particles alive when the quantile was reached, from the quantile's own down. */
  readonly tail: readonly Particle[];
  readonly rounds: SplittingRound[];
  /** The fewest particles that survived a round, up to the one that reached the quantile. */
  readonly fewestSurvivors: number;
}

/** Replaces the particles of highest own funds, round after round, by moved copies of the others. */
export async function descend(plan: SplittingPlan, context: MethodContext): Promise<Descent> {
  const { particles, secondaries, method } = plan;
  const { seed, level } = context.request;
  const drawsOf = primaryDraws(context.model, seed, false);
  const draws = Array.from({ length: particles }, (_, primary) => drawsOf(primary));
  const stepSize = stepSizeOf(method);
  const ladder = new Ladder();
  const rounds: SplittingRound[] = [];
  let population = await valueParticles({ label: 'valuing the first particles', draws, secondaries }, context);
  let latest: Particle[] = [];
  let tail: Particle[] = [];
  let fewestSurvivors = particles;

  for (let round = 0; ; round++) {
    population.sort((a, b) => b.ownFunds - a.ownFunds);
    const threshold = population[plan.replaced - 1].ownFunds;
    // Particles tied at the threshold all go, or the estimate would be biased (Bréhier and others 2016).
    const survivors = population.filter(({ ownFunds }) => ownFunds < threshold);
    const dropped = particles - survivors.length;
    const stepsBefore = ladder.rungs.length;
    if (ladder.depth < -log(1 - level)) fewestSurvivors = Math.min(fewestSurvivors, survivors.length);
    ladder.drop(population, dropped);
    const stepsToQuantile = ladder.stepsTo(-log(1 - level));
    if (stepsToQuantile > stepsBefore) tail = population.slice(stepsToQuantile - stepsBefore - 1);
    if (ladder.depth >= plan.lastDepth) {
      ladder.drop(survivors, survivors.length);
      return { ladder, tail, rounds, fewestSurvivors };
    }

    const below = indexDraws({ seed, purpose: PURPOSE.splittingParents, owner: 0 }, round);
    const copies = Array.from({ length: dropped }, () => survivors[below(survivors.length)]);
    const sigmas = stepSize(survivors, rounds.at(-1)?.acceptanceRate);
    const known = method.localForm ? [...new Set([...evenlyThinned(population), ...latest])] : [];
    const { moves } = method;
    const outcome = await moveCopies({ copies, round, threshold, sigmas, moves, secondaries, known }, context);
    population = [...survivors, ...outcome.particles];
    latest = [...latest, ...outcome.refused, ...outcome.particles].slice(-MOST_KNOWN.latest);
    rounds.push({
      threshold,
      probability: exp(-ladder.depth),
      sigma: mean(sigmas),
      acceptanceRate: outcome.accepted / (dropped * moves),
      moved: outcome.moved / dropped,
    });
  }
}

function evenlyThinned(population: readonly Particle[]): Particle[] {
  const stride = Math.ceil(population.length / MOST_KNOWN.living);
  return population.filter((_, i) => i % stride === 0);
}
