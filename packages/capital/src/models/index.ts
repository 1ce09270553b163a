import { ComputationFailed, type Workspace } from '@tailgrid/engine';
import type { CapitalRequest, ModelName, ModelSettings } from '../request.ts';
import { guarantee } from './guarantee.ts';
import type { CapitalModel, PrimaryProjector } from './model.ts';
import { participating } from './participating.ts';
import { polynomial } from './polynomial.ts';
import { savings } from './savings.ts';

const MODELS: { [Name in ModelName]: (settings: ModelSettings<Name>) => CapitalModel } = {
  savings,
  polynomial,
  guarantee,
  participating,
};

export function modelNameOf({ model }: CapitalRequest): ModelName {
  return (Object.keys(MODELS) as ModelName[]).find((name) => model[name]) as ModelName;
}

/** In a batch, ask for it through `workspace.once`. */
export function modelOf({ request }: Pick<Workspace<CapitalRequest>, 'request'>): CapitalModel {
  const build = <Name extends ModelName>(name: Name): CapitalModel =>
    MODELS[name](request.model[name] as ModelSettings<Name>);
  return build(modelNameOf(request));
}

export function projectorOf(workspace: Workspace<CapitalRequest>): PrimaryProjector {
  return workspace.once(modelOf).projector(workspace.backend);
}

export function notFinite(
  model: CapitalModel,
  scenario: string,
  factors: readonly number[],
  value: number,
): ComputationFailed {
  const where = factors.map((factor, i) => `${model.factors[i]} ${factor.toFixed(3)}`).join(', ');
  return new ComputationFailed(`${scenario}: the projection gave ${value} (factors: ${where})`);
}
