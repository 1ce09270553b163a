import { codecOf, type DesignPoints, type DesignRequest, type ValuedPoints } from '@tailgrid/contracts';
import { type Step, step, type Workspace } from '@tailgrid/engine';
import type { Kriging, Polynomial } from '@tailgrid/learning';
import type { Rows } from '@tailgrid/numerics';
import { modelOf } from '../../models/index.ts';
import type { CapitalModel } from '../../models/model.ts';
import { correlated } from '../../nested/scenarios.ts';
import { domainOf, type FittedProxy, predictorOf, proxyOf } from '../../proxy/proxy.ts';
import type { CapitalRequest } from '../../request.ts';
import type { MethodContext, MethodFigures } from '../method.ts';
import { capitalFromProxy, type ProxyTerms } from './proxy-capital.ts';
import { type DesignKind, pointsOf, proxyDesign, valuedPoints } from './proxy-design.ts';
import { surveyStep } from './proxy-survey.ts';

/** The model's values at some points, with their correlated factors. */
export interface Valued extends ValuedPoints {
  readonly points: Rows;
}

type FitStep = Step<CapitalRequest, ValuedPoints, FittedProxy>;

const designStep = step<CapitalRequest, DesignRequest, DesignPoints>({
  name: 'proxy-design',
  input: codecOf('DesignRequest'),
  output: codecOf('DesignPoints'),
  compute: ({ points, kind }, { request, once }) => ({
    draws: proxyDesign({ request, model: once(modelOf) }, points, kind as DesignKind).flat(),
  }),
});

const proxySurvey = surveyStep('proxy-survey', codecOf('Proxy'), predictorOf);

/** Of every method that calls `designOn` and `fitAndFinish`. */
export const PROXY_TASKS = [designStep, proxySurvey] as const;

/** `proxyDesign`, as a step. */
export async function designOn({ model, executor }: MethodContext, points: number, kind: DesignKind): Promise<Rows> {
  const { draws } = await designStep.runOn(executor, { label: 'spreading the fitting points' }, { points, kind });
  return pointsOf(model, draws);
}

/** Values a Sobol design, each point on this many secondaries, in antithetic pairs. */
export async function valuedDesign(context: MethodContext, count: number, secondaries: number): Promise<ValuedPoints> {
  const points = await designOn(context, count, 'sobol');
  const label = 'valuing the fitting points';
  return valuedPoints(points, await context.valuer.value({ label, points, secondaries, antithetic: true }));
}

export function withFactors(model: CapitalModel, valued: ValuedPoints): Valued {
  return { ...valued, points: pointsOf(model, valued.draws).map((draws) => correlated(model, draws)) };
}

/** The factors are already in standard deviations, so the proxy leaves them as they are. */
export function fitStep(
  name: string,
  learn: (valued: Valued, request: CapitalRequest) => Polynomial | Kriging,
): FitStep {
  return step({
    name,
    input: codecOf('ValuedPoints'),
    output: codecOf('Proxy'),
    compute(input, workspace: Workspace<CapitalRequest>) {
      const model = workspace.once(modelOf);
      const valued = withFactors(model, input);
      const scalings = model.factors.map((factor) => ({ name: factor, centre: 0, scale: 1 }));
      return proxyOf(domainOf(scalings, valued.points), learn(valued, workspace.request));
    },
  });
}

/** Fits a proxy, reads the SCR off it and validates it. The proxy goes into the result, to be saved. */
export async function fitAndFinish(
  context: MethodContext,
  fit: FitStep,
  valued: ValuedPoints,
  terms: ProxyTerms,
): Promise<MethodFigures> {
  const proxy = await fit.runOn(context.executor, { label: 'fitting the proxy' }, valued);
  const survey = await proxySurvey.runOn(context.executor, { label: 'ranking the primaries by proxy' }, proxy);
  return { ...(await capitalFromProxy(context, survey, terms)), proxy };
}
