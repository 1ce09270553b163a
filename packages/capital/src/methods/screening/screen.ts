import { type Moments, pooled, sum } from '@tailgrid/numerics';
import { primaryDraws } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';
import { lowest } from '../sampling/lowest.ts';
import type { ScreeningPlan } from './plan.ts';

/** A primary's variance is shrunk to the pooled one as if that came from this many draws of its own. */
const POOLED_WEIGHT = 10;

/** Primaries in the order that they are valued in, and what is known of those valued so far. All go by position. */
export class Screen {
  readonly plan: ScreeningPlan;
  readonly order: readonly number[];
  readonly #context: MethodContext;
  readonly #drawsOf: (primary: number) => number[];
  readonly #values: Moments[] = [];

  constructor(plan: ScreeningPlan, order: readonly number[], context: MethodContext) {
    this.plan = plan;
    this.order = order;
    this.#context = context;
    this.#drawsOf = primaryDraws(context.model, context.request.seed, plan.primaries.sobol);
  }

  get size(): number {
    return this.#values.length;
  }

  /** The projections left in the budget. */
  get remaining(): number {
    return this.#context.executor.remaining;
  }

  ownFunds(): number[] {
    return this.#values.map(({ means }) => means[0]);
  }

  secondaries(): number[] {
    return this.#values.map(({ count }) => (this.plan.antithetic ? 2 * count : count));
  }

  standardErrors(): number[] {
    const values = this.#values;
    const pooledVariance = sum(values.map(({ squares }) => squares[0])) / sum(values.map(({ count }) => count - 1));
    return values.map(({ count, squares }) =>
      Math.sqrt((squares[0] + POOLED_WEIGHT * pooledVariance) / (count - 1 + POOLED_WEIGHT) / count),
    );
  }

  /** Their positions, worst first. */
  worst(count: number): number[] {
    return lowest(this.ownFunds(), count);
  }

  /** How far down the order the primaries of the tail reach. */
  tailDepth(): number {
    return this.worst(this.plan.rank).reduce((deepest, position) => Math.max(deepest, position + 1), 0);
  }

  /** Values the next primaries, until `size` have been. */
  extendTo(size: number, secondaries: number): Promise<void> {
    const positions = Array.from({ length: size - this.size }, (_, i) => this.size + i);
    return this.refine('screening primaries', positions, secondaries);
  }

  /** Pools fresh secondaries with those that the primaries have had. */
  async refine(label: string, positions: readonly number[], secondaries: number | readonly number[]): Promise<void> {
    const points = positions.map((position) => this.#drawsOf(this.order[position]));
    const fresh = await this.#context.valuer.value({ label, points, secondaries, antithetic: this.plan.antithetic });
    for (const [i, position] of positions.entries()) {
      this.#values[position] = position < this.size ? pooled(this.#values[position], fresh[i]) : fresh[i];
    }
  }
}
