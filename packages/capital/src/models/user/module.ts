import type { ModelStress } from '@tailgrid/contracts';
import { type Backend, type HostedModule, modelFault } from '@tailgrid/engine';
import { z } from 'zod';
import { factorsText } from '../factors-text.ts';
import type { Factors, Valuation, VectorValuation } from './api.ts';
import { type BuiltModel, declared, kindOf, type ModelCode, type Valuer } from './code.ts';
import { plainValuer, type ValuationSite } from './plain.ts';
import { descriptionSchema } from './settings.ts';
import { vectorValuer } from './vector.ts';

const MICROSECONDS_PER_NORMAL = { plain: 0.2, vector: 0.02 };

function isValuation(value: unknown): boolean {
  const { prepare, project }: Partial<VectorValuation<unknown>> = Object(value);
  return typeof value === 'function' || (typeof prepare === 'function' && typeof project === 'function');
}

/** Where a module differs from a description. That checks the rest. */
const modelSchema = z.looseObject({
  atOneYear: z.custom<Valuation<Factors>>(isValuation, 'must be a function, or have the functions prepare and project'),
  today: z.custom<number | Valuation<ModelStress>>(
    (value) => Number.isFinite(value) || isValuation(value),
    'must be a finite number, a function, or have the functions prepare and project',
  ),
  correlation: z
    .array(z.array(z.number()))
    .refine((rows) => rows.every(({ length }) => length === rows.length), 'must be a square matrix')
    .optional(),
  ownFunds0: z.never({ error: 'is called today in a module' }).optional(),
});

const defaultsSchema = z.object({
  parameters: z.record(z.string(), z.json(), 'must be an object of defaults').default({}),
});

export function moduleCode(name: string, module: HostedModule): ModelCode {
  return {
    defaultParametersJson: () =>
      module.guard(() => JSON.stringify(declared(name, defaultsSchema, { ...module.exports }).parameters)),
    build: (parametersJson) => module.guard(() => build(name, module, JSON.parse(parametersJson))),
  };
}

function build(name: string, { exports, guard }: HostedModule, parameters: unknown): BuiltModel {
  const make = typeof exports === 'function' ? exports : exports.default;
  if (typeof make !== 'function')
    throw modelFault(name, `must export by default a function of its parameters, and exports ${kindOf(make)}`);
  const made: unknown = make(parameters);
  if (kindOf(made) !== 'an object')
    throw modelFault(name, `must make an object of its parameters, and made ${kindOf(made)}`);

  const { atOneYear, today, correlation, ...rest } = declared(name, modelSchema, made);
  const perNormal = MICROSECONDS_PER_NORMAL[typeof atOneYear === 'function' ? 'plain' : 'vector'];
  const description = declared(name, descriptionSchema, {
    microsecondsPerProjection: perNormal * (Number(rest.normals) || 1),
    ...rest,
    correlation: correlation?.flat(),
    ownFunds0: typeof today === 'number' ? today : undefined,
  });
  const valuerOf = <Start>(valuation: Valuation<Start>, site: ValuationSite<Start>, backend: Backend): Valuer<Start> =>
    typeof valuation === 'function' ? plainValuer(valuation, site) : vectorValuer(valuation, site, backend);
  const { factors } = description;
  const model = { name, guard, description };

  return {
    description,
    atOneYear(backend) {
      const where = (named: Factors): string => `in atOneYear (factors: ${factorsText(factors, Object.values(named))})`;
      const { prepare, capacity, useSecondaries } = valuerOf(atOneYear, { ...model, where }, backend);
      const byName = (values: readonly number[]): Factors =>
        Object.freeze(Object.fromEntries(factors.map((factor, i) => [factor, values[i]])));
      return { capacity, useSecondaries, prepare: (values) => prepare(byName(values)) };
    },
    today: (backend) => valuerOf(today as Valuation<ModelStress>, { ...model, where: () => 'in today' }, backend),
  };
}
