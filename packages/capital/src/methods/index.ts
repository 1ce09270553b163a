import type { CapitalRequest, MethodName, MethodSettings } from '../request.ts';
import { full } from './full/full.ts';
import type { Method } from './method.ts';
import { standardFormula } from './standard-formula/standard-formula.ts';

export const METHODS: { readonly [Name in MethodName]: Method<MethodSettings<Name>> } = {
  full,
  standardFormula,
};

export interface ChosenMethod {
  /** As a run file spells it: "curve-fitting". */
  readonly name: string;
  readonly method: Method<unknown>;
  readonly settings: unknown;
}

export function methodOf(request: CapitalRequest): ChosenMethod {
  const key = (Object.keys(METHODS) as MethodName[]).find((name) => request.method[name]) as MethodName;
  return {
    name: key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    method: METHODS[key],
    settings: request.method[key],
  };
}
