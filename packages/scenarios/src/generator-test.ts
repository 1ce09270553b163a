import { codecOf, type EconomyFitOrder, type GeneratorBattery } from '@tailgrid/contracts';
import { type Executor, type Step, step } from '@tailgrid/engine';
import { scenarioStream } from '@tailgrid/market/economy';
import { runBattery, wordsFrom } from '@tailgrid/numerics/generators';
import type { ScenariosRequest } from './request.ts';

/** The stream of the nominal rates, from its start. */
export function wordsOf({ economy, seed }: ScenariosRequest): () => number {
  return wordsFrom(economy.assets.generator, scenarioStream(seed, 0));
}

export const batteryStep: Step<ScenariosRequest, EconomyFitOrder, GeneratorBattery> = step({
  name: 'battery',
  input: codecOf('EconomyFitOrder'),
  output: codecOf('GeneratorBattery'),
  compute: (_order, { request }) => ({ outcomes: runBattery(wordsOf(request)) }),
});

export async function batteryOf(
  { generatorTest }: ScenariosRequest,
  executor: Executor<ScenariosRequest>,
): Promise<GeneratorBattery | undefined> {
  return generatorTest && batteryStep.runOn(executor, { label: 'testing the generator' }, {});
}
