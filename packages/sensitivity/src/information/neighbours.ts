import { log, mean } from '@tailgrid/numerics';

const EULER_GAMMA = 0.5772156649015329;

/** Two variables, each sorted. The point with the i-th x has the `partners[i]`-th y. */
export interface SortedPairs {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  readonly partners: Int32Array;
}

/** The digamma function at each whole number from 1 to `most`. */
function digammasUpTo(most: number): Float64Array {
  const digammas = new Float64Array(most + 1).fill(-EULER_GAMMA);
  for (let i = 2; i <= most; i++) digammas[i] = digammas[i - 1] + 1 / (i - 1);
  return digammas;
}

export function inverseOf(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** How many values are strictly within a radius of one, itself included. It takes a step or two if they are ranks. */
function countWithin(sorted: Float64Array, place: number, radius: number): number {
  const centre = sorted[place];
  const last = sorted.length - 1;
  const guess = Math.min(last, radius) | 0;
  let high = Math.min(last, place + guess);
  while (high > place && sorted[high] - centre >= radius) high--;
  while (high < last && sorted[high + 1] - centre < radius) high++;
  let low = Math.max(0, place - guess);
  while (low < place && centre - sorted[low] >= radius) low++;
  while (low > 0 && centre - sorted[low - 1] < radius) low--;
  return high - low + 1;
}

/** The distance from one of some sorted values to its k-th nearest. */
function distanceToNeighbour(sorted: ArrayLike<number>, place: number, k: number): number {
  let least = Number.POSITIVE_INFINITY;
  for (let first = Math.max(0, place - k); first <= place && first + k < sorted.length; first++)
    least = Math.min(least, Math.max(sorted[place] - sorted[first], sorted[first + k] - sorted[place]));
  return least;
}

/**
 * The plane, cut along x into strips that each hold their points in the order of y. A strip is about as wide as a
 * neighbourhood of independent points, so a search reads a handful of points, and few more if they lie on a curve.
 */
class Strips {
  readonly #width: number;
  readonly #edges: Float64Array;
  readonly #xs: Float64Array;
  readonly #ys: Float64Array;
  /** In each strip, the first point that the sweep along y has not passed. */
  readonly #cursors: Int32Array;
  /** The smallest distances so far, in order. The first is the point's own. */
  readonly #nearest: Float64Array;

  constructor({ xs, ys }: SortedPairs, owners: Int32Array, k: number) {
    const width = Math.ceil(Math.sqrt(k * xs.length));
    const starts = Int32Array.from({ length: Math.ceil(xs.length / width) }, (_, strip) => strip * width);
    this.#width = width;
    this.#edges = xs;
    this.#xs = new Float64Array(xs.length);
    this.#ys = new Float64Array(xs.length);
    this.#cursors = starts.slice();
    this.#nearest = new Float64Array(k + 1);
    for (let place = 0; place < owners.length; place++) {
      const slot = starts[(owners[place] / width) | 0]++;
      this.#xs[slot] = xs[owners[place]];
      this.#ys[slot] = ys[place];
    }
  }

  /** The distance to a point's k-th neighbour, in the maximum norm. Points must be asked for in the order of y. */
  radiusOf(point: number, y: number): number {
    const width = this.#width;
    const edges = this.#edges;
    const own = (point / width) | 0;
    const x = edges[point];
    for (let i = 0; i < this.#nearest.length; i++) this.#nearest[i] = Number.POSITIVE_INFINITY;
    let radius = this.#search(own, x, y);
    for (let strip = own - 1; strip >= 0 && x - edges[(strip + 1) * width - 1] < radius; strip--)
      radius = this.#search(strip, x, y);
    for (let strip = own + 1; strip < this.#cursors.length && edges[strip * width] - x < radius; strip++)
      radius = this.#search(strip, x, y);
    this.#cursors[own]++;
    return radius;
  }

  /** Outwards from the cursor, the nearer y first. Returns the radius so far. */
  #search(strip: number, x: number, y: number): number {
    const xs = this.#xs;
    const ys = this.#ys;
    const first = strip * this.#width;
    const end = Math.min(xs.length, first + this.#width);
    let radius = this.#nearest[this.#nearest.length - 1];
    for (let up = this.#cursors[strip], down = up - 1; ; up++, down--) {
      const above = up < end ? ys[up] - y : radius;
      const below = down >= first ? y - ys[down] : radius;
      if (above >= radius && below >= radius) return radius;
      if (above < radius) radius = this.#offer(Math.max(above, Math.abs(xs[up] - x)));
      if (down >= first && below < radius) radius = this.#offer(Math.max(below, Math.abs(xs[down] - x)));
    }
  }

  #offer(distance: number): number {
    const nearest = this.#nearest;
    let slot = nearest.length - 1;
    if (distance >= nearest[slot]) return nearest[slot];
    for (; slot > 0 && nearest[slot - 1] > distance; slot--) nearest[slot] = nearest[slot - 1];
    nearest[slot] = distance;
    return nearest[nearest.length - 1];
  }
}

/** Each point's term, in the order of x. Their mean is the first estimate of Kraskov, Stögbauer and Grassberger (2004). */
export function ksgTerms(pairs: SortedPairs, k: number): Float64Array {
  const { xs, ys, partners } = pairs;
  const owners = inverseOf(partners);
  const strips = new Strips(pairs, owners, k);
  const digammas = digammasUpTo(xs.length);
  const terms = new Float64Array(xs.length);
  for (let place = 0; place < owners.length; place++) {
    const point = owners[place];
    const radius = strips.radiusOf(point, ys[place]);
    const margins = digammas[countWithin(xs, point, radius)] + digammas[countWithin(ys, place, radius)];
    terms[point] = digammas[k] + digammas[xs.length] - margins;
  }
  return terms;
}

/** The same between sorted values and their classes (Ross 2014). A point that is alone in its class counts for 0. */
export function rossTerms(sorted: Float64Array, classes: Int32Array, k: number): Float64Array {
  const members = new Map<number, number[]>();
  for (let place = 0; place < classes.length; place++) {
    if (!members.has(classes[place])) members.set(classes[place], []);
    members.get(classes[place])?.push(place);
  }
  const digammas = digammasUpTo(sorted.length);
  const terms = new Float64Array(sorted.length);
  for (const places of members.values()) {
    const neighbours = Math.min(k, places.length - 1);
    if (neighbours === 0) continue;
    const values = places.map((place) => sorted[place]);
    const common = digammas[sorted.length] + digammas[neighbours] - digammas[places.length];
    for (let i = 0; i < places.length; i++)
      terms[places[i]] = common - digammas[countWithin(sorted, places[i], distanceToNeighbour(values, i, neighbours))];
  }
  return terms;
}

/** The same between two sets of classes, from the counts alone. */
export function countedTerms(one: Int32Array, other: Int32Array): Float64Array {
  const sharesOf = (keys: readonly number[]): number[] => {
    const counts = new Map<number, number>();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    return keys.map((key) => (counts.get(key) as number) / keys.length);
  };
  const [first, second] = [sharesOf([...one]), sharesOf([...other])];
  const joint = sharesOf(Array.from(one, (key, i) => key * 0x8000_0000 + other[i]));
  return Float64Array.from(joint, (share, i) => log(share / (first[i] * second[i])));
}

/** The differential entropy of sorted values that all differ, in nats (Kozachenko and Leonenko 1987). */
export function entropyOf(sorted: Float64Array, k: number): number {
  const digammas = digammasUpTo(sorted.length);
  return digammas[sorted.length] - digammas[k] + mean(sorted.map((_, i) => log(2 * distanceToNeighbour(sorted, i, k))));
}
