import { type Codec, codecOf, type PrimaryScenario, type Probe, type ProxySurvey } from '@tailgrid/contracts';
import { ComputationFailed, type Step, step, type Workspace } from '@tailgrid/engine';
import type { Predictor } from '@tailgrid/learning';
import { exp, log, mean, quantileRank } from '@tailgrid/numerics';
import { modelOf } from '../../models/index.ts';
import { correlated, primaryDraws } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';

const PRIMARIES = { least: 1 << 16, most: 1 << 21, wantedInTail: 256 };
const BLOCKS = 8;
const KEPT = { ownFunds: 8192, sample: 1000, tail: 10_000 };
const PROBES_IN = { tail: 12, quantile: 64, body: 20 };

export const PROBES: number = PROBES_IN.tail + PROBES_IN.quantile + PROBES_IN.body;

/** The step that reads own funds off one kind of proxy. Its predictor takes the correlated factors. */
export function surveyStep<Fitted>(
  name: string,
  input: Codec<Fitted>,
  predictorOf: (fitted: Fitted, workspace: Workspace<CapitalRequest>) => Predictor,
): Step<CapitalRequest, Fitted, ProxySurvey> {
  return step({
    name,
    input,
    output: codecOf('ProxySurvey'),
    compute: (fitted, workspace: Workspace<CapitalRequest>) => survey(predictorOf(fitted, workspace), workspace),
  });
}

function survey(proxy: Predictor, workspace: Workspace<CapitalRequest>): ProxySurvey {
  const { seed, level } = workspace.request;
  const model = workspace.once(modelOf);
  const drawsOf = primaryDraws(model, seed, true);
  let primaries = PRIMARIES.least;
  while (primaries < PRIMARIES.most && primaries * (1 - level) < PRIMARIES.wantedInTail) primaries *= 2;

  const ownFunds = new Float64Array(primaries).map((_, primary) => proxy.predict(correlated(model, drawsOf(primary))));
  if (!ownFunds.every(Number.isFinite)) throw new ComputationFailed('the proxy overflows');
  const worstFirst = new Uint32Array(primaries).map((_, i) => i).sort((a, b) => ownFunds[a] - ownFunds[b] || a - b);
  const rank = quantileRank(1 - level, primaries);
  const tail = [...worstFirst.subarray(0, rank)];
  const scenario = (primary: number): PrimaryScenario => ({
    primary,
    ownFunds: ownFunds[primary],
    factors: correlated(model, drawsOf(primary)),
  });
  const probes = Object.entries(probeRanks(rank, primaries)).flatMap(([zone, ranks]) =>
    ranks.map((at): Probe => ({ zone, draws: drawsOf(worstFirst[at - 1]), ownFunds: ownFunds[worstFirst[at - 1]] })),
  );
  return {
    primaries,
    quantile: ownFunds[worstFirst[rank - 1]],
    tailMean: mean(tail.map((primary) => ownFunds[primary])),
    blockQuantiles: blockQuantiles(ownFunds, 1 - level),
    ownFunds: [...ownFunds.subarray(0, KEPT.ownFunds)],
    sample: Array.from({ length: KEPT.sample }, (_, primary) => scenario(primary)),
    tail: rank <= KEPT.tail ? tail.map(scenario) : [],
    probes,
  };
}

function blockQuantiles(ownFunds: Float64Array, probability: number): number[] {
  const size = ownFunds.length / BLOCKS;
  const rank = quantileRank(probability, size);
  return Array.from(
    { length: BLOCKS },
    (_, block) => ownFunds.slice(block * size, (block + 1) * size).sort()[rank - 1],
  );
}

/** The body's ranks grow geometrically, so that most fall where a proxy could hide a loss: not far above the quantile. */
function probeRanks(rank: number, primaries: number): Record<keyof typeof PROBES_IN, number[]> {
  const ranks = (count: number, at: (share: number) => number): number[] =>
    Array.from({ length: count }, (_, i) => Math.max(1, Math.ceil(at((i + 0.5) / count))));
  const below = Math.max(0, rank - PROBES_IN.quantile / 2);
  const above = below + PROBES_IN.quantile;
  return {
    tail: ranks(PROBES_IN.tail, (share) => share * below),
    quantile: ranks(PROBES_IN.quantile, (share) => below + share * PROBES_IN.quantile),
    body: ranks(PROBES_IN.body, (share) => above * exp(share * log(primaries / above))),
  };
}
