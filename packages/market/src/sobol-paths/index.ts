import { fillNormals, normalOfWord, Sobol, type Stream } from '@tailgrid/numerics';

/** Each has an equal run of the paths. Their means are independent, and so give the error. */
export const SCRAMBLINGS = 16;

/** Fixes the motion at one time from two that are known. Position 0 is time 0. */
interface Span {
  readonly at: number;
  readonly left: number;
  readonly right: number;
  readonly rightShare: number;
  readonly sd: number;
}

/** The last time first, then the time nearest the middle of whichever gap leaves the most unknown. */
function bridgeOver(times: readonly number[]): Span[] {
  const spanIn = (left: number, right: number): Span[] => {
    if (right - left < 2) return [];
    const offCentre = (i: number): number => Math.abs(2 * times[i] - times[left] - times[right]);
    let at = left + 1;
    while (at + 1 < right && offCentre(at + 1) < offCentre(at)) at++;
    const rightShare = (times[at] - times[left]) / (times[right] - times[left]);
    return [{ at, left, right, rightShare, sd: Math.sqrt(rightShare * (times[right] - times[at])) }];
  };
  const last = times.length - 1;
  const spans: Span[] = [{ at: last, left: 0, right: 0, rightShare: 0, sd: Math.sqrt(times[last]) }];
  const open = spanIn(0, last);
  while (open.length > 0) {
    const widest = open.reduce((best, span, i) => (span.sd > open[best].sd ? i : best), 0);
    const [span] = open.splice(widest, 1);
    spans.push(span);
    open.push(...spanIn(span.left, span.at), ...spanIn(span.at, span.right));
  }
  return spans;
}

/**
 * Independent Brownian motions built by a bridge, whose coarsest features take the coordinates of a scrambled Sobol
 * point. Finer ones, past the sequence's dimensions, are drawn at random. Any path can be had on its own.
 */
export class SobolPaths {
  readonly #motions: number;
  readonly #pathsPerScrambling: number;
  readonly #stream: Stream;
  readonly #spans: readonly Span[];
  readonly #rootSteps: readonly number[];
  readonly #sequences: readonly Sobol[];
  readonly #coordinates: Float64Array;
  readonly #levels: Float64Array;

  /** `times` rise from above 0. The owners of `stream` from its own up to `SCRAMBLINGS` more are used. */
  constructor(motions: number, times: readonly number[], pathsPerScrambling: number, stream: Stream) {
    const dimensions = Math.min(motions * times.length, Sobol.MOST_DIMENSIONS);
    this.#motions = motions;
    this.#pathsPerScrambling = pathsPerScrambling;
    this.#stream = stream;
    this.#spans = bridgeOver([0, ...times]);
    this.#rootSteps = times.map((time, i) => Math.sqrt(time - (times[i - 1] ?? 0)));
    this.#sequences = Array.from(
      { length: SCRAMBLINGS },
      (_, i) => new Sobol(dimensions, { ...stream, owner: stream.owner + 1 + i }),
    );
    this.#coordinates = new Float64Array(motions * times.length);
    this.#levels = new Float64Array(times.length + 1);
  }

  /** Writes a row for each motion, with the standard normal of its move to each time. */
  fill(path: number, normals: readonly Float64Array[]): void {
    const [coordinates, levels] = [this.#coordinates, this.#levels];
    const words = this.#sequences[Math.floor(path / this.#pathsPerScrambling)].wordsAt(path % this.#pathsPerScrambling);
    for (const [i, word] of words.entries()) coordinates[i] = normalOfWord(word);
    fillNormals(this.#stream, path, coordinates.length - words.length, coordinates, words.length);
    for (let motion = 0; motion < this.#motions; motion++) {
      for (const [rank, { at, left, right, rightShare, sd }] of this.#spans.entries())
        levels[at] =
          levels[left] + rightShare * (levels[right] - levels[left]) + sd * coordinates[rank * this.#motions + motion];
      for (const [i, rootStep] of this.#rootSteps.entries())
        normals[motion][i] = (levels[i + 1] - levels[i]) / rootStep;
    }
  }
}
