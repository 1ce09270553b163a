import { type Draws, normalCdf, normalQuantile } from '@tailgrid/numerics';
import { type Obligor, type Threshold, thresholdOf } from './one-factor.ts';

/** Told of each obligor that has defaults, and of how many: more than one only where its `count` is. */
export type DefaultVisitor = (obligor: number, defaults: number) => void;

/** Names of one band differ by less than these, so that few of its candidates are turned down. */
const BAND_WIDTH: Threshold = { level: 0.2, slope: 0.05 };
/** Fewer names are quicker to draw one by one. */
const LEAST_TO_THIN = 24;

/** Obligors of one sector whose conditional PDs are close: single names, or else one obligor with a count. */
export class Band {
  readonly sector: number;
  readonly #members: Int32Array;
  readonly #count: number;
  readonly #levels: Float64Array;
  readonly #slopes: Float64Array;
  readonly #topLevel: number;
  readonly #leastSlope: number;
  readonly #mostSlope: number;
  readonly #allAlike: boolean;
  /** For each member, the last draw that chose it. */
  readonly #chosenIn: Float64Array;
  #draw = 0;

  constructor(obligors: readonly Obligor[], members: readonly number[]) {
    const thresholds = members.map((member) => thresholdOf(obligors[member]));
    this.sector = obligors[members[0]].sector;
    this.#count = obligors[members[0]].count;
    this.#members = Int32Array.from(members);
    this.#levels = Float64Array.from(thresholds, ({ level }) => level);
    this.#slopes = Float64Array.from(thresholds, ({ slope }) => slope);
    this.#topLevel = this.#levels.reduce((a, b) => Math.max(a, b));
    this.#leastSlope = this.#slopes.reduce((a, b) => Math.min(a, b));
    this.#mostSlope = this.#slopes.reduce((a, b) => Math.max(a, b));
    this.#allAlike = this.#leastSlope === this.#mostSlope && this.#levels.every((level) => level === this.#topLevel);
    this.#chosenIn = new Float64Array(members.length);
  }

  drawDefaults(factor: number, draws: Draws, visit: DefaultVisitor): void {
    if (this.#count > 1) {
      const defaults = draws.binomial(this.#count, normalCdf(this.#thresholdOf(0, factor)));
      if (defaults > 0) visit(this.#members[0], defaults);
    } else if (this.#members.length >= LEAST_TO_THIN) {
      this.#thin(factor, draws, visit);
    } else {
      for (let i = 0; i < this.#members.length; i++)
        if (draws.normal() < this.#thresholdOf(i, factor)) visit(this.#members[i], 1);
    }
  }

  /** Visits every member with the number of defaults to be expected. */
  expectDefaults(factor: number, visit: DefaultVisitor): void {
    let pd = 0;
    for (let i = 0; i < this.#members.length; i++) {
      if (i === 0 || !this.#allAlike) pd = normalCdf(this.#thresholdOf(i, factor));
      visit(this.#members[i], this.#count * pd);
    }
  }

  #thresholdOf(member: number, factor: number): number {
    return this.#levels[member] - this.#slopes[member] * factor;
  }

  /**
   * The same law as one draw for each name, at the cost of one for each default. A binomial at the band's highest PD
   * counts candidates, Floyd's algorithm chooses them, and each is kept in the ratio of its own PD to the highest.
   */
  #thin(factor: number, draws: Draws, visit: DefaultVisitor): void {
    const size = this.#members.length;
    const highestPd = normalCdf(this.#topLevel - (factor < 0 ? this.#mostSlope : this.#leastSlope) * factor);
    const draw = ++this.#draw;
    for (let last = size - draws.binomial(size, highestPd); last < size; last++) {
      const picked = Math.floor(draws.uniform() * (last + 1));
      const member = this.#chosenIn[picked] === draw ? last : picked;
      this.#chosenIn[member] = draw;
      if (this.#allAlike || normalQuantile(draws.uniform() * highestPd) < this.#thresholdOf(member, factor))
        visit(this.#members[member], 1);
    }
  }
}

export function bandsOf(obligors: readonly Obligor[]): Band[] {
  const bands = new Map<string | number, number[]>();
  obligors.forEach((obligor, index) => {
    const { level, slope } = thresholdOf(obligor);
    const cell = `${obligor.sector} ${Math.floor(level / BAND_WIDTH.level)} ${Math.floor(slope / BAND_WIDTH.slope)}`;
    const key = obligor.count > 1 ? index : cell;
    const members = bands.get(key);
    if (members) members.push(index);
    else bands.set(key, [index]);
  });
  return Array.from(bands.values(), (members) => new Band(obligors, members));
}
