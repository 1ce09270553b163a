import { fileURLToPath } from 'node:url';
import { LossSimulation, tailOf } from '@tailgrid/credit/loss';
import { noMoments, observe, standardError } from '@tailgrid/numerics';
import { openRunFile, readSubmission } from '@tailgrid/tables';
import { expect, test } from 'vitest';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { irbReader } from './files/index.ts';
import { casesOf, expectClose, loans, run, runSubmission } from './testing/run.ts';

test.skipIf(withoutShared)(
  'simulated losses meet the exact ones of the reference',
  async () => {
    for (const { id, inputs, expected, tolerance } of casesOf('portfolioLoss')) {
      const { buckets, ...settings } = inputs;
      const { losses } = await run({ portfolio: loans(...buckets), losses: settings });
      const { var: exactVar, es, probLossAboveVar, ...analytic } = expected;
      expectClose(losses, analytic, { rel: tolerance.analyticRel }, id);
      expectClose(losses, { es }, { rel: tolerance.simulatedRel }, id);
      expectClose(losses, { var: exactVar }, { rel: tolerance.simulatedRel, abs: tolerance.simulatedVarAbs }, id);
      expectClose(losses, { es }, { abs: 4 * losses.standardErrors.es }, id);

      // The reference's probability is of a loss above the exact VaR, which the simulated one may miss by a step.
      const { sectorCorrelation: across = 1, confidence } = settings;
      const obligors = buckets.map((bucket) => ({ ...bucket, sector: bucket.sector === 'B' ? 1 : 0 }));
      const sectorCorrelation = [0, 1].map((i) => [0, 1].map((j) => (i === j ? 1 : across)));
      const { losses: drawn, weights } = sample({ obligors, sectorCorrelation, aimedAt: confidence }, 1, 100_000);
      const above = noMoments(1);
      for (const [i, loss] of drawn.entries()) observe(above, [loss > exactVar + 1e-6 ? weights[i] : 0]);
      expectClose(above.means[0], probLossAboveVar, { abs: 4 * standardError(above, 0) }, id);
      expect(standardError(above, 0)).toBeLessThan(0.02 * probLossAboveVar);
    }
  },
  300_000,
);

function sample(model, seed, scenarios) {
  const simulation = new LossSimulation(model, { seed, purpose: 0, owner: 0 });
  const [losses, weights] = [new Float64Array(scenarios), new Float64Array(scenarios)];
  for (let i = 0; i < scenarios; i++) ({ loss: losses[i], weight: weights[i] } = simulation.scenario(i));
  return { losses, weights };
}

test('importance sampling cuts the variance of VaR and shortfall at least 50-fold', () => {
  const obligors = [{ count: 1000, ead: 1000, pd: 0.01, lgd: 0.45, correlation: 0.192784, sector: 0 }];
  const [plain, aimed] = [undefined, 0.999].map((aimedAt) => {
    const moments = noMoments(2);
    for (let seed = 0; seed < 60; seed++) {
      const tail = tailOf(sample({ obligors, sectorCorrelation: [[1]], aimedAt }, seed, 10_000), 0.999);
      observe(moments, [tail.var, tail.es]);
    }
    return moments.squares;
  });
  expect(plain[0] / aimed[0]).toBeGreaterThan(50);
  expect(plain[1] / aimed[1]).toBeGreaterThan(50);
}, 120_000);

test.skipIf(withoutShared)(
  "the errors of Taylor's estimates on the study grid are those of the reference",
  async () => {
    const { taylor } = await run({ taylor: { data: 'studyGrid', shocks: [0.01] } });
    expect(taylor.points).toBe(240_000);
    for (const { id, inputs, expected, tolerance } of casesOf('taylorStudy')) {
      const { pd, lgd, maturity } = inputs.relativeShocks;
      const row = taylor.errors.find(
        (each) => each.pdShock === pd && each.lgdShock === lgd && each.maturityShock === maturity,
      );
      expectClose(row, expected, tolerance, id);
    }
  },
  120_000,
);

test.skipIf(withoutShared)(
  "the consumer example takes Lending Club's file as it is",
  async () => {
    const file = fileURLToPath(new URL('../../../examples/irb/consumer.yaml', import.meta.url));
    const set = [`portfolio.file=${shared('data/credit/lending_club.csv')}`, 'losses.scenarios=10000'];
    const result = await runSubmission(await readSubmission(openRunFile(file, set), [irbReader]));
    const counts = {
      A: [17, 1945],
      B: [74, 2954],
      C: [148, 2657],
      D: [118, 1240],
      E: [90, 720],
      F: [49, 266],
      G: [21, 75],
    };
    expect(result.pdScale.grades.map(({ grade, pd }) => [grade, pd])).toEqual(
      Object.entries(counts).map(([grade, [bad, all]]) => [grade, bad / all]),
    );
    expect(result).toMatchObject({ loans: 9857, ead: 154_592_825, warnings: [] });
    const { losses } = result;
    expectClose(losses.asrfVar - losses.expectedLoss, result.capital, { rel: 1e-12 });
    expectClose(losses.var, losses.asrfVar + losses.granularityAdjustment, { abs: 4 * losses.standardErrors.var });
    expect(losses.standardErrors.var).toBeLessThan(0.005 * losses.var);
  },
  120_000,
);
