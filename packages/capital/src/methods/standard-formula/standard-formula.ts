import type { RiskModule } from '@tailgrid/contracts';
import { mean, studentCriticalValue } from '@tailgrid/numerics';
import { CONFIDENCE } from '../../confidence.ts';
import type { ExactResponse, ShockResponse } from '../../models/model.ts';
import { projectionsToday, valueToday } from '../../nested/today.ts';
import type { Method, MethodContext, MethodFigures } from '../method.ts';
import { givenAmountWarnings, withGivenAmounts } from './given-amounts.ts';
import { type Module, moduleTree } from './modules.ts';
import { replacedSections } from './parameters.ts';
import { shockTask } from './revaluation.ts';
import type { StandardFormulaMethod } from './settings.ts';
import { SHOCK_NAMES, shocksOf } from './shocks.ts';
import { type MeasuredLosses, projectionsForShocks, secondaryPlanOf, simulateLosses } from './simulated.ts';

const MODULES_LEFT_OUT = [
  'counterparty default',
  'market concentration',
  'currency',
  'disability',
  'revision',
  'health',
  'non-life',
  'intangible assets',
];

/** The shocks of Delegated Regulation (EU) 2015/35, each applied to own funds today, and then aggregated. */
export const standardFormula: Method<StandardFormulaMethod> = {
  tasks: [shockTask],
  mostProjections(method, { model }) {
    const response = model.shocks as ShockResponse;
    const shocks = 'ownFundsAfter' in response ? 0 : projectionsForShocks(method, response);
    return shocks + projectionsToday(model, secondaryPlanOf(method));
  },
  run,
};

async function run(method: StandardFormulaMethod, context: MethodContext): Promise<MethodFigures> {
  const { request, model, executor } = context;
  const response = model.shocks as ShockResponse;
  const { ownFunds0, valuation } = await valueToday(model, secondaryPlanOf(method), executor);
  const measured =
    'ownFundsAfter' in response
      ? exactLosses(method, response, ownFunds0)
      : await simulateLosses(method, response, context);

  const basic = measuredTree(measured, method);
  const modules = withGivenAmounts(basic, method);
  const { capital: scr, standardError } = modules;
  const margin = standardError > 0 ? standardError * studentCriticalValue(CONFIDENCE, measured.halves.length) : 0;
  return {
    scr,
    interval: { low: Math.max(0, scr - margin), high: scr + margin, confidence: CONFIDENCE },
    ownFunds0,
    quantile: (ownFunds0 - scr) / model.discountFactor,
    valuation,
    standardFormula: { modules, leftOut: leftOutOf(method), parameters: method.parameters },
    warnings: [
      ...response.warnings,
      ...warningsOn(measured, method),
      ...givenAmountWarnings(basic, method, request.model.savings?.taxRate),
    ],
  };
}

function exactLosses(method: StandardFormulaMethod, response: ExactResponse, ownFunds0: number): MeasuredLosses {
  const shocks = shocksOf(method);
  const exposed = SHOCK_NAMES.filter((name) => response.kinds.includes(shocks[name].kind));
  const losses = Object.fromEntries(exposed.map((name) => [name, ownFunds0 - response.ownFundsAfter(shocks[name])]));
  return { losses, halves: [], policyGroups: [], shocked: new Map() };
}

/** The whole aggregation is repeated on each half of the secondaries, so that its floors and choices count in the error. */
function measuredTree(measured: MeasuredLosses, { parameters }: StandardFormulaMethod): RiskModule {
  const { losses, halves, shocked, policyGroups } = measured;
  const withError = ({ name, capital, loss, parts }: Module, pairs: readonly (readonly Module[])[]): RiskModule => {
    const variances = pairs.map(([a, b], i) => {
      const [gap, { weight }] = [a.capital - b.capital, halves[i]];
      return weight * (1 - weight) * gap * gap;
    });
    return {
      name,
      capital,
      standardError: variances.length > 0 ? Math.sqrt(mean(variances)) : 0,
      loss,
      ...(shocked.has(name) && { groupsShocked: shocked.get(name)?.length, groups: policyGroups.length }),
      parts: parts.map((part, i) =>
        withError(
          part,
          pairs.map((pair) => pair.map((half) => half.parts[i])),
        ),
      ),
    };
  };
  const pairs = halves.map(({ a, b }) => [a, b].map((half) => moduleTree(half, parameters.correlations)));
  return withError(moduleTree(losses, parameters.correlations), pairs);
}

function leftOutOf({ operationalCapital, lossAbsorbingAdjustment }: StandardFormulaMethod): string[] {
  return [
    ...(operationalCapital === undefined ? ['operational risk'] : []),
    ...MODULES_LEFT_OUT,
    ...(lossAbsorbingAdjustment === undefined ? ['the adjustment for deferred taxes'] : []),
    'the cap on what future discretionary benefits may absorb',
  ];
}

function warningsOn({ policyGroups, halves }: MeasuredLosses, method: StandardFormulaMethod): string[] {
  const warnings = [`This is a partial standard formula. It leaves out: ${leftOutOf(method).join(', ')}.`];
  if (method.symmetricAdjustment === undefined)
    warnings.push(
      'No symmetricAdjustment is given, so the equity shocks have none: give the one published for the month.',
    );
  const replaced = replacedSections(method.parameters);
  if (replaced.length > 0) warnings.push(`These parameters are not those of the regulation: ${replaced.join(', ')}.`);
  if (policyGroups.some((group) => group.length > 1)) {
    warnings.push(
      `The policies were tried in ${policyGroups.length} groups, within which gains offset losses under a life shock: raise policyGroups to see whether it matters.`,
    );
  }
  const upBites = halves
    .flatMap(({ a, b }) => [a, b])
    .map(({ ratesUp = 0, ratesDown = 0 }) => ratesUp > Math.max(0, ratesDown));
  if (new Set(upBites).size > 1) {
    warnings.push(
      'The simulation cannot tell whether a rise or a fall in rates costs more, and the SCR jumps with the answer: use more secondaries.',
    );
  }
  return warnings;
}
