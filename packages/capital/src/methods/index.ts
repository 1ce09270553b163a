import type { CapitalRequest, MethodName, MethodSettings } from '../request.ts';
import { accelerator } from './accelerator/accelerator.ts';
import { auto } from './auto/auto.ts';
import { curveFitting } from './curve-fitting/curve-fitting.ts';
import { forest } from './forest/forest.ts';
import { full } from './full/full.ts';
import { kriging } from './kriging/kriging.ts';
import { lsmc } from './lsmc/lsmc.ts';
import type { Method } from './method.ts';
import { multilevel } from './multilevel/multilevel.ts';
import { replicatingPortfolio } from './replicating-portfolio/replicating-portfolio.ts';
import { sequential } from './sequential/sequential.ts';
import { splitting } from './splitting/splitting.ts';
import { standardFormula } from './standard-formula/standard-formula.ts';

export const METHODS: { readonly [Name in MethodName]: Method<MethodSettings<Name>> } = {
  full,
  auto,
  accelerator,
  sequential,
  forest,
  splitting,
  multilevel,
  curveFitting,
  lsmc,
  kriging,
  replicatingPortfolio,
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
