import type { FactorMarket } from '@tailgrid/contracts';
import { shortRateVolatility } from '@tailgrid/market';
import { log } from '@tailgrid/numerics';
import type { Opening } from './opening.ts';
import { discountFactorsAfter } from './outlook.ts';
import { isRateShift, type Stress, stressOf } from './risk-factors.ts';

/** The curve and the indices at the end of the first year, as the fund's risk factors drive them. */
export function factorMarketOf(opening: Opening): FactorMarket {
  const { riskFactors, riskNeutral, horizon } = opening.model;
  const central = stressOf(riskFactors, new Float64Array(riskFactors.length));
  const curveAfter = (stress: Stress): number[] => {
    const fromFirstYear = discountFactorsAfter(opening, stress).subarray(1, Math.max(2, horizon) + 1);
    return Array.from(fromFirstYear, (factor) => factor / fromFirstYear[0]);
  };
  const [forwards, volatilities] = [
    curveAfter({}),
    { equity: riskNeutral.equityVolatility, property: riskNeutral.propertyVolatility },
  ];
  return {
    discountFactors: curveAfter(central),
    rateVolatility: shortRateVolatility(riskNeutral, opening.model.curve),
    rates: riskFactors.flatMap(({ name, volatility }, factor) =>
      isRateShift(name)
        ? {
            factor,
            sensitivities: curveAfter({ [name]: volatility }).map((price, term) => log(price / forwards[term])),
          }
        : [],
    ),
    indices: riskFactors.flatMap(({ name, volatility: sensitivity }, factor) =>
      name === 'equity' || name === 'property'
        ? { name, factor, price: central[name] as number, sensitivity, volatility: volatilities[name] }
        : [],
    ),
  };
}
