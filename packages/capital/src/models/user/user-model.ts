import type { Shock } from '@tailgrid/alm';
import { codecOf, type ModelStress } from '@tailgrid/contracts';
import { type Backend, type ModelHost, modelFault, sha256 } from '@tailgrid/engine';
import { correlationRoot } from '@tailgrid/numerics';
import type { CapitalModel, ShockedProjector, SimulatedResponse, SimulatedToday } from '../model.ts';
import type { Valuer } from './code.ts';
import { type OpenModel, openModel } from './open.ts';
import { probe } from './probe.ts';
import { correlationOf, type Description, type Exposures, type UserModelSettings } from './settings.ts';
import { exposureByKind, isPolicyShock, stressOf } from './stress.ts';

type TodayAfter = (backend: Backend, shock?: Shock) => ShockedProjector;

/** All but the projections come from the request, so a coordinator plans a run without the model's code. */
export function userModel(settings: UserModelSettings, host: ModelHost): CapitalModel {
  const { description } = settings;
  const { factors, correlation, discountFactor, ownFunds0, exposures } = description;
  let model: OpenModel | undefined;
  const opened = (backend: Backend): OpenModel => {
    model ??= sameAsSubmitted(settings, openModel(settings, host, backend));
    return model;
  };
  const todayAfter: TodayAfter = (backend, shock) => {
    const { capacity, useSecondaries, prepare } = opened(backend).today as Valuer<ModelStress>;
    return { capacity, useSecondaries, project: prepare(stressOf(exposures, shock)) };
  };
  return {
    factors,
    correlationRoot: correlation.length > 0 ? correlationRoot(correlationOf(description)) : undefined,
    discountFactor,
    shocksPerProjection: description.normals,
    microsecondsPerProjection: description.microsecondsPerProjection,
    today: ownFunds0 === undefined ? simulatedToday(todayAfter) : { ownFunds: ownFunds0 },
    warnings: [],
    shocks: exposures && responseOf(exposures, todayAfter),
    projector: (backend) => opened(backend).atOneYear,
  };
}

/** Equal hashes do not prove equal figures: a model may read its surroundings, or a program run on other libraries. */
function sameAsSubmitted({ name, description, probe: expected }: UserModelSettings, model: OpenModel): OpenModel {
  const hashOf = (one: Description): string => sha256(codecOf('ModelDescription').encode(one));
  const cause = 'it depends on more than its hash covers, such as the machine, a library or the environment';
  if (hashOf(model.description) !== hashOf(description))
    throw modelFault(name, `describes itself here otherwise than the request does: ${cause}`);
  const values = probe(name, model);
  const differing = expected.findIndex((value, i) => value !== values[i]);
  if (differing < 0) return model;
  const figures = `${values[differing]} here on a trial scenario, and ${expected[differing]} when the run file was read`;
  throw modelFault(name, `gives ${figures}: ${cause}`);
}

function simulatedToday(todayAfter: TodayAfter): SimulatedToday {
  return {
    measures: 1,
    projector(backend) {
      const projector = todayAfter(backend);
      return { ...projector, projectWithoutVolatility: projector.project };
    },
  };
}

function responseOf(exposures: Exposures, todayAfter: TodayAfter): SimulatedResponse {
  const byKind = exposureByKind(exposures);
  const all = Object.keys(byKind) as Shock['kind'][];
  const kinds = all.filter((kind) => byKind[kind]);
  const ignored = all.filter((kind) => !byKind[kind] && kind !== 'massLapse');
  const hasPolicies = kinds.some(isPolicyShock);
  return {
    kinds,
    warnings: [
      ...(ignored.length > 0
        ? [`The model declares no exposure to these, so they cost nothing: ${ignored.join(', ')}.`]
        : []),
      ...(hasPolicies
        ? ['Each life shock reaches all the policies of the model, among which gains offset losses.']
        : []),
    ],
    policyGroups: () => (hasPolicies ? [[0]] : []),
    projector(backend, shock, cohorts) {
      const reaches = shock && byKind[shock.kind] && (cohorts.length > 0 || !isPolicyShock(shock.kind));
      return todayAfter(backend, reaches ? shock : undefined);
    },
  };
}
