import { exp, log, log1p } from './elementary.ts';
import { normalQuantile } from './normal.ts';
import { randomWords, type Stream } from './philox.ts';

const WORDS = 0x1_0000_0000;
/** Up to this mean, walking up the binomial probabilities is quicker than splitting the trials. */
const SMALL_MEAN = 40;

/** The random numbers of one path of a stream, taken one after another. */
export class Draws {
  readonly #stream: Stream;
  readonly #words = new Uint32Array(4);
  #path = 0;
  #drawn = 0;

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  startPath(path: number): void {
    this.#path = path;
    this.#drawn = 0;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const place = this.#drawn & 3;
    if (place === 0) {
      const block = randomWords(this.#stream, this.#path, this.#drawn >>> 2);
      for (let i = 0; i < 4; i++) this.#words[i] = block[i];
    }
    this.#drawn++;
    return (this.#words[place] + 0.5) / WORDS;
  }

  normal(): number {
    return normalQuantile(this.uniform());
  }

  chiSquared(degreesOfFreedom: number): number {
    return 2 * exp(this.#logGamma(degreesOfFreedom / 2));
  }

  beta(a: number, b: number): number {
    return 1 / (1 + exp(this.#logGamma(b) - this.#logGamma(a)));
  }

  /**
   * Exact. The trials are uniforms below `chance`; one of their order statistics is drawn, which settles all those on
   * one side of it (Devroye 1986, Non-Uniform Random Variate Generation, X.4.3).
   */
  binomial(trials: number, chance: number): number {
    if (chance > 0.5) return trials - this.binomial(trials, 1 - chance);
    if (trials * chance <= SMALL_MEAN) return this.#smallBinomial(trials, chance);
    const rank = Math.floor(trials * chance);
    const value = this.beta(rank, trials + 1 - rank);
    return value <= chance
      ? rank + this.binomial(trials - rank, (chance - value) / (1 - value))
      : this.binomial(rank - 1, chance / value);
  }

  #smallBinomial(trials: number, chance: number): number {
    const odds = chance / (1 - chance);
    let mass = exp(trials * log1p(-chance));
    let successes = 0;
    for (let left = this.uniform() - mass; left > 0 && successes < trials; left -= mass) {
      mass *= (odds * (trials - successes)) / (successes + 1);
      successes++;
    }
    return successes;
  }

  /** The logarithm of a gamma variate (Marsaglia and Tsang 2000). At a small shape the variate itself would underflow. */
  #logGamma(shape: number): number {
    if (shape < 1) return this.#logGamma(shape + 1) + log(this.uniform()) / shape;
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal();
      const root = 1 + x / Math.sqrt(9 * d);
      const v = root * root * root;
      if (v > 0 && log(this.uniform()) < (x * x) / 2 + d * (1 - v + log(v))) return log(d * v);
    }
  }
}
