import { sum, wholePower } from '@tailgrid/numerics';
import type { ModelSettings } from '../request.ts';
import { formulaModel } from './formula.ts';
import type { CapitalModel } from './model.ts';

/** Own funds are a polynomial of the factors, seen through normal noise. */
export function polynomial({ terms, noise, ownFunds0 }: ModelSettings<'polynomial'>): CapitalModel {
  const valueAt = (factors: readonly number[]): number =>
    sum(
      terms.map(({ coefficient, powers }) =>
        powers.reduce((term, power, i) => term * wholePower(factors[i], power), coefficient),
      ),
    );
  return formulaModel({
    factors: terms[0].powers.map((_, i) => `x${i + 1}`),
    discountFactor: 1,
    ownFunds0,
    shocksPerProjection: 1,
    state: (factors) => [valueAt(factors)],
    presentValue: ([ownFunds], shocks) => ownFunds.add(shocks.at(0).mul(noise)),
  });
}
