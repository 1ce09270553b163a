import type { Vec } from '@tailgrid/kernel';
import { exp, normalCdf, normalDensity } from '@tailgrid/numerics';
import type { ModelSettings } from '../request.ts';
import { formulaModel } from './formula.ts';
import type { CapitalModel } from './model.ts';

type Settings = ModelSettings<'participating'>;

/** The with-profits contract on one stock of Boumezoued et al. 2025 (arXiv 2510.18995), which does not discount the first year. */
export function participating(settings: Settings): CapitalModel {
  const { reserve, drift, volatility, rate, guaranteedRate, profitShare, maturity } = settings;
  const halfVariance = (volatility * volatility) / 2;
  return formulaModel({
    factors: ['equity'],
    discountFactor: 1,
    ownFunds0: ownFundsToday(settings),
    shocksPerProjection: Math.max(1, maturity - 1),
    state: ([equityFactor]) => [drift - halfVariance + volatility * equityFactor],
    presentValue([firstLogReturn], shocks, kernel) {
      let assets = kernel.constant(reserve);
      let owed = assets;
      for (let year = 1; year <= maturity; year++) {
        const logReturn: Vec =
          year === 1
            ? firstLogReturn
            : shocks
                .at(year - 2)
                .mul(volatility)
                .add(rate - halfVariance);
        const credited = owed.mul(logReturn.mul(profitShare).max(guaranteedRate).add(1));
        const paid = credited.mul(exitShare(settings, year));
        assets = assets.mul(logReturn.exp()).sub(paid);
        owed = credited.sub(paid);
      }
      return assets.mul(exp(-rate * (maturity - 1)));
    },
  });
}

function exitShare({ exitRate, maturity }: Settings, year: number): number {
  return year === maturity ? 1 : exitRate;
}

/** The years' returns are independent, so each payment's mean is a power of one year's mean crediting. */
function ownFundsToday(settings: Settings): number {
  const { reserve, volatility, rate, guaranteedRate, profitShare, maturity } = settings;
  const excess = profitShare * (rate - (volatility * volatility) / 2) - guaranteedRate;
  const deviation = profitShare * volatility;
  const meanExcess =
    deviation === 0
      ? Math.max(excess, 0)
      : excess * normalCdf(excess / deviation) + deviation * normalDensity(excess / deviation);
  let [ownFunds, owed] = [reserve, reserve];
  for (let year = 1; year <= maturity; year++) {
    owed *= (1 + guaranteedRate + meanExcess) * exp(-rate);
    ownFunds -= owed * exitShare(settings, year);
    owed *= 1 - exitShare(settings, year);
  }
  return ownFunds;
}
