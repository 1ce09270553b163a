import { codecOf, type NmrfCapital, type NmrfFactorStatus, type NmrfResult } from '@tailgrid/contracts';
import { ComputationFailed, type Executor, type Study } from '@tailgrid/engine';
import type { Window } from '@tailgrid/market/dates';
import { dateText } from '@tailgrid/market/dates';
import { sum } from '@tailgrid/numerics';
import { aggregate } from './aggregate.ts';
import { type Book, bookOf, type Unit } from './book.ts';
import { type Candidates, candidatesOf } from './candidates.ts';
import type { Factor } from './factor.ts';
import { warningsOf } from './flags.ts';
import { strayNames } from './names.ts';
import { refitTask } from './proxy/refit.ts';
import { tuningTask } from './proxy/tuning.ts';
import { plannedFits, whatIfOf } from './proxy/what-if.ts';
import { nmrfRequest } from './request.ts';
import { chargesOf, chargeTask } from './rounds/charges.ts';
import { LEAST_SCENARIOS, modellableHeld, shortfallStep } from './rounds/modellable.ts';
import { periodWarnings, type StressPeriod, searchTask, stressPeriodOf } from './rounds/stress-period.ts';
import { type RuleSetName, ruleSetsOf } from './rules.ts';
import type { NmrfRequest } from './settings.ts';

/** The capital for the risk factors that a trading desk observes too rarely to model. */
export const nmrf: Study<NmrfRequest, NmrfResult> = {
  name: 'nmrf',
  request: nmrfRequest,
  result: codecOf('NmrfResult'),
  tasks: [searchTask, chargeTask, shortfallStep, tuningTask, refitTask],
  workUnit: 'charges and fits',

  plannedWork(request) {
    const book = bookOf(request);
    const charges = candidatesOf(book).map(
      ({ kind, units, windows }) => units.length * (kind === 'searched' ? windows.length + 1 : 1),
    );
    return ruleSetsOf(request).length * sum(charges) + plannedFits(book);
  },

  async run(request, executor) {
    const book = bookOf(request);
    const classes = candidatesOf(book);
    const [ruleSet, otherRuleSet] = ruleSetsOf(request);
    const { capital, windowOf, warnings } = await measure(book, classes, ruleSet, executor);
    const other = otherRuleSet && (await measure(book, classes, otherRuleSet, executor));
    const { whatIf, flagged } = await whatIfOf(book, capital.charges, windowOf, executor);
    const clamped = (capital.modellableShortfall?.clamped ?? []).map((id) => ({ id, flags: ['clamped'] }));
    return {
      referenceDate: book.referenceDate === undefined ? undefined : dateText(book.referenceDate),
      factors: book.factors.map(statusOf),
      capital,
      comparison: other?.capital,
      whatIf,
      warnings: [
        ...(book.units.length === 0 ? ['No non-modellable factor has a position, so the capital is 0.'] : []),
        ...classes.flatMap((candidates) => periodWarnings(candidates, book)),
        ...warningsOf([
          ...book.factors.map(({ id, flags }) => ({ id, flags })),
          ...strayNames(request),
          ...capital.charges,
          ...clamped,
          ...flagged,
        ]),
        ...warnings,
      ],
    };
  },
};

async function measure(
  book: Book,
  classes: readonly Candidates[],
  ruleSet: RuleSetName,
  executor: Executor<NmrfRequest>,
): Promise<{ capital: NmrfCapital; windowOf: (unit: Unit) => Window; warnings: string[] }> {
  const periods = new Map<Unit['riskClass'], StressPeriod>();
  for (const candidates of classes)
    periods.set(candidates.riskClass, await stressPeriodOf(candidates, book, ruleSet, executor));
  const windowOf = ({ riskClass }: Unit): Window => (periods.get(riskClass) as StressPeriod).window;

  const charges = await chargesOf(book, windowOf, ruleSet, executor);
  const totals = aggregate(charges);
  if (!Number.isFinite(totals.total)) throw new ComputationFailed(`the capital overflows: it is ${totals.total}`);

  const round = { label: 'shocking modellable factors' };
  const shortfall =
    modellableHeld(book).length > 0 ? await shortfallStep.runOn(executor, round, { ruleSet }) : undefined;
  const tooFew = shortfall && shortfall.scenarios < LEAST_SCENARIOS;
  const stressPeriods = [...periods.values()].flatMap(({ record }) => record ?? []);
  return {
    capital: { ruleSet, ...totals, charges, stressPeriods, modellableShortfall: tooFew ? undefined : shortfall },
    windowOf,
    warnings: tooFew
      ? [
          `The modellable factors have returns on ${shortfall.scenarios} common dates, too few for their expected shortfall, which needs ${LEAST_SCENARIOS}.`,
        ]
      : [],
  };
}

function statusOf({ id, liquidityHorizon, modellable, hasPosition, level, eligibility }: Factor): NmrfFactorStatus {
  return { id, liquidityHorizon, modellable, hasPosition, level, eligibility };
}
