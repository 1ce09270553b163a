import { blackScholesPut } from '@tailgrid/market';
import { exp } from '@tailgrid/numerics';
import type { ModelSettings } from '../request.ts';
import { formulaModel } from './formula.ts';
import type { CapitalModel } from './model.ts';
import { stockAndRateMarket, stockAndRateShocks } from './stock-and-rate.ts';

/** An insurer holds cash and a little stock, and has sold a put on that stock. */
export function guarantee(settings: ModelSettings<'guarantee'>): CapitalModel {
  const { spot, strike, maturity, rate, rateVolatility, drift, volatility, cash, share } = settings;
  const yearsLeft = maturity - 1;
  const halfVariance = (volatility * volatility) / 2;
  const ownFundsAt = (price: number, zeroRate: number): number =>
    cash + share * price - blackScholesPut({ spot: price, strike, rate: zeroRate, volatility, maturity });
  return formulaModel({
    factors: ['equity', 'rate'],
    discountFactor: exp(-rate),
    ownFunds0: ownFundsAt(spot, rate),
    shocks: stockAndRateShocks(rate, ({ stock, zeroRate }) => ownFundsAt(spot * stock, zeroRate(maturity))),
    market: stockAndRateMarket(settings),
    shocksPerProjection: 1,
    state([equityFactor, rateFactor]) {
      const stock = spot * exp(drift - halfVariance + volatility * equityFactor);
      const discountedStrike = strike * exp(-(rate + rateVolatility * rateFactor) * yearsLeft);
      return [cash * exp(rate) + share * stock, stock, discountedStrike];
    },
    presentValue([assets, stock, discountedStrike], shocks) {
      const growth = shocks
        .at(0)
        .mul(volatility * Math.sqrt(yearsLeft))
        .sub(halfVariance * yearsLeft)
        .exp();
      return assets.sub(discountedStrike.sub(stock.mul(growth)).max(0));
    },
  });
}
