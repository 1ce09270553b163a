import {
  contiguousFold,
  fitBoosting,
  fitForest,
  fitLasso,
  fitLassoPath,
  fitTree,
  holdOut,
  lassoAlphaMax,
  scoresOf,
} from '@tailgrid/learning';
import { dateOf } from '@tailgrid/market/dates';
import { mean } from '@tailgrid/numerics';
import { expect, test } from 'vitest';
import { casesIn, expectReference } from '../../../test/support/reference.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { aggregate } from './aggregate.ts';
import { eligibilityOf } from './eligibility.ts';
import { History } from './history.ts';
import { Position } from './losses/position.ts';
import { swaptionPrice } from './losses/swaption.ts';
import { reserveError, reserveFor } from './proxy/completion.ts';
import { filledAt } from './proxy/design.ts';
import { medianOfSorted, methodFor, shocksOfSorted } from './shocks.ts';
import { liquidityAdjusted, ucf } from './shortfall.ts';
import { kappaOf } from './stepwise.ts';
import { chargeOfOne, periodOfDays, range, runRequest, seriesOf, textOfDay } from './testing/run.ts';

const sorted = (values) => Float64Array.from(values).sort();
const totalOf = (groups) =>
  aggregate(Object.entries(groups).flatMap(([group, sizes]) => sizes.map((ss) => ({ group, ss })))).total;
const training = ({ xTrain, yTrain }) => ({ points: xTrain, values: yTrain });
const predicted = (model, points) => points.map((point) => model.predict(point));
const linear = { lossPolynomial: [1] };
const swaption = ({ notional, annuity, expiry, normalVolBp }) => ({
  level: normalVolBp,
  swaptions: [{ notional, annuity, expiry }],
});

/** By the start of a case's name; the first that fits is taken. Where a run can give the figures, it does. */
const SOLVERS = {
  rfet({ referenceDate, calendarDaysBefore }) {
    const last = dateOf(referenceDate);
    return eligibilityOf(
      calendarDaysBefore.map((days) => last - days),
      last,
    );
  },
  'es.liquidity': ({ esByHorizon }) => ({ es: liquidityAdjusted(esByHorizon) }),
  async 'es.cascade'({ ruleSet, pnlByFactor, liquidityHorizons }) {
    const factors = pnlByFactor.map((returns, i) => ({
      id: `f${i}`,
      status: 'modellable',
      returns,
      delta: 1,
      liquidityHorizon: liquidityHorizons[i],
    }));
    return (await runRequest({ ruleSet, factors })).capital.modellableShortfall;
  },
  returns({ days, values, window: [first, last], returnType }) {
    const history = new History(Int32Array.from(days), values, returnType);
    const returns = history.returnsIn({ first, last }).values;
    return { returns, endDays: range(returns.length, (start) => days[history.endOf(start, last + 20)]) };
  },
  ucf: ({ n }) => ({ ucf: n.map(ucf) }),
  methodChoice: ({ returnCounts }) => ({ method: returnCounts.map((count) => methodFor(count)) }),
  async 'shock.historical'({ returns }) {
    const { down, up } = shocksOfSorted(sorted(returns), 'historical');
    return {
      ...(await chargeOfOne({ returns, ...linear })),
      esLeft: down.size,
      esRight: up.size,
      phiDown: down.phi,
      phiUp: up.phi,
    };
  },
  async 'shock.asigma'({ returns }) {
    const { down, up } = shocksOfSorted(sorted(returns), 'asigma');
    const [nDown, nUp] = [down, up].map((side) => range(returns.length).find((count) => ucf(count) === side.ucf));
    const median = medianOfSorted(sorted(returns));
    return {
      ...(await chargeOfOne({ returns, ...linear })),
      median,
      nDown,
      nUp,
      asigmaDown: down.size,
      asigmaUp: up.size,
    };
  },
  async 'shock.sigma'({ returns }) {
    const charge = await chargeOfOne({ returns, method: 'sigma', ...linear }, { ruleSet: 'draft' });
    return { ...charge, sigma: charge.csUp / charge.ucfUp / 3 };
  },
  async 'shock.fallback.riskWeight'(factor) {
    const charge = await chargeOfOne({ ...factor, ...linear });
    return { ...charge, range: [charge.low, charge.high] };
  },
  async 'shock.fallback.similar'({ similarFactorReturns: returns }) {
    const factors = [
      { id: 'a', similarTo: 'b', ...linear },
      { id: 'b', returns },
    ].map((one) => ({ ...one, liquidityHorizon: 60 }));
    return (await runRequest({ factors })).capital.charges[0].shocks[0];
  },
  stepwise: ({ ruleSet, ...factor }) => chargeOfOne(factor, { ruleSet }),
  kappa: ({ lossesAt80And100And120Percent, phi }) => ({
    kappa: lossesAt80And100And120Percent.map((losses) => kappaOf(losses, phi)),
  }),
  'direct.seedUcf': ({ scaledEs, n }) => ({ ss: scaledEs.map((es) => es * ucf(n)) }),
  async direct(factor) {
    const { direct, ss } = await chargeOfOne({ ...factor, method: 'direct' });
    return { ...direct, ss };
  },
  async bucket({ ruleSet, returns, lossPolynomials, liquidityHorizon }) {
    const factors = returns.map((own, i) => ({
      id: `f${i}`,
      bucket: 'b',
      returns: own,
      lossPolynomial: lossPolynomials[i],
      liquidityHorizon,
    }));
    const [charge] = (await runRequest({ ruleSet, factors })).capital.charges;
    return { ...charge.stepwise, ...charge, extremeShock: charge.shocks.map(({ extremeShock }) => extremeShock) };
  },
  'aggregate.threeGroups': (groups) => ({ total: totalOf(groups) }),
  aggregate: ({ otherByPeriod }) => ({ total: otherByPeriod.map((other) => totalOf({ other })) }),
  async stressPeriod({ ruleSet, series, lossPolynomials, liquidityHorizon, windowDays, candidateStarts }) {
    const factors = series.map((one, i) => ({
      id: `f${i}`,
      status: 'nonModellable',
      observations: seriesOf(one),
      lossPolynomial: lossPolynomials[i],
      liquidityHorizon,
    }));
    const stressSearch = { from: textOfDay(0), windowDays, stepDays: candidateStarts[1] };
    const referenceDate = textOfDay(candidateStarts.at(-1) + windowDays + 20);
    const [{ from, candidates }] = (await runRequest({ ruleSet, factors, stressSearch, referenceDate })).capital
      .stressPeriods;
    return {
      sums: candidates.map(({ sum }) => sum),
      bestStart: candidateStarts.find((day) => textOfDay(day) === from),
    };
  },
  bachelier({ annuity, forward, normalVolBp, expiry, strikes }) {
    const prices = (sign) =>
      strikes.map((strike) => swaptionPrice({ annuity, expiry, moneyness: sign * (forward - strike) }, normalVolBp));
    return { payer: prices(1), receiver: prices(-1) };
  },
  async 'swaption.endToEnd'({ series, window, ...terms }) {
    const factor = { ...swaption(terms), status: 'nonModellable', observations: seriesOf(series) };
    const charge = await chargeOfOne(factor, { stressPeriod: periodOfDays(...window) });
    return { ...charge, n: charge.returns };
  },
  'swaption.fallback': ({ returnCount, riskWeight, returnType, ...terms }) =>
    chargeOfOne({ ...swaption(terms), returns: range(returnCount), riskWeight, returnType }),
  'lasso.crossValidation'({ data, alphas, contiguousFolds: folds }) {
    const errors = range(folds, (fold) => {
      const { kept, held } = holdOut(training(data), contiguousFold(data.xTrain.length, folds, fold));
      return fitLassoPath(kept, alphas).map((model) => scoresOf(held.values, predicted(model, held.points)).mse);
    });
    const meanMse = alphas.map((_, i) => mean(errors.map((fold) => fold[i])));
    return { meanMse, bestAlpha: alphas[meanMse.indexOf(Math.min(...meanMse))] };
  },
  lasso({ data, alpha }) {
    const model = fitLasso(training(data), alpha);
    const alphaMax = lassoAlphaMax(training(data));
    return {
      ...model,
      standardisedCoefficients: model.coefficients,
      testPredictions: predicted(model, data.xTest),
      alphaMax,
    };
  },
  metrics: ({ actual, predicted }) => scoresOf(actual, predicted),
  modelReserve({ actual, predicted, position }) {
    const held = new Position({ delta: position, lossPolynomial: [], swaptions: [], losses: [] });
    return { reserve: reserveFor(held, reserveError(actual.map((value, i) => predicted[i] - value))) };
  },
  tree({ data, maxDepth, minLeaf }) {
    const tree = fitTree(training(data), { mostDepth: maxDepth, leastLeaf: minLeaf });
    return {
      rootFeatureFromZero: tree.inputs[0],
      rootThreshold: tree.values[0],
      testPredictions: predicted(tree, data.xTest),
    };
  },
  boosting({ data, maxDepth, minLeaf, subsample, ...options }) {
    const share = { share: subsample, stream: { seed: 1, purpose: 0, owner: 0 } };
    const model = fitBoosting(training(data), {
      ...options,
      mostDepth: maxDepth,
      leastLeaf: minLeaf,
      subsample: share,
    });
    return {
      trainMse: scoresOf(data.yTrain, predicted(model, data.xTrain)).mse,
      testPredictions: predicted(model, data.xTest),
    };
  },
  forest({ data, trees, featuresPerSplit }) {
    const model = fitForest(training(data), {
      trees,
      inputsPerSplit: featuresPerSplit,
      stream: { seed: 1, purpose: 0, owner: 0 },
    });
    return { testPredictions: predicted(model, data.xTest) };
  },
  fill: ({ wantedDays, ...series }) => ({ values: wantedDays.map((day) => filledAt(series, day, 'linear') ?? null) }),
};

test.skipIf(withoutShared)('there are reference cases', () => expect(casesIn('nmrf').length).toBeGreaterThan(50));

test.for(casesIn('nmrf'))('the reference case $id', async (one) => {
  const [, solve] = Object.entries(SOLVERS).find(([start]) => one.id.startsWith(start));
  expectReference(await solve(one.inputs), one);
});
