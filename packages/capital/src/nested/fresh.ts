import { codecOf, type FreshBatch, type FreshMoments } from '@tailgrid/contracts';
import type { Executor, Task, Workspace } from '@tailgrid/engine';
import { type Moments, noMoments, observe, pooled, type Rows, sum } from '@tailgrid/numerics';
import { modelOf, notFinite, projectorOf } from '../models/index.ts';
import type { CapitalModel } from '../models/model.ts';
import type { CapitalRequest } from '../request.ts';
import { projectionsPerBatch } from './batching.ts';
import { correlated, loadInTurn, PURPOSE } from './scenarios.ts';

/** A point with more secondaries than this is valued in pieces, which other workers can share. */
const MOST_SECONDARIES_A_PIECE = 4096;
const MOST_PIECES_A_BATCH = 20_000;
/** Drawing a point's own secondaries costs about as much as projecting it twice over them. */
const COST_OF_OWN_SECONDARIES = 3;
/** A point with fewer secondaries still fills a block of paths, and has to be prepared. */
const LEAST_COST_OF_A_PIECE = 10;

export interface Valuations {
  readonly label: string;
  /** Independent standard normals, one for each risk factor. */
  readonly points: Rows;
  /** For all points, or for each; at least 1, and even if antithetic. */
  readonly secondaries: number | readonly number[];
  readonly antithetic?: boolean;
}

/** Values own funds at one year on secondaries never used before, so that all valuations' errors are independent. */
export class FreshValuer {
  readonly #model: CapitalModel;
  readonly #executor: Executor<CapitalRequest>;
  #nextOwner = 0;

  constructor(model: CapitalModel, executor: Executor<CapitalRequest>) {
    this.#model = model;
    this.#executor = executor;
  }

  /** One round. Each point's moments have one measure, over independent draws; `pooled` joins two valuations of a point. */
  async value({ label, points, secondaries, antithetic = false }: Valuations): Promise<Moments[]> {
    const perDraw = antithetic ? 2 : 1;
    const pieces = { points: [] as number[], secondaries: [] as number[] };
    for (const point of points.keys()) {
      const count = typeof secondaries === 'number' ? secondaries : secondaries[point];
      if (!(count > 0 && count % perDraw === 0))
        throw new RangeError(`${label}: a point cannot have ${count} secondaries`);
      for (let left = count; left > 0; left -= MOST_SECONDARIES_A_PIECE) {
        pieces.points.push(point);
        pieces.secondaries.push(Math.min(left, MOST_SECONDARIES_A_PIECE));
      }
    }
    const firstOwner = this.#nextOwner;
    this.#nextOwner += pieces.points.length;
    const edges = batchEdges(this.#model, pieces.secondaries);
    const inBatch = (list: number[], batch: number): number[] => list.slice(edges[batch], edges[batch + 1]);

    const { means, squares } = await this.#executor.run(freshTask, {
      label,
      batches: edges.length - 1,
      initial: { means: [], squares: [] },
      batchAt: (batch) => ({
        draws: inBatch(pieces.points, batch).flatMap((point) => points[point]),
        secondaries: inBatch(pieces.secondaries, batch),
        firstOwner: firstOwner + edges[batch],
        antithetic,
      }),
      workAt: (batch) => sum(inBatch(pieces.secondaries, batch)),
    });
    const values: Moments[] = [];
    for (const [piece, point] of pieces.points.entries()) {
      const moments = { count: pieces.secondaries[piece] / perDraw, means: [means[piece]], squares: [squares[piece]] };
      values[point] = point < values.length ? pooled(values[point], moments) : moments;
    }
    return values;
  }
}

function batchEdges(model: CapitalModel, secondaries: readonly number[]): number[] {
  const costs = secondaries.map((count) => COST_OF_OWN_SECONDARIES * Math.max(count, LEAST_COST_OF_A_PIECE));
  const costPerBatch = projectionsPerBatch(model, sum(costs));
  const edges = [0];
  let cost = 0;
  for (const [piece, pieceCost] of costs.entries()) {
    cost += pieceCost;
    const full = cost >= costPerBatch || piece + 1 - edges[edges.length - 1] === MOST_PIECES_A_BATCH;
    if (!full && piece + 1 < costs.length) continue;
    edges.push(piece + 1);
    cost = 0;
  }
  return edges;
}

export const freshTask: Task<CapitalRequest, FreshBatch, FreshMoments, FreshMoments> = {
  name: 'fresh',
  batch: codecOf('FreshBatch'),
  partial: codecOf('FreshMoments'),
  total: codecOf('FreshMoments'),
  evaluate: projectFresh,
  fold(total, { means, squares }) {
    for (const [piece, mean] of means.entries()) {
      total.means.push(mean);
      total.squares.push(squares[piece]);
    }
    return total;
  },
};

function projectFresh(
  { draws, secondaries, firstOwner, antithetic }: FreshBatch,
  workspace: Workspace<CapitalRequest>,
): FreshMoments {
  const model = workspace.once(modelOf);
  const projector = workspace.once(projectorOf);
  const width = model.factors.length;
  const draw = [0];
  const postponed: (() => void)[] = [];
  const pieces = secondaries.map((count, piece) => {
    const factors = correlated(model, draws.slice(piece * width, (piece + 1) * width));
    const project = projector.prepare(factors);
    const stream = { seed: workspace.request.seed, purpose: PURPOSE.freshSecondaries, owner: firstOwner + piece };
    const moments = noMoments(1);
    const observeAll = (values: Float64Array, first: number): void => {
      for (let i = 0; i < values.length; i += antithetic ? 2 : 1) {
        draw[0] = antithetic ? (values[i] + values[i + 1]) / 2 : values[i];
        if (!Number.isFinite(draw[0]))
          throw notFinite(model, `valuation ${stream.owner}, secondary ${first + i}`, factors, draw[0]);
        observe(moments, draw);
      }
    };
    for (const { first } of loadInTurn(
      projector,
      { stream, antithetic, shocksEach: model.shocksPerProjection },
      { first: 0, end: count },
    )) {
      const ordered = projector.order?.(factors);
      if (ordered) postponed.push(() => observeAll(ordered(), first));
      else observeAll(project(), first);
    }
    return moments;
  });
  for (const read of postponed) read();
  return { means: pieces.map(({ means }) => means[0]), squares: pieces.map(({ squares }) => squares[0]) };
}
