import {
  averageCorrelation,
  CorrelationPaths,
  type MovingCorrelation,
  recorrelated,
} from '@tailgrid/market/moving-correlation';
import { Draws } from '@tailgrid/numerics';
import { cellForm, constantForm, type Form } from '../scenarios/form.ts';
import type { Correlator, Driver, Stage } from '../scenarios/model.ts';
import { leavesGaussian, streamFor } from './streams.ts';

interface MovingPair {
  readonly names: readonly string[];
  readonly model: MovingCorrelation;
  /** Of its cells, one for each time. */
  readonly firstCell: number;
}

const pairsOn = new WeakMap<Stage, MovingPair[]>();

/** After `constant`, remakes the shocks of the second of each pair, so that its correlation with the first is the path's. */
export function withMovingCorrelations(constant: Correlator, stage: Stage, drivers: readonly Driver[]): Correlator {
  const { request, today, times } = stage;
  const pairs = (leavesGaussian(stage) ? request.models.correlations : []).map(({ first, second, ...model }) => ({
    names: [first, second],
    model,
    firstCell: stage.reserve(times.length),
  }));
  pairsOn.set(stage, pairs);
  const movers = pairs.map(({ names, model, firstCell }, index): Correlator => {
    const [first, second] = names.map((name) => drivers.findIndex((driver) => driver.name === name));
    const start = today.correlation(names[0], names[1]);
    const paths = new CorrelationPaths(model, times.slice(1));
    const draws = new Draws(streamFor(stage, 'correlations', index));
    return (path, shocks, scenario) => {
      draws.startPath(path);
      paths.draw(start, draws);
      scenario[firstCell] = start;
      scenario.set(paths.levels, firstCell + 1);
      for (const [step, average] of paths.averages.entries())
        shocks[second][step] = recorrelated(shocks[first][step], shocks[second][step], start, average);
    };
  });
  return (path, shocks, scenario) => {
    constant(path, shocks, scenario);
    for (const move of movers) move(path, shocks, scenario);
  };
}

/** What an option on two prices is valued with: their expected correlation, averaged over the rest of its life. */
export function pricingCorrelation(
  stage: Stage,
  [one, other]: readonly string[],
  time: number,
  maturity: number,
): Form {
  const pair = pairsOn.get(stage)?.find(({ names }) => one !== other && names.includes(one) && names.includes(other));
  if (!pair) return constantForm(stage.today.correlation(one, other));
  const [atZero, atOne] = [0, 1].map((now) => averageCorrelation(pair.model, now, maturity - time));
  return cellForm(pair.firstCell + stage.times.indexOf(time), atOne - atZero, atZero);
}
