import type { EconomyFit, ScenariosResult, SimulatedPrice } from '@tailgrid/contracts';
import { fittedRates, type Martingale, type ScenarioGenerator } from '@tailgrid/market/economy';
import { nominalRatesOf, pricesOf, type RatePath } from '@tailgrid/market/rates';
import { exp, type Moments, standardError } from '@tailgrid/numerics';
import { generatorOf } from './projection.ts';
import type { ScenariosRequest } from './request.ts';
import { deflatedPayoff, testedSwaptions } from './swaptions.ts';

type Means = Pick<ScenariosResult, 'martingales' | 'swaptions' | 'assetClaims'>;

/** Everything whose mean over the paths is tested. */
export interface Measures {
  readonly generator: ScenarioGenerator;
  /** Of the path that the generator simulated last. */
  readonly values: readonly ((rates: RatePath) => number)[];
  /** `moments` are those of `values`. */
  describe(moments: Moments): Means;
}

function bond(term: number): Martingale {
  return {
    asset: term === 0 ? 'deflator' : `bond${term}`,
    valueAt: (year, rates) => (rates.deflators[year] * rates.curveAt(year)[term]) / rates.curveAt(0)[year + term],
  };
}

export function measuresOf(request: ScenariosRequest, fit: EconomyFit): Measures {
  const { horizon, tests } = request;
  const generator = generatorOf(request, fit);
  const { swaptions, discountFactors } = testedSwaptions(request, fit);
  const { claims } = generator.assets;
  const checks = [...[0, ...tests.bondTerms].map(bond), ...generator.assets.martingales].flatMap((martingale) =>
    Array.from({ length: horizon }, (_, row) => ({
      ...martingale,
      year: row + 1,
      planted: exp(tests.plantedDrift * (row + 1)),
    })),
  );
  return {
    generator,
    values: [
      ...checks.map(
        ({ valueAt, year, planted }) =>
          (rates: RatePath) =>
            planted * valueAt(year, rates),
      ),
      ...swaptions.map((swaption) => (rates: RatePath) => deflatedPayoff(swaption, rates)),
      ...claims,
    ],
    describe(moments) {
      const meanAt = (measure: number): SimulatedPrice => ({
        mean: moments.means[measure],
        standardError: standardError(moments, measure),
      });
      const modelPrices = pricesOf(nominalRatesOf(fittedRates(fit)).pricer(discountFactors), swaptions);
      return {
        martingales: checks.map(({ asset, year }, i) => ({ asset, year, ...meanAt(i) })),
        swaptions: swaptions.map(({ swap: { expiry, tenor }, strikeOffset, marketVolatility }, i) => ({
          expiry,
          tenor,
          strikeOffset,
          marketVolatility,
          modelPrice: modelPrices[i],
          simulated: meanAt(checks.length + i),
        })),
        assetClaims: claims.map((_, i) => meanAt(checks.length + swaptions.length + i)),
      };
    },
  };
}
