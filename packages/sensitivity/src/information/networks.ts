import type { SensitivityIndex } from '@tailgrid/contracts';
import { DENSITY_CRITIC, MINE_CRITIC, mice, mine, SAMPLER } from '@tailgrid/learning/copulas';
import { normalQuantile, type Stream } from '@tailgrid/numerics';
import type { Analysis, Evidence, Found, Trial } from '../analysis.ts';
import { picked, range } from '../columns.ts';
import { type Estimated, fromSplits, splitsOf, within } from '../intervals.ts';
import { miceSchema, type SensitivityRequest } from '../request.ts';
import { streamFor } from '../streams.ts';
import { edgesOf } from './local.ts';
import { rankedPairs, shuffled } from './ranks.ts';
import { fewestPermutations, thresholdOf } from './threshold.ts';

const DENSITY_CELLS = 40;
const DRAWS_KEPT = 500;

interface Fitting {
  readonly x: number[];
  readonly y: number[];
  readonly stream: Stream;
  readonly request: SensitivityRequest;
  readonly of: { readonly output: string; readonly input: string };
}

interface Network {
  readonly name: 'mine' | 'mice';
  /** How often the rows are halved for an interval. */
  splits(request: SensitivityRequest): number;
  /** The first of its measures is the mutual information. */
  fit(fitting: Fitting): Found & { readonly measures: number[] };
  estimated(whole: readonly number[], splits: number[][], confidence: number): Estimated;
}

export const mineAnalysis: Analysis = analysisOf({
  name: 'mine',
  splits: () => 0,
  fit({ x, y, stream, request }) {
    const critic = { ...MINE_CRITIC, steps: request.mine?.steps ?? MINE_CRITIC.steps };
    const { information, standardError } = mine(x, y, { stream, critic });
    return { measures: [information, standardError] };
  },
  estimated: ([value, error], _splits, confidence) => within(value, error * normalQuantile((1 + confidence) / 2)),
});

export const miceAnalysis: Analysis = analysisOf({
  name: 'mice',
  splits: (request) => (request.sweep?.design.grid ? 0 : (request.mice ?? miceSchema.parse({})).splits),
  fit({ x, y, stream, request, of }) {
    const [critic, sampler] = [DENSITY_CRITIC, SAMPLER].map((usual) => ({
      ...usual,
      steps: request.mice?.steps ?? usual.steps,
    }));
    const { density, simulated } = mice(x, y, { stream, critic, sampler });
    const edges = edgesOf(request);
    const [inputRanks, outputRanks] = simulated.map((ranks) => [...ranks.subarray(0, DRAWS_KEPT)]);
    return {
      measures: [density.information],
      local: density
        .localInformation(edges)
        .map((value, i) => ({ ...of, method: 'mice', from: edges[i], to: edges[i + 1], value })),
      copulas: [{ ...of, density: [...density.grid(DENSITY_CELLS)], inputRanks, outputRanks }],
    };
  },
  estimated: ([value], splits, confidence) => fromSplits(value, splits, confidence),
});

/**
 * Each fit is a trial: for each input, 0 is of all rows, and those after it of halves. Then come the permutations.
 * Shuffled ranks are alike whatever they were ranks of, so one threshold serves every input and output.
 */
function analysisOf(network: Network): Analysis {
  const fitsOfInput = (request: SensitivityRequest): number => 1 + 2 * network.splits(request);
  return {
    name: network.name,
    trials({ request, inputs }, isFirst): Trial[] {
      if (!request.methods.includes(network.name)) return [];
      const fits = fitsOfInput(request);
      const permutations = request[network.name]?.permutations ?? fewestPermutations(request.confidence);
      return [
        ...inputs.flatMap((_, input) => range(fits).map((trial) => ({ input, trial }))),
        ...range(isFirst ? permutations : 0).map((i) => ({ input: 0, trial: fits + i })),
      ];
    },
    evaluate({ output, inputs, values }, { input, trial }, { request }) {
      const { seed } = request;
      const isShuffled = trial >= fitsOfInput(request);
      const pairs = rankedPairs(inputs[input], values, seed, Number.POSITIVE_INFINITY);
      const { partners } = isShuffled ? shuffled(pairs, seed, trial) : pairs;
      const plan = { parts: 2, splits: network.splits(request) };
      const halves = splitsOf(values.length, streamFor(seed, 'splits'), plan).flat();
      const x = trial === 0 || isShuffled ? range(values.length) : halves[trial - 1];
      const of = { output, input: inputs[input].name };
      const found = network.fit({ x, y: picked(partners, x), stream: streamFor(seed, 'networks', trial), request, of });
      return trial === 0 ? found : { measures: found.measures };
    },
    conclude(evidence) {
      const { request } = evidence[0].subject;
      const fits = fitsOfInput(request);
      const byChance = evidence[0].trials.filter(({ trial }) => trial >= fits).map(({ measures }) => measures[0]);
      const threshold = thresholdOf(byChance, request.confidence);
      const indices = evidence.flatMap((one) =>
        indicesOf(network, one, fits).map((index) => ({ ...index, threshold })),
      );
      const advice = `${network.name} understates a dependence that lies in thin ridges: add ksg to the methods, to compare.`;
      return { indices, warnings: request.methods.includes('ksg') ? [] : [advice] };
    },
  };
}

function indicesOf(network: Network, { subject, trials }: Evidence, fits: number): SensitivityIndex[] {
  return subject.inputs.map((input, i) => {
    const [whole, ...halves] = trials.slice(i * fits, (i + 1) * fits).map(({ measures }) => measures);
    const splits = range(halves.length / 2).map((split) => [halves[2 * split][0], halves[2 * split + 1][0]]);
    return {
      output: subject.output,
      input,
      method: network.name,
      ...network.estimated(whole, splits, subject.request.confidence),
    };
  });
}
