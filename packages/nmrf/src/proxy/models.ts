import type { NmrfModelParameters as Candidate } from '@tailgrid/contracts';
import {
  Forest,
  fitBoosting,
  fitForest,
  fitLassoPath,
  fitTree,
  lassoAlphaMax,
  type Predictor,
  type Sample,
} from '@tailgrid/learning';
import { exp, log } from '@tailgrid/numerics';
import type { ProxyModelName } from '../settings.ts';
import { streamFor } from '../streams.ts';
import type { ProxyPlan } from './plan.ts';

const ALPHAS = { count: 50, range: 1e4 };
const MOST_DEPTH = 15;

/** Candidates come in families that one fit serves: a forest of 1,000 trees holds the forest of its first 100. */
interface ProxyModel {
  /** What the candidates of each family share. */
  families(plan: ProxyPlan): Candidate[];
  /** Of equally good candidates, the first is chosen. */
  candidates(family: Candidate, plan: ProxyPlan, training: Sample): Candidate[];
  /** A model for each of some candidates of one family. */
  fit(sample: Sample, candidates: readonly Required<Candidate>[], plan: ProxyPlan, seed: number): Predictor[];
}

const mostTrees = (candidates: readonly Required<Candidate>[]): number =>
  Math.max(...candidates.map(({ trees }) => trees));

export const MODELS: Readonly<Record<ProxyModelName, ProxyModel>> = {
  lasso: {
    families: () => [{}],
    candidates(_family, _plan, training) {
      const most = lassoAlphaMax(training);
      const step = log(ALPHAS.range) / (ALPHAS.count - 1);
      return Array.from({ length: ALPHAS.count }, (_, i) => ({ alpha: most * exp(-i * step) }));
    },
    fit: (sample, candidates) =>
      fitLassoPath(
        sample,
        candidates.map(({ alpha }) => alpha),
      ),
  },

  tree: {
    families: () => [{}],
    candidates: () => Array.from({ length: MOST_DEPTH }, (_, i) => ({ depth: i + 1 })),
    fit: (sample, candidates) => candidates.map(({ depth }) => fitTree(sample, { mostDepth: depth })),
  },

  forest: {
    families({ settings, features }) {
      const counts = new Set(settings.forest.featuresPerSplit.map((count) => Math.min(count, features.length)));
      return [...counts].map((featuresPerSplit) => ({ featuresPerSplit }));
    },
    candidates: (family, { settings }) => settings.forest.trees.map((trees) => ({ ...family, trees })),
    fit(sample, candidates, _plan, seed) {
      const [{ featuresPerSplit: inputsPerSplit }] = candidates;
      const largest = fitForest(sample, {
        trees: mostTrees(candidates),
        inputsPerSplit,
        stream: streamFor(seed, 'forest'),
      });
      return candidates.map(({ trees }) => new Forest(largest.trees.slice(0, trees)));
    },
  },

  boosting: {
    families: ({ settings: { boosting } }) =>
      boosting.learningRates.flatMap((learningRate) =>
        boosting.subsamples.map((subsample) => ({ learningRate, subsample })),
      ),
    candidates: (family, { settings }) => settings.boosting.trees.map((trees) => ({ ...family, trees })),
    fit(sample, candidates, { settings }, seed) {
      const [{ learningRate, subsample: share }] = candidates;
      const { depth: mostDepth, l2, gamma } = settings.boosting;
      const subsample = { share, stream: streamFor(seed, 'boosting') };
      const longest = fitBoosting(sample, {
        trees: mostTrees(candidates),
        learningRate,
        subsample,
        mostDepth,
        l2,
        gamma,
      });
      return candidates.map(({ trees }) => longest.stoppedAfter(trees));
    },
  },
};
