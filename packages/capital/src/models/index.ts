import { ComputationFailed, type ModelHost, NO_MODELS, type Workspace } from '@tailgrid/engine';
import type { CapitalRequest, ModelName, ModelSettings } from '../request.ts';
import { factorsText } from './factors-text.ts';
import { guarantee } from './guarantee.ts';
import type { CapitalModel, PrimaryProjector } from './model.ts';
import { participating } from './participating.ts';
import { polynomial } from './polynomial.ts';
import { savings } from './savings.ts';
import { userModel } from './user/user-model.ts';

const MODELS: { [Name in ModelName]: (settings: ModelSettings<Name>, host: ModelHost) => CapitalModel } = {
  savings,
  polynomial,
  guarantee,
  participating,
  user: userModel,
};

export function modelNameOf(request: CapitalRequest): string {
  return request.model.user?.name ?? kindOf(request);
}

function kindOf({ model }: CapitalRequest): ModelName {
  return (Object.keys(MODELS) as ModelName[]).find((name) => model[name]) as ModelName;
}

/** In a batch, ask for it through `workspace.once`. Without `models`, a user's model can be planned for and not projected. */
export function modelOf({
  request,
  models = NO_MODELS,
}: {
  request: CapitalRequest;
  models?: ModelHost;
}): CapitalModel {
  const build = <Name extends ModelName>(name: Name): CapitalModel =>
    MODELS[name](request.model[name] as ModelSettings<Name>, models);
  return build(kindOf(request));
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
  const where = factorsText(model.factors, factors);
  return new ComputationFailed(`${scenario}: the projection gave ${value} (factors: ${where})`);
}
