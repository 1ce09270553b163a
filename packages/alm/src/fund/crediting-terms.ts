import type { Vec } from '@tailgrid/kernel';
import type { SavingsModel } from '../savings-model.ts';

type Crediting = SavingsModel['crediting'];

type Contract = Readonly<Record<'profitSharingRate' | 'fee' | 'guaranteedRate', Vec>>;

/**
 * What a contract's target rate is above its guarantee. `benchmark` is either that rate itself, or a yield on the assets
 * to which the contract's own terms apply.
 */
export function targetBonusRate(benchmark: Vec, contract: Contract, { target }: Crediting): Vec {
  const { profitSharingRate, fee, guaranteedRate } = contract;
  if (target === 'servedRate') return benchmark.sub(guaranteedRate).max(0);
  return benchmark.mul(profitSharingRate).sub(fee.add(guaranteedRate)).max(0);
}

/** Whether those who die or lapse are paid their opening reserve alone. Those who mature have served the whole year. */
export function exitsForfeitInterest({ interestOnExits }: Crediting): boolean {
  return interestOnExits === false;
}
