import {
  codecOf,
  type IrbContributions,
  type IrbDefaulted,
  type IrbLossProfile,
  type IrbNothing,
  type IrbRange,
  type IrbScenarios,
  type IrbTailScenarios,
} from '@tailgrid/contracts';
import { isDefaulted } from '@tailgrid/credit';
import { asrfOf, conditionalLoss, granularityAdjustment, herfindahlIndex, LossSimulation } from '@tailgrid/credit/loss';
import { type Step, step, type Task, type Workspace } from '@tailgrid/engine';
import { normalCdf } from '@tailgrid/numerics';
import { bookOf } from '../book.ts';
import { totalEad, weighLoan } from '../loans/weighting.ts';
import { bytesOf, doublesOf } from '../packed.ts';
import type { IrbRequest, Settings } from '../settings.ts';
import { amountsOf, type Borrowers, borrowersOf, hashOfAmounts, sectorMatrixOf } from './obligors.ts';

const borrowers = ({ request }: Workspace<IrbRequest>): Borrowers => borrowersOf(request);

function simulation(workspace: Workspace<IrbRequest>): LossSimulation {
  const { request } = workspace;
  const { confidence, importanceSampling, infinitelyGranular, lgdDispersion } = request.losses as Settings<'losses'>;
  const model = {
    obligors: workspace.once(borrowers).obligors,
    sectorCorrelation: sectorMatrixOf(request),
    aimedAt: importanceSampling ? confidence : undefined,
    infinitelyGranular,
    lgdDispersion,
  };
  return new LossSimulation(model, { seed: request.seed, purpose: 0, owner: 0 });
}

export const profileStep: Step<IrbRequest, IrbNothing, IrbLossProfile> = step({
  name: 'lossProfile',
  input: codecOf('IrbNothing'),
  output: codecOf('IrbLossProfile'),
  compute(_, workspace) {
    const { confidence, infinitelyGranular, lgdDispersion, stresses } = workspace.request.losses as Settings<'losses'>;
    const { obligors, sectors: names } = workspace.once(borrowers);
    const asrf = asrfOf(obligors, confidence);
    const sectors = names.map((sector) => ({ sector, ead: 0, expectedLoss: 0 }));
    for (const obligor of obligors) {
      const [ead, expectedLoss] = amountsOf(obligor);
      sectors[obligor.sector].ead += ead;
      sectors[obligor.sector].expectedLoss += expectedLoss;
    }
    return {
      obligors: obligors.length,
      names: obligors.reduce((total, { count }) => total + count, 0),
      buckets: obligors.filter(({ count }) => count > 1).length,
      expectedLoss: asrf.expectedLoss,
      asrfVar: asrf.var,
      asrfEs: asrf.es,
      granularityAdjustment: infinitelyGranular
        ? undefined
        : granularityAdjustment(obligors, confidence, lgdDispersion),
      herfindahl: herfindahlIndex(obligors),
      sectors,
      stresses: stresses.map((factor) => ({
        factor,
        probability: normalCdf(factor),
        loss: conditionalLoss(obligors, factor),
      })),
      defaulted: defaultedOf(workspace.request),
      obligorHash: hashOfAmounts(obligors),
    };
  },
});

function defaultedOf(request: IrbRequest): IrbDefaulted {
  const book = bookOf(request);
  const defaulted = { loans: 0, ead: 0, expectedLoss: 0 };
  for (let row = 0; row < book.size; row++) {
    const loan = book.loan(row);
    if (!isDefaulted(loan)) continue;
    defaulted.loans++;
    defaulted.ead += totalEad(loan);
    defaulted.expectedLoss += weighLoan(loan, request.regime).expectedLoss;
  }
  return defaulted;
}

export const scenarioTask: Task<IrbRequest, IrbRange, IrbScenarios, IrbScenarios> = {
  name: 'lossScenarios',
  batch: codecOf('IrbRange'),
  partial: codecOf('IrbScenarios'),
  total: codecOf('IrbScenarios'),

  evaluate({ first, end }, workspace) {
    const model = workspace.once(simulation);
    const [losses, weights] = [new Float64Array(end - first), new Float64Array(end - first)];
    for (let i = 0; i < losses.length; i++) ({ loss: losses[i], weight: weights[i] } = model.scenario(first + i));
    return { losses: [bytesOf(losses)], weights: [bytesOf(weights)] };
  },

  fold(total, { losses, weights }) {
    total.losses.push(...losses);
    total.weights.push(...weights);
    return total;
  },
};

/** Who lost what is not kept from the first round: the tail's scenarios are drawn again, to the same bits. */
export const contributionTask: Task<IrbRequest, IrbTailScenarios, IrbContributions, IrbContributions> = {
  name: 'lossContributions',
  batch: codecOf('IrbTailScenarios'),
  partial: codecOf('IrbContributions'),
  total: codecOf('IrbContributions'),

  evaluate({ numbers, shares }, workspace) {
    const model = workspace.once(simulation);
    const { obligors, sectors } = workspace.once(borrowers);
    const [byObligor, bySector] = [new Float64Array(obligors.length), new Float64Array(sectors.length)];
    for (const [i, number] of numbers.entries()) {
      model.scenario(number, (obligor, loss) => {
        byObligor[obligor] += shares[i] * loss;
      });
    }
    for (const [i, { sector }] of obligors.entries()) bySector[sector] += byObligor[i];
    return { obligors: bytesOf(byObligor), sectors: bytesOf(bySector) };
  },

  fold(total, partial) {
    for (const part of ['obligors', 'sectors'] as const) {
      const [sums, more] = [doublesOf(total[part]), doublesOf(partial[part])];
      for (let i = 0; i < sums.length; i++) sums[i] += more[i];
    }
    return total;
  },
};
