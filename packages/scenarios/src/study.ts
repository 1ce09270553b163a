import { codecOf, type ScenariosResult } from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import { fitWarnings } from '@tailgrid/market/economy';
import { capWarnings } from '@tailgrid/market/rates';
import { fitStep, profileOf, shiftTask } from './calibration.ts';
import { distributionsOf } from './distributions.ts';
import { batteryOf, batteryStep } from './generator-test.ts';
import { measuresOf } from './measures.ts';
import { pathsTask, simulate } from './paths.ts';
import { type ScenariosRequest, scenariosRequest } from './request.ts';
import { martingaleTests, martingaleWarnings, swaptionTests, swaptionWarnings } from './verdicts.ts';

/** A risk-neutral scenario generator: it calibrates its models, simulates them, and tests the paths. */
export const scenarios: Study<ScenariosRequest, ScenariosResult> = {
  name: 'scenarios',
  request: scenariosRequest,
  result: codecOf('ScenariosResult'),
  tasks: [fitStep, shiftTask, pathsTask, batteryStep],
  workUnit: 'paths',
  plannedWork: ({ paths }) => paths,

  async run(request, executor) {
    const fit = await fitStep.runOn(executor, { label: 'calibrating' }, {});
    const shiftProfile = await profileOf(request.shiftProfile, executor);
    const total = await simulate(request.paths, fit, executor);
    const battery = await batteryOf(request, executor);
    const tested = { fit, draws: total.count, ...measuresOf(request, fit).describe(total) };
    const warnings = [
      ...fitWarnings(fit),
      ...capWarnings(total.cappedPaths, request.paths),
      ...plantedWarnings(request.tests),
      ...martingaleWarnings(martingaleTests(tested)),
      ...swaptionWarnings(swaptionTests(request, tested)),
    ];
    return { ...tested, shiftProfile, battery, rates: distributionsOf(total.rates, request.horizon), warnings };
  },
};

function plantedWarnings({ plantedDrift }: ScenariosRequest['tests']): string[] {
  if (plantedDrift === 0) return [];
  return [
    `The martingale tests were shown a planted drift of ${plantedDrift} a year, which the scenarios do not have.`,
  ];
}
