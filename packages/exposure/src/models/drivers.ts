import type { CurveModel } from '@tailgrid/contracts';
import { type ShockedDriver, ShockPaths } from '@tailgrid/market/shocks';
import { type Asset, priceDriverOf, type Today } from '../book/today.ts';
import type { Stage } from '../scenarios/model.ts';
import type { ExposureRequest } from '../settings.ts';
import { BUSINESS_DAYS_A_YEAR } from '../time.ts';
import type { CurveChoice, ShockChoice } from './settings.ts';
import { leavesGaussian, streamFor } from './streams.ts';

/** What a shock model may drive: a price, or a factor of one of the request's curve models. Both count from 0. */
export type Target = { readonly asset: Asset } | { readonly curve: number; readonly factor: number };

export const currencyOf = ({ market }: ExposureRequest, { currency }: CurveChoice): string =>
  currency ?? market.currency;

export const factorDriverOf = (currency: string, factor: number): string => `${currency}.factor${factor + 1}`;

/** -1 if the currency has no curve model. */
export function curveIndexOf(request: ExposureRequest, currency: string): number {
  return request.models.curves.findIndex((curve) => currencyOf(request, curve) === currency);
}

export function targetsOf(request: ExposureRequest, today: Today): Map<string, Target> {
  const prices = [...today.assets.values()].filter((asset) => asset !== today.base);
  const factors = request.models.curves.flatMap((choice, curve) =>
    Array.from({ length: choice.model.factors }, (_, factor): [string, Target] => [
      factorDriverOf(currencyOf(request, choice), factor),
      { curve, factor },
    ]),
  );
  return new Map([...prices.map((asset): [string, Target] => [priceDriverOf(asset), { asset }]), ...factors]);
}

export const measureVolOf = (asset: Asset, { measure }: ExposureRequest): number =>
  measure === 'riskNeutral' ? asset.impliedVol : asset.simulationVol;

/** The Gaussian model whose shocks are being replaced. */
export function shockedDriverOf(
  choice: ShockChoice,
  request: ExposureRequest,
  today: Today,
  curves: readonly CurveModel[],
): ShockedDriver {
  const target = targetsOf(request, today).get(choice.driver) as Target;
  if ('asset' in target) {
    const { stepsPerYear = BUSINESS_DAYS_A_YEAR } = choice;
    return { vol: measureVolOf(target.asset, request), stepsPerYear, meanReversion: 0, isPrice: true };
  }
  const { factors, stepsPerYear } = curves[target.curve];
  const { sigma, meanReversion } = factors[target.factor];
  return { vol: sigma, stepsPerYear, meanReversion, isPrice: false };
}

/** Absent if the driver keeps its normal shocks. */
export function shockPathsOf(driver: string, stage: Stage): ShockPaths | undefined {
  const { request, today, pass, times } = stage;
  const index = request.models.shocks.findIndex((choice) => choice.driver === driver);
  if (index < 0 || !leavesGaussian(stage) || !pass.models) return undefined;
  const shocked = shockedDriverOf(request.models.shocks[index], request, today, pass.models.curves);
  return new ShockPaths(pass.models.shocks[index], shocked, times.slice(1), streamFor(stage, 'shocks', index));
}
