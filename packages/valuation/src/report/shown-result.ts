import { assetsOf, type Checks } from '@tailgrid/alm';
import type { CertaintyEquivalent, FundValuation, PathValues, ValuationResult } from '@tailgrid/contracts';
import { type Amounts, amountsLike } from '@tailgrid/report';
import type { ValuationRequest } from '../request.ts';
import { sourceOf } from '../scenarios/index.ts';

/** A result, with what every part of its report needs. */
export interface ShownResult {
  readonly valuation: FundValuation;
  readonly ownFunds0: number;
  readonly certaintyEquivalent: CertaintyEquivalent;
  /** Each is absent when one draw cannot tell. */
  readonly standardErrors: Readonly<Record<Figure, number | undefined>>;
  readonly sample: PathValues;
  readonly paths: number;
  readonly checks: Checks;
  /** The size of amount that the report's decimals are chosen for. */
  readonly typicalAmount: number;
  readonly amounts: Amounts;
}

export type Figure = 'bestEstimate' | 'tax' | 'ownFunds' | 'valueInForce' | 'costOfOptions' | 'leakage';

export function shown(request: ValuationRequest, result: ValuationResult): ShownResult {
  const { fund, certaintyEquivalent, sample } = result;
  if (!fund || !certaintyEquivalent || !sample) throw new Error('the valuation result lacks some of its figures');
  const source = sourceOf(request);
  // About the size of own funds, which themselves may be nil.
  const typicalAmount = assetsOf(fund) / 10;
  const { ownFundsStandardError: ownFunds, leakageStandardError: leakage } = fund;
  return {
    valuation: fund,
    ownFunds0: result.ownFunds,
    certaintyEquivalent,
    standardErrors: {
      bestEstimate: result.bestEstimateStandardError,
      tax: result.taxStandardError,
      ownFunds,
      valueInForce: ownFunds,
      costOfOptions: ownFunds,
      leakage,
    },
    sample,
    paths: source.paths,
    checks: source.checksOf(fund),
    typicalAmount,
    amounts: amountsLike(typicalAmount),
  };
}

export function amountOf(figure: Figure, { valuation, ownFunds0 }: ShownResult): number {
  return figure === 'ownFunds' ? ownFunds0 : valuation[figure];
}
