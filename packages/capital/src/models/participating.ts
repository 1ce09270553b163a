import type { Vec } from '@tailgrid/kernel';
import { bachelier } from '@tailgrid/market';
import { exp, log } from '@tailgrid/numerics';
import type { ModelSettings } from '../request.ts';
import { formulaModel } from './formula.ts';
import type { CapitalModel } from './model.ts';
import { type ShockedMarket, stockAndRateMarket, stockAndRateShocks } from './stock-and-rate.ts';

type Settings = ModelSettings<'participating'>;

/** The with-profits contract on one stock of Boumezoued et al. 2025 (arXiv 2510.18995), which does not discount the first year. */
export function participating(settings: Settings): CapitalModel {
  const { reserve, drift, volatility, rate, guaranteedRate, profitShare, maturity } = settings;
  const halfVariance = (volatility * volatility) / 2;
  return formulaModel({
    factors: ['equity'],
    discountFactor: 1,
    ownFunds0: ownFundsToday(settings, 1, () => rate),
    shocks: stockAndRateShocks(rate, (market) => ownFundsAfterShock(settings, market)),
    market: stockAndRateMarket(settings),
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

/** A fall of the stock today counts in the first year's return. */
function ownFundsAfterShock(settings: Settings, { stock, zeroRate }: ShockedMarket): number {
  const accrued = (years: number): number => (years === 0 ? 0 : years * zeroRate(years));
  return ownFundsToday(settings, stock, (year) => accrued(year) - accrued(year - 1));
}

/** The years' returns are independent, so each payment's mean is a product of the years' mean creditings. */
function ownFundsToday(settings: Settings, stock: number, forwardRate: (year: number) => number): number {
  const { reserve, volatility, maturity } = settings;
  let [ownFunds, owed] = [reserve * stock, reserve];
  for (let year = 1; year <= maturity; year++) {
    const rate = forwardRate(year);
    const meanLogReturn = rate - (volatility * volatility) / 2 + (year === 1 ? log(stock) : 0);
    owed *= meanCrediting(settings, meanLogReturn) * exp(-rate);
    ownFunds -= owed * exitShare(settings, year);
    owed *= 1 - exitShare(settings, year);
  }
  return ownFunds;
}

/** What 1 of reserve becomes in a year, on average. */
function meanCrediting({ volatility, guaranteedRate, profitShare }: Settings, meanLogReturn: number): number {
  return 1 + guaranteedRate + bachelier(profitShare * meanLogReturn - guaranteedRate, profitShare * volatility);
}
