import type { CapitalResult } from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import type { CapitalModel } from '../models/model.ts';
import type { FreshValuer } from '../nested/fresh.ts';
import type { CapitalRequest } from '../request.ts';
import type { MeteredExecutor } from './budget.ts';

/** A way of finding the SCR of any model. */
export interface Method<Settings> {
  /** Its own, beside those of `nested/`. */
  readonly tasks: readonly Task<CapitalRequest>[];
  /** Its budget: the run fails rather than go past it. */
  mostProjections(settings: Settings, problem: Pick<MethodContext, 'request' | 'model'>): number;
  run(settings: Settings, context: MethodContext): Promise<MethodFigures>;
}

export interface MethodContext {
  readonly request: CapitalRequest;
  readonly model: CapitalModel;
  readonly executor: MeteredExecutor;
  readonly valuer: FreshValuer;
}

type SetByStudy = 'model' | 'method' | 'level' | 'projections' | 'discountFactor' | 'solvencyRatio' | 'factors';
type Lists = 'ownFunds1' | 'tail' | 'sample' | 'warnings';

export type MethodFigures = Omit<CapitalResult, SetByStudy | Lists> & Partial<Pick<CapitalResult, Lists>>;
