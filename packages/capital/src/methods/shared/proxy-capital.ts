import type { ProxySurvey, ProxyValidation } from '@tailgrid/contracts';
import { inQuadrature, quantileRank } from '@tailgrid/numerics';
import { CONFIDENCE, CRITICAL_VALUE } from '../../confidence.ts';
import { valueToday } from '../../nested/today.ts';
import type { MethodContext, MethodFigures } from '../method.ts';
import type { ProxyBudget } from './proxy-budget.ts';
import { meanWithMargin, validate, valueProbes } from './proxy-validation.ts';

const LEAST_IN_TAIL = 64;

export interface ProxyTerms {
  readonly budget: ProxyBudget;
  /** Over the SCR. */
  readonly tolerance: number;
}

/**
 * The end of every proxy method, which first splits its budget (`proxyBudget`), values a design (`proxyDesign`), fits
 * its proxy and surveys it (`surveyStep`). The SCR is the proxy's own. The interval is that of the SCR as validation
 * would correct it, stretched if need be to hold the proxy's.
 */
export async function capitalFromProxy(
  context: MethodContext,
  survey: ProxySurvey,
  { budget, tolerance }: ProxyTerms,
): Promise<MethodFigures> {
  const { request, model, executor } = context;
  const { level } = request;
  const { discountFactor } = model;
  const { quantile, tailMean, tail, sample } = survey;
  const points = await valueProbes(context, survey.probes, budget.validation);
  const { ownFunds0, standardError: todayError, valuation } = await valueToday(model, budget.today, executor);
  const scr = ownFunds0 - discountFactor * quantile;
  const validation = validate(points, { level, discountFactor, scr, quantile, tailMean, tolerance });

  // Sobol blocks make up for each other, so their spread overstates the error of the whole, if anything.
  const outer = meanWithMargin(survey.blockQuantiles.map((value) => discountFactor * value));
  const innerMargin = inQuadrature(validation.scrErrorMargin, CRITICAL_VALUE * todayError);
  const margin = inQuadrature(innerMargin, outer.margin);
  const centre = scr - validation.scrError;
  const warnings = validationWarnings(validation);
  if (quantileRank(1 - level, survey.primaries) < LEAST_IN_TAIL) {
    warnings.push('The primaries are too few for a quantile at this level: the interval may be too narrow.');
  }
  return {
    scr,
    interval: { low: Math.min(scr, centre - margin), high: Math.max(scr, centre + margin), confidence: CONFIDENCE },
    ownFunds0,
    quantile,
    expectedShortfall: ownFunds0 - discountFactor * tailMean,
    errors: { outer: outer.standardError, inner: innerMargin / CRITICAL_VALUE, bias: validation.scrError },
    ownFunds1: survey.ownFunds,
    tail,
    sample,
    valuation,
    validation,
    warnings,
  };
}

export function validationWarnings(validation: ProxyValidation): string[] {
  const { verdict, scrError, scrErrorMargin, scrTolerance, misfit, misfitTolerance } = validation;
  if (verdict === 'passed') return [];
  const amount = (value: number): string =>
    String(Number(Math.abs(value).toPrecision(3))).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  const finding = verdict === 'failed' ? 'The proxy failed its validation' : 'The validation cannot confirm the proxy';
  const onScr = `its SCR is ${amount(scrError)} too ${scrError > 0 ? 'high' : 'low'}, give or take ${amount(scrErrorMargin)} (allowed: ${amount(scrTolerance)})`;
  const onPoints = `it misses a scenario by about ${amount(misfit)} (allowed: ${amount(misfitTolerance)})`;
  return [`${finding}: ${onScr}, and ${onPoints}. Raise the budget, or use the method auto.`];
}
