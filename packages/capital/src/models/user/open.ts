import type { ModelStress } from '@tailgrid/contracts';
import type { Backend, ModelHost } from '@tailgrid/engine';
import * as api from './api.ts';
import type { ModelCode, Valuer } from './code.ts';
import { moduleCode } from './module.ts';
import { programCode } from './program.ts';
import type { Description, ModelChoice } from './settings.ts';

export interface OpenModel {
  readonly description: Description;
  readonly atOneYear: Valuer<readonly number[]>;
  /** Absent where own funds today are a number. */
  readonly today?: Valuer<ModelStress>;
}

export function codeOf(choice: ModelChoice, host: ModelHost): ModelCode {
  const hosted = host.open(choice, api);
  return 'exports' in hosted ? moduleCode(choice.name, hosted) : programCode(choice, hosted);
}

export function openModel(choice: ModelChoice, host: ModelHost, backend: Backend): OpenModel {
  const { description, atOneYear, today } = codeOf(choice, host).build(choice.parametersJson);
  return {
    description,
    atOneYear: atOneYear(backend),
    today: description.ownFunds0 === undefined ? today(backend) : undefined,
  };
}
