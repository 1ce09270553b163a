import { codecOf, type IrbResult } from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import { sum } from '@tailgrid/numerics';
import { addOnCostsOf, addOnPass } from './add-ons.ts';
import { Movements } from './attribution/movements.ts';
import { attributionOf, attributionPass } from './attribution/round.ts';
import { bookOf } from './book.ts';
import { calculationsStep, calculationWarnings, hasCalculators } from './calculations.ts';
import { lossesOf } from './losses/rounds.ts';
import { contributionTask, profileStep, scenarioTask } from './losses/tasks.ts';
import { irbRequest } from './request.ts';
import type { IrbRequest } from './settings.ts';
import { solvencyOf } from './solvency.ts';
import { taylorOf, taylorPass, taylorRows } from './taylor.ts';
import { weightsOf, weightsPass } from './weights.ts';

/** A bank's risk-weighted assets under the internal ratings-based approach, why they moved, and the losses behind them. */
export const irb: Study<IrbRequest, IrbResult> = {
  name: 'irb',
  request: irbRequest,
  result: codecOf('IrbResult'),
  tasks: [
    calculationsStep,
    weightsPass,
    attributionPass,
    addOnPass,
    taylorPass,
    profileStep,
    scenarioTask,
    contributionTask,
  ],
  workUnit: 'loans and scenarios',

  plannedWork(request) {
    const { portfolio, attribution, addOns, taylor, losses } = request;
    const loans = portfolio ? bookOf(request).size : 0;
    return sum([
      loans,
      attribution ? new Movements(request).rows : 0,
      addOns.length > 0 ? loans : 0,
      taylor ? taylorRows(request) : 0,
      losses ? 2 * losses.scenarios : 0,
    ]);
  },

  async run(request, executor) {
    const { portfolio, attribution, addOns, taylor, losses, bank, regime } = request;
    const calculations = hasCalculators(request)
      ? await calculationsStep.runOn(executor, { label: 'estimating parameters' }, {})
      : undefined;
    const weighted = portfolio && (await weightsOf(request, executor));
    const attributed = attribution && (await attributionOf(request, executor));
    const costs = addOns.length > 0 ? await addOnCostsOf(request, executor) : [];
    const expanded = taylor && (await taylorOf(request, executor));
    const simulated = losses && (await lossesOf(request, executor));
    const idleCorrelation = portfolio && !losses && bookOf(request).has('correlation');
    return {
      weights: weighted?.weights,
      attribution: attributed?.attribution,
      addOns: costs,
      losses: simulated?.losses,
      taylor: expanded,
      solvency: bank && solvencyOf(bank, weighted?.weights.total?.rwa ?? 0, regime),
      calculations,
      warnings: [
        ...(calculations ? calculationWarnings(calculations) : []),
        ...[weighted, attributed, simulated].flatMap((part) => part?.warnings ?? []),
        ...(idleCorrelation ? ['The column correlation is for the loss simulation, and changes no risk weight.'] : []),
      ],
    };
  },
};
