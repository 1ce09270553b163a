import {
  codecOf,
  type FormulaFindings,
  type SurrogateFits,
  type SurrogateOutcome,
  type SurrogatesResult,
} from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import { correlationWarnings } from '@tailgrid/learning/explanations';
import { namedPoints } from './explanation.ts';
import { findingsStep } from './findings.ts';
import { fitBatchesOf, fitsTask } from './fits.ts';
import { DRIVERS, driversOutside, MATURITY } from './formula.ts';
import { type SurrogatesRequest, surrogatesRequest } from './request.ts';

const LONGEST_REGULATORY_MATURITY = 5;

/** Models that imitate the IRB risk weight: how well each does, and what it and the formula make of each driver. */
export const surrogates: Study<SurrogatesRequest, SurrogatesResult> = {
  name: 'surrogates',
  request: surrogatesRequest,
  result: codecOf('SurrogatesResult'),
  tasks: [findingsStep, fitsTask],
  workUnit: 'fits',
  plannedWork: (request) => fitBatchesOf(request).length,

  async run(request, executor) {
    const formula = await findingsStep.runOn(executor, { label: 'explaining the formula' }, {});
    const batches = fitBatchesOf(request);
    const fits = await executor.run(fitsTask, {
      label: 'fitting the models',
      batches: batches.length,
      initial: { outcomes: [], smallFits: [], warnings: [] },
      batchAt: (index) => batches[index],
      workAt: () => 1,
    });
    return { formula, models: ranked(fits), warnings: [...dataWarnings(request, formula), ...fits.warnings] };
  },
};

/** Each with its whole learning curve. */
function ranked({ outcomes, smallFits }: SurrogateFits): SurrogateOutcome[] {
  return outcomes
    .map((outcome) => {
      const smaller = smallFits.filter(({ id }) => id === outcome.id).flatMap(({ errors }) => errors ?? []);
      return { ...outcome, learningCurve: [...smaller.reverse(), ...outcome.learningCurve] };
    })
    .sort((a, b) => Number(a.test?.mae) - Number(b.test?.mae));
}

function* dataWarnings({ formula, points }: SurrogatesRequest, { columns }: FormulaFindings): Iterable<string> {
  for (const [i, driver] of DRIVERS.entries()) {
    const { low, high } = columns[i];
    if (low === high) yield `Every row has the ${driver} ${low}, so no model can learn its effect.`;
  }
  yield* correlationWarnings(
    DRIVERS,
    columns.map(({ correlations }) => correlations),
  );
  if (formula.regime === undefined && columns[MATURITY].high > LONGEST_REGULATORY_MATURITY)
    yield `Maturities reach ${columns[MATURITY].high} years, and are not capped unless formula.regime is set.`;
  for (const { id, point } of namedPoints(points)) {
    const outside = driversOutside(columns, point);
    if (outside.length > 0)
      yield `The point ${id} is outside the data in ${outside.join(' and ')}, so the models extrapolate there.`;
  }
}
