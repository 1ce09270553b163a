import type { Backend } from '@tailgrid/engine';
import type { Kernel, Table, Vec } from '@tailgrid/kernel';
import type { CapitalModel, PrimaryProjector } from './model.ts';
import { stateKernel } from './state-kernel.ts';

/** A model that is one formula of its factors and shocks, and whose own funds today are known. */
export interface Formula
  extends Pick<CapitalModel, 'factors' | 'discountFactor' | 'shocksPerProjection' | 'shocks' | 'market'> {
  readonly ownFunds0: number;
  /** What a primary's secondaries have in common, always as many numbers. */
  state(factors: readonly number[]): number[];
  presentValue(state: Vec[], shocks: Table, kernel: Kernel): Vec;
}

export function formulaModel(formula: Formula): CapitalModel {
  const { factors, discountFactor, shocksPerProjection, ownFunds0, shocks, market } = formula;
  return {
    factors,
    discountFactor,
    shocksPerProjection,
    microsecondsPerProjection: 0.02 * shocksPerProjection,
    today: { ownFunds: ownFunds0 },
    warnings: [],
    shocks,
    market,
    projector: (backend) => projectorOf(formula, backend),
  };
}

function projectorOf(formula: Formula, backend: Backend): PrimaryProjector {
  const central = formula.state(formula.factors.map(() => 0));
  const { projectionFrom, ...holder } = stateKernel(
    { backend, capacity: 1024, shapes: [[central.length]], shocks: formula.shocksPerProjection },
    ([state], shocks, kernel) =>
      formula.presentValue(
        central.map((_, i) => state.at(i)),
        shocks,
        kernel,
      ),
  );
  return { ...holder, prepare: (factors) => projectionFrom([formula.state(factors)]) };
}
