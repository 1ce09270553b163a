import { correlationRoot, type Draws, exp, normalDensity, type Rows, sum, weightedSum } from '@tailgrid/numerics';
import { factorAt, type Obligor, thresholdOf } from './one-factor.ts';

/** A share of the scenarios, whose independent normals have this mean. */
interface Aim {
  readonly share: number;
  readonly mean: readonly number[];
}

/** Not aimed at all. They show the ordinary years, and keep every weight below 1 over this. */
const PLAIN_SHARE = 0.1;
/** Aimed at one sector alone. Where sectors are weakly correlated, much of the tail is of that kind. */
const SECTOR_SHARE = 0.3;

/**
 * Draws the sectors' factors. Importance sampling shifts them towards large losses (Glasserman and Li 2005). A single
 * shift would give a rare scenario a weight so large that it moves the VaR, so it is one of a mixture (Hesterberg 1995).
 */
export class FactorSampler {
  readonly #root: Rows;
  readonly #aims: readonly Aim[];

  constructor(obligors: readonly Obligor[], sectorCorrelation: Rows, aimedAt: number | undefined) {
    this.#root = correlationRoot(sectorCorrelation);
    const plain = { share: 1, mean: this.#root.map(() => 0) };
    const aims = aimedAt === undefined ? [] : aimsOf(obligors, this.#root, factorAt(aimedAt));
    this.#aims = aims.length > 0 ? [...aims, { ...plain, share: PLAIN_SHARE }] : [plain];
  }

  /** The weight is the likelihood of the factors under the model, over that under the mixture. */
  draw(draws: Draws): { factors: number[]; weight: number } {
    const normals = this.#choose(draws.uniform()).mean.map((mean) => mean + draws.normal());
    let likelihood = 0;
    for (const { share, mean } of this.#aims)
      likelihood += share * exp(weightedSum(mean, normals) - weightedSum(mean, mean) / 2);
    return { factors: this.#root.map((row) => weightedSum(row, normals)), weight: 1 / likelihood };
  }

  #choose(uniform: number): Aim {
    let [index, left] = [0, uniform];
    while (index < this.#aims.length - 1 && left >= this.#aims[index].share) left -= this.#aims[index++].share;
    return this.#aims[index];
  }
}

/** Each goes as far out as `factor`: the first in the direction in which the loss grows fastest, the rest along a sector. */
function aimsOf(obligors: readonly Obligor[], root: Rows, factor: number): Aim[] {
  const steepness = root.map(() => 0);
  for (const obligor of obligors) {
    const { level, slope } = thresholdOf(obligor);
    const { sector, count, ead, lgd } = obligor;
    steepness[sector] += count * ead * lgd * slope * normalDensity(level - slope * factor);
  }
  const direction = root.map((_, normal) => sum(root.map((row, sector) => steepness[sector] * row[normal])));
  const length = Math.sqrt(weightedSum(direction, direction));
  if (!(length > 0)) return [];
  const along = (way: readonly number[], size: number): number[] => way.map((part) => (factor * part) / size);
  return [
    { share: 1 - PLAIN_SHARE - SECTOR_SHARE, mean: along(direction, length) },
    ...root.map((row, sector) => ({ share: (SECTOR_SHARE * steepness[sector]) / sum(steepness), mean: along(row, 1) })),
  ];
}
