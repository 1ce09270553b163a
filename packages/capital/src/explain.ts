import {
  type Accounts,
  FundProjector,
  openingOf,
  outlookAfter,
  readAccounts,
  type SavingsModel,
  type Stress,
  stressOf,
  yearlyAccounts,
} from '@tailgrid/alm';
import { InvalidInput, type Span } from '@tailgrid/contracts';
import { type Workspace, workspaceFor } from '@tailgrid/engine';
import { secondaryPlanOf } from './methods/full/full.ts';
import { modelOf, projectorOf } from './models/index.ts';
import type { CapitalModel, Projection, SecondaryHolder } from './models/model.ts';
import { loadInTurn, primaryScenarios, type Secondaries, secondariesOf } from './nested/scenarios.ts';
import type { CapitalRequest, MethodSettings } from './request.ts';

/** Both are numbered from 0. */
export interface ScenarioChoice {
  readonly primary: number;
  /** Absent: the mean over all the primary's secondaries. */
  readonly secondary?: number;
}

export interface Explanation extends ScenarioChoice {
  /** In standard deviations, after correlation. */
  readonly factors: Record<string, number>;
  /** At one year. */
  readonly ownFunds: number;
  /** Of the savings model only: what the factors did, and the accounts of each year. */
  readonly stress?: Stress;
  readonly years?: (Accounts & { readonly year: number })[];
}

/** Projects one scenario of a run again, with the shocks that it had there. `ownFunds` may come from `replayStep`. */
export function explainScenario(request: CapitalRequest, choice: ScenarioChoice, ownFunds?: number): Explanation {
  const model = modelOf({ request });
  const { factors, secondaries, span } = scenarioOf(request, model, choice);
  return {
    primary: choice.primary,
    secondary: choice.secondary,
    factors: Object.fromEntries(model.factors.map((name, i) => [name, factors[i]])),
    ownFunds: ownFunds ?? ownFundsIn(workspaceFor(request, 'wasm'), choice),
    ...(request.model.savings && accountsOf(request.model.savings, factors, secondaries, span)),
  };
}

export function ownFundsIn(workspace: Workspace<CapitalRequest>, choice: ScenarioChoice): number {
  const { factors, secondaries, span } = scenarioOf(workspace.request, workspace.once(modelOf), choice);
  const projector = workspace.once(projectorOf);
  return meansOver(projector, projector.prepare(factors), secondaries, span)[0];
}

/** Throws `InvalidInput` unless the run had this scenario. */
export function checkChoice({ method: { full } }: CapitalRequest, choice: ScenarioChoice): MethodSettings<'full'> {
  if (!full) throw new InvalidInput('only a run of the full method has numbered scenarios to replay');
  checkIndex('primary', choice.primary, full.primaries);
  if (choice.secondary !== undefined) checkIndex('secondary', choice.secondary, full.secondaries);
  return full;
}

function scenarioOf(
  request: CapitalRequest,
  model: CapitalModel,
  { primary, secondary }: ScenarioChoice,
): { factors: number[]; secondaries: Secondaries; span: Span } {
  const method = checkChoice(request, { primary, secondary });
  return {
    factors: primaryScenarios(model, request.seed, method.sobol)(primary),
    secondaries: secondariesOf(model, request.seed, secondaryPlanOf(method), primary),
    span: secondary === undefined ? { first: 0, end: method.secondaries } : { first: secondary, end: secondary + 1 },
  };
}

function checkIndex(field: string, index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  throw new InvalidInput({ field, message: `must be from 0 to ${count - 1} in this run, got ${index}` });
}

function accountsOf(
  model: SavingsModel,
  factors: number[],
  secondaries: Secondaries,
  span: Span,
): Pick<Explanation, 'stress' | 'years'> {
  const opening = openingOf(model);
  const stress = stressOf(model.riskFactors, factors);
  const outlook = outlookAfter(opening, stress);
  const fund = new FundProjector(opening, yearlyAccounts, 'wasm');
  const years = readAccounts(meansOver(fund, () => fund.project(outlook), secondaries, span));
  return { stress, years: years.map((accounts, i) => ({ year: i + 1, ...accounts })) };
}

function meansOver(holder: SecondaryHolder, project: Projection, secondaries: Secondaries, span: Span): number[] {
  const sums: number[] = [];
  for (const held of loadInTurn(holder, secondaries, span)) {
    const values = project();
    const measures = values.length / (held.end - held.first);
    for (const [cell, value] of values.entries()) sums[cell % measures] = (sums[cell % measures] ?? 0) + value;
  }
  return sums.map((sum) => sum / (span.end - span.first));
}
