import { type Curve, type EconomyFit, type Problem, problemsUnder, type RateFit } from '@tailgrid/contracts';
import { z } from 'zod';
import type { AssetContext } from '../asset-model.ts';
import { calibrateRates } from '../rates/calibration.ts';
import { familyOf, missingParameters } from '../rates/families.ts';
import { lastYearOf } from '../rates/model.ts';
import { quoteBookOf, quoteProblems, swaptionQuotesSchema } from '../rates/quotes.ts';
import { liborProblems, type RateSettings, rateModelSchema } from '../rates/settings.ts';
import type { ScenarioShape } from '../scenario-table.ts';
import { type AssetSettings, assetFields } from './asset-settings.ts';
import { assetProblems, fitAssets } from './assets.ts';
import { tenYearDirection } from './nominal-loadings.ts';

export const economySchema = z.strictObject({
  rates: rateModelSchema,
  swaptions: swaptionQuotesSchema.optional(),
  assets: assetFields.prefault({}),
});

export type Economy = z.output<typeof economySchema>;

/** What is to be simulated, and on which curve. */
export interface Projection extends ScenarioShape {
  readonly curve: Curve;
}

/** Asset models may read each year's curve this far. */
const LEAST_TERMS = 10;

export function simulatedShape({ longestTerms }: ScenarioShape): ScenarioShape {
  return { longestTerms: longestTerms.map((term) => Math.max(term, LEAST_TERMS)) };
}

export function assetContextOf(rates: RateSettings, { curve, longestTerms }: Projection): AssetContext {
  return { curve, horizon: longestTerms.length, rateDrivers: familyOf(rates).drivers };
}

/** The last year of the curve that the simulation or a swaption reads. */
export function lastYearRead({ swaptions }: Economy, projection: Projection): number {
  const ends = swaptions?.quotes.map(({ expiry, tenor }) => Math.floor(expiry + tenor)) ?? [];
  return Math.max(lastYearOf(simulatedShape(projection)), ...ends);
}

/** The rules between an economy's settings, and between them and the curve. */
export function* economyProblems(economy: Economy, projection: Projection): Iterable<Problem> {
  const { rates, swaptions, assets } = economy;
  yield* problemsUnder(['rates'], liborProblems(rates, projection.curve, lastYearRead(economy, projection)));
  yield* problemsUnder(['assets'], assetProblems(assets, assetContextOf(rates, projection)));
  if (!swaptions)
    return yield* problemsUnder(['rates'], missingParameters(rates, ', unless there are swaptions to fit it to'));
  yield* problemsUnder(['swaptions'], quoteProblems(swaptions));
  const { quotes, warnings } = quoteBookOf(swaptions, projection.curve);
  if (quotes.length === 0)
    yield { path: ['swaptions'], message: `has no quote that can be used. ${warnings.join(' ')}` };
}

/** Heavy: it belongs in a step. */
export function fitEconomy({ rates, swaptions, assets }: Economy, projection: Projection): EconomyFit {
  const rateFit: RateFit = swaptions
    ? calibrateRates(rates, quoteBookOf(swaptions, projection.curve))
    : { model: rates, fitted: [], swaptions: [], objective: 0, warnings: [] };
  const context = { ...assetContextOf(rates, projection), rates: rateFit.model as RateSettings };
  const warnings = [...rateFit.warnings, ...reversedCorrelations(assets, context.rates, projection.curve)];
  return { rates: { ...rateFit, warnings }, assets: fitAssets(assets, context) };
}

/** An asset's correlation with `rate1` alone is meant as one with rates. Real rates are paired driver by driver. */
function reversedCorrelations(assets: AssetSettings, rates: RateSettings, curve: Curve): string[] {
  const partnersOf = (driver: string): string[] =>
    assets.correlation.flatMap(({ first, second, value, shock }) => {
      if (!value && !shock) return [];
      return first === driver ? second : second === driver ? first : [];
    });
  const deliberate = [...partnersOf('rate2'), 'real1', 'real2'];
  const partners = partnersOf('rate1').filter((name) => !deliberate.includes(name));
  if (partners.length === 0 || assets.correlationHistory.some(({ driver }) => driver === 'rate2')) return [];
  const [onFirst, onSecond] = tenYearDirection(rates, curve);
  if (onFirst >= 0) return [];
  return [
    `The ten-year rate falls when rate1 rises, so its correlation with ${partners.join(', ')} has the other sign than rate1's. For a correlation of c with that rate, give ${onFirst.toFixed(2)} c to rate1 and ${onSecond.toFixed(2)} c to rate2.`,
  ];
}

export const rateFitOf = (fit: EconomyFit): RateFit => fit.rates as RateFit;
export const fittedRates = (fit: EconomyFit): RateSettings => rateFitOf(fit).model as RateSettings;

export function fitWarnings({ rates, assets }: EconomyFit): string[] {
  return [...(rates?.warnings ?? []), ...(assets?.warnings ?? [])];
}
