import { codecOf, type EconomyFit, type ScenarioBatch, type ScenarioMoments, type Span } from '@tailgrid/contracts';
import type { Executor, Task, Workspace } from '@tailgrid/engine';
import { Draws, pathBatches } from '@tailgrid/market';
import { noMoments, pooled } from '@tailgrid/numerics';
import { SAMPLED_PATHS, sampledRates, zeroRateOn } from './distributions.ts';
import { measuresOf } from './measures.ts';
import type { ScenariosRequest } from './request.ts';

export const pathsTask: Task<ScenariosRequest, ScenarioBatch, ScenarioMoments, ScenarioMoments> = {
  name: 'paths',
  batch: codecOf('ScenarioBatch'),
  partial: codecOf('ScenarioMoments'),
  total: codecOf('ScenarioMoments'),
  evaluate,
  fold(total, partial) {
    for (const rate of partial.rates) total.rates.push(rate);
    return { ...pooled(total, partial), rates: total.rates, cappedPaths: total.cappedPaths + partial.cappedPaths };
  },
};

function evaluate({ paths, fit }: ScenarioBatch, { request }: Workspace<ScenariosRequest>): ScenarioMoments {
  const { first, end } = paths as Span;
  const { generator, values } = measuresOf(request, fit as EconomyFit);
  const draws = new Draws(values.length, request.antithetic, 'the tests');
  const [measured, sampled] = [new Float64Array(values.length), sampledRates(request.horizon)];
  const rates: number[] = [];
  let cappedPaths = 0;
  for (let path = first; path < end; path++) {
    generator.simulate(path);
    for (let i = 0; i < values.length; i++) measured[i] = values[i](generator.rates);
    draws.add(path, measured);
    if (generator.rates.capped) cappedPaths++;
    if (path < SAMPLED_PATHS) rates.push(...sampled.map(({ year, term }) => zeroRateOn(generator.rates, year, term)));
  }
  return { ...draws.moments, rates, cappedPaths };
}

export function simulate(
  paths: number,
  fit: EconomyFit,
  executor: Executor<ScenariosRequest>,
): Promise<ScenarioMoments> {
  const batches = pathBatches(paths);
  return executor.run(pathsTask, {
    label: 'simulating the paths',
    batches: batches.length,
    initial: { ...noMoments(0), rates: [], cappedPaths: 0 },
    batchAt: (index) => ({ paths: batches[index], fit }),
    workAt: (index) => batches[index].end - batches[index].first,
  });
}
