import { codecOf, type MoveBatch, type MovedParticles, type Particle, type SecondaryPlan } from '@tailgrid/contracts';
import type { Task, Workspace } from '@tailgrid/engine';
import { fillNormals } from '@tailgrid/numerics';
import { modelOf } from '../../models/index.ts';
import { projectionsPerBatch } from '../../nested/batching.ts';
import { groupSizes, meanOver } from '../../nested/groups.ts';
import { correlated, PURPOSE } from '../../nested/scenarios.ts';
import { sumProjections } from '../../nested/sum-projections.ts';
import type { CapitalRequest } from '../../request.ts';
import type { MethodContext } from '../method.ts';
import { localForm } from './local-form.ts';

export const moveTask: Task<CapitalRequest, MoveBatch, MovedParticles, MovedParticles> = {
  name: 'moves',
  batch: codecOf('MoveBatch'),
  partial: codecOf('MovedParticles'),
  total: codecOf('MovedParticles'),
  evaluate: (batch, workspace) => (batch.known.length > 0 ? moveByLocalForm : moveByModel)(batch, workspace),
  fold: (total, partial) => ({
    particles: [...total.particles, ...partial.particles],
    refused: [...total.refused, ...partial.refused],
    accepted: total.accepted + partial.accepted,
    moved: total.moved + partial.moved,
  }),
};

/** One round. Each copy makes all its moves in one batch. */
export function moveCopies(
  order: Omit<Required<MoveBatch>, 'firstCopy'>,
  { model, executor }: MethodContext,
): Promise<MovedParticles> {
  const { copies, known, moves, secondaries } = order;
  const perCopy = secondaries.count * (known.length > 0 ? 1 : moves);
  const perBatch = Math.ceil(projectionsPerBatch(model, copies.length * perCopy) / perCopy);
  const copiesOf = (batch: number): Particle[] => copies.slice(batch * perBatch, (batch + 1) * perBatch);
  return executor.run(moveTask, {
    label: 'moving particles',
    batches: Math.ceil(copies.length / perBatch),
    initial: { particles: [], refused: [], accepted: 0, moved: 0 },
    batchAt: (batch) => ({ ...order, copies: copiesOf(batch), firstCopy: batch * perBatch }),
    workAt: (batch) => copiesOf(batch).length * perCopy,
  });
}

/** Every proposal counts as a move, accepted or not. Counting only those accepted would push particles too deep. */
function moveByModel(batch: MoveBatch, workspace: Workspace<CapitalRequest>): MovedParticles {
  const walkers = batch.copies.map((_, copy) => proposalsOf(batch, copy, workspace));
  const particles = [...batch.copies];
  let accepted = 0;
  for (let move = 0; move < batch.moves; move++) {
    const proposed = particles.map(({ draws }, copy) => walkers[copy](draws, move));
    for (const [copy, proposal] of valued(proposed, batch, workspace).entries()) {
      if (proposal.ownFunds >= batch.threshold) continue;
      particles[copy] = proposal;
      accepted++;
    }
  }
  return { particles, refused: [], accepted, moved: particles.filter((one, i) => one !== batch.copies[i]).length };
}

/**
 * The walk is reversible within the region that the form allows, so its end point is a fair proposal for the model to
 * judge (Liu 2001, surrogate transitions). For that, a copy outside the region stays put, and so does one whose end
 * point is refused: trying again would favour the deep particles.
 */
function moveByLocalForm(batch: MoveBatch, workspace: Workspace<CapitalRequest>): MovedParticles {
  const { copies, threshold } = batch;
  const allows = localForm(batch.known, threshold);
  let accepted = 0;
  const endPoints = copies.map(({ draws: start }, copy) => {
    if (!allows(start)) return start;
    const propose = proposalsOf(batch, copy, workspace);
    let draws = start;
    for (let move = 0; move < batch.moves; move++) {
      const proposal = propose(draws, move);
      if (!allows(proposal)) continue;
      draws = proposal;
      accepted++;
    }
    return draws;
  });
  const ends = valued(endPoints, batch, workspace);
  const particles = ends.map((end, copy) => (end.ownFunds < threshold ? end : copies[copy]));
  return {
    particles,
    refused: ends.filter(({ ownFunds }) => ownFunds >= threshold),
    accepted,
    moved: particles.filter(({ draws }, copy) => draws !== copies[copy].draws).length,
  };
}

/** (X + sigma W) / sqrt(1 + sigma^2), which leaves the standard normal law as it is. */
function proposalsOf(
  { round, firstCopy, sigmas, moves }: MoveBatch,
  copy: number,
  { request: { seed } }: Workspace<CapitalRequest>,
): (from: readonly number[], move: number) => number[] {
  const shocks = new Float64Array(moves * sigmas.length);
  fillNormals({ seed, purpose: PURPOSE.splittingMoves, owner: round }, firstCopy + copy, shocks.length, shocks);
  return (from, move) =>
    sigmas.map((sigma, i) => (from[i] + sigma * shocks[move * sigmas.length + i]) / Math.sqrt(1 + sigma * sigma));
}

/** To the last bit as `valueParticles` would, so that equal own funds stay tied. */
function valued(points: readonly number[][], batch: MoveBatch, workspace: Workspace<CapitalRequest>): Particle[] {
  const model = workspace.once(modelOf);
  const sizes = groupSizes(batch.secondaries as SecondaryPlan);
  const { sums } = sumProjections(
    {
      secondaries: batch.secondaries,
      groups: { first: 0, end: sizes.length },
      primaries: { first: 0, end: points.length },
      factors: points.flatMap((draws) => correlated(model, draws)),
      sobol: false,
    },
    workspace,
  );
  const meanOf = meanOver(sizes);
  return points.map((draws, row) => ({
    draws,
    ownFunds: meanOf(sizes.map((size, group) => sums[row * sizes.length + group] / size)),
  }));
}
