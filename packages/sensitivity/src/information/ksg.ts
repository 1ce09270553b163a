import { indexDraws, mean } from '@tailgrid/numerics';
import type { Analysis } from '../analysis.ts';
import { range } from '../columns.ts';
import { fromSplits, splitsOf } from '../intervals.ts';
import { ksgSchema } from '../request.ts';
import { streamFor } from '../streams.ts';
import { localInformation } from './local.ts';
import { countedTerms, inverseOf, ksgTerms, rossTerms } from './neighbours.ts';
import { among, type RankedPairs, rankedPairs, shuffled } from './ranks.ts';
import { fewestPermutations, thresholdOf } from './threshold.ts';

const PERMUTATIONS = 199;
/**
 * Beyond this a threshold is small and dear. It gets the fewest permutations that give one and, between continuous
 * variables, only so many rows: what chance gives falls as the square root of their number.
 */
const MANY_ROWS = 10_000;
const JITTER_STEPS = 1 << 30;

/** Mutual information by nearest neighbours, on ranks. */
export const ksg: Analysis = {
  name: 'ksg',
  trials: ({ request, inputs }) =>
    request.methods.includes('ksg') ? inputs.map((_, input) => ({ input, trial: 0 })) : [],
  evaluate({ output, inputs, values }, { input }, { request }) {
    const { seed, confidence } = request;
    const rows = values.length;
    const usual = Math.max(fewestPermutations(confidence), rows > MANY_ROWS ? 0 : PERMUTATIONS);
    const { neighbours, permutations = usual } = request.ksg ?? ksgSchema.parse({});
    const pairs = rankedPairs(inputs[input], values, seed, neighbours + 1);
    const termsOf = estimator(rows, neighbours, seed);
    const terms = termsOf(pairs);
    const splits = request.sweep?.design.grid ? [] : splitsOf(rows, streamFor(seed, 'splits'));
    const parts = splits.map((split) => split.map((ranks) => mean(termsOf(among(pairs, ranks)))));
    const tested =
      pairs.inputClasses || pairs.outputClasses || rows <= MANY_ROWS ? pairs : among(pairs, range(MANY_ROWS));
    const scale = Math.sqrt(tested.partners.length / rows);
    const byChance = range(permutations).map((i) => scale * mean(termsOf(shuffled(tested, seed, i))));
    const of = { output, input: inputs[input].name, method: 'ksg' };
    return {
      indices: [{ ...of, ...fromSplits(mean(terms), parts, confidence), threshold: thresholdOf(byChance, confidence) }],
      local: localInformation(terms, request, of),
    };
  },
};

/** Gives each pair's term, in the order of the input, for up to `most` pairs. */
function estimator(most: number, neighbours: number, seed: number): (pairs: RankedPairs) => Float64Array {
  // Whole ranks would put many points at exactly the same distance.
  const [allXs, allYs] = range(2).map((axis) => {
    const below = indexDraws(streamFor(seed, 'jitter'), axis);
    return new Float64Array(most).map((_, rank) => rank + below(JITTER_STEPS) / JITTER_STEPS);
  });
  return ({ partners, inputClasses, outputClasses }) => {
    const [xs, ys] = [allXs, allYs].map((places) => places.subarray(0, partners.length));
    const outputs = outputClasses && partners.map((rank) => outputClasses[rank]);
    if (outputs) return inputClasses ? countedTerms(inputClasses, outputs) : rossTerms(xs, outputs, neighbours);
    if (!inputClasses) return ksgTerms({ xs, ys, partners }, neighbours);
    const terms = rossTerms(
      ys,
      inverseOf(partners).map((rank) => inputClasses[rank]),
      neighbours,
    );
    return terms.map((_, rank) => terms[partners[rank]]);
  };
}
