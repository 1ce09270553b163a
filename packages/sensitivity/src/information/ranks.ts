import type { SensitivityColumn } from '@tailgrid/contracts';
import { indexDraws, type Stream, shuffle } from '@tailgrid/numerics';
import { countsBelow, range } from '../columns.ts';
import { streamFor } from '../streams.ts';
import { inverseOf } from './neighbours.ts';

/** An input and an output, as ranks from 0: all that mutual information depends on. */
export interface RankedPairs {
  /** The output's rank, at each rank of the input. */
  readonly partners: Int32Array;
  /** For a variable that takes few values: at each of its ranks, a number that stands for its value. */
  readonly inputClasses?: Int32Array;
  readonly outputClasses?: Int32Array;
}

/** A variable is discrete if it holds categories, or if each of its values comes at least `repeats` times. */
export function rankedPairs(
  input: SensitivityColumn,
  output: readonly number[],
  seed: number,
  repeats: number,
): RankedPairs {
  const x = ranked(input.values, streamFor(seed, 'ties', 0));
  const y = ranked(output, streamFor(seed, 'ties', 1));
  return {
    partners: inverseOf(x.ranks).map((row) => y.ranks[row]),
    inputClasses: input.labels.length > 0 || x.fewestRepeats >= repeats ? x.classes : undefined,
    outputClasses: y.fewestRepeats >= repeats ? y.classes : undefined,
  };
}

/** Equal values take their ranks in a random order, which adds no information and loses none. */
function ranked(
  values: readonly number[],
  stream: Stream,
): { ranks: Int32Array; classes: Int32Array; fewestRepeats: number } {
  const below = countsBelow(values);
  const repeats = new Int32Array(values.length);
  for (let row = 0; row < below.length; row++) repeats[below[row]]++;
  const tied = range(values.length).filter((row) => repeats[below[row]] > 1);
  shuffle(tied, indexDraws(stream, 0));
  const [ranks, classes, taken] = [below.slice(), new Int32Array(values.length), new Int32Array(values.length)];
  for (const row of tied) ranks[row] += taken[below[row]]++;
  for (let row = 0; row < below.length; row++) classes[ranks[row]] = below[row];
  return {
    ranks,
    classes,
    fewestRepeats: repeats.reduce((fewest, count) => (count > 0 ? Math.min(fewest, count) : fewest)),
  };
}

/** The pairs at some ranks of the input, which are in order, ranked again among themselves. */
export function among({ partners, inputClasses, outputClasses }: RankedPairs, ranks: readonly number[]): RankedPairs {
  const kept = Int32Array.from(ranks);
  const outputRanks = kept.map((rank) => partners[rank]).sort();
  const newRanks = new Int32Array(partners.length);
  for (let i = 0; i < outputRanks.length; i++) newRanks[outputRanks[i]] = i;
  return {
    partners: kept.map((rank) => newRanks[partners[rank]]),
    inputClasses: inputClasses && kept.map((rank) => inputClasses[rank]),
    outputClasses: outputClasses && outputRanks.map((rank) => outputClasses[rank]),
  };
}

/** The same values, paired at random. */
export function shuffled(pairs: RankedPairs, seed: number, permutation: number): RankedPairs {
  const partners = pairs.partners.map((_, rank) => rank);
  shuffle(partners, indexDraws(streamFor(seed, 'permutations'), permutation));
  return { ...pairs, partners };
}
