import { type Curve, oneOf, type Problem } from '@tailgrid/contracts';
import { inQuadrature } from '@tailgrid/numerics';
import { z } from 'zod';
import { yearlyDiscountFactors } from '../curve.ts';
import { DEFAULT_ANGLES, forwardRates } from './libor-volatility.ts';

const between = (least: number, most: number) => z.number().min(least).max(most).optional();

/** Loadings are printed with few digits, and are scaled to a length of exactly 1. */
const LENGTH_TOLERANCE = 0.01;

export const loadingSchema = z
  .strictObject({ first: z.number(), second: z.number() })
  .refine(({ first, second }) => Math.abs(inQuadrature(first, second) - 1) <= LENGTH_TOLERANCE, {
    error: 'the squares of first and second must sum to 1',
  });

export const shiftSchema = z.number().min(0).lt(1);

const liborFields = z.strictObject({
  a: between(0, 5),
  b: between(0, 5),
  c: between(0, 5),
  d: between(0, 5),
  theta: between(0, 10),
  kappa: between(0, 5),
  shift: shiftSchema.default(0.068),
  phiMax: between(0, Math.PI).describe(`${DEFAULT_ANGLES.phiMax} if absent.`),
  gamma: between(0, 5).describe(`${DEFAULT_ANGLES.gamma} if absent.`),
  loadings: z.array(loadingSchema).max(200).default([]),
});

export const rateModelSchema = oneOf({
  hullWhite: z.strictObject({ meanReversion: between(0, 5), sigma: between(0, 0.1) }),
  g2: z.strictObject({
    a: between(1e-4, 20),
    sigma: between(0, 0.5),
    b: between(1e-4, 20),
    eta: between(0, 0.5),
    rho: between(-1, 1),
  }),
  ddlmm: liborFields,
  ddsvlmm: liborFields.extend({ kappaV: between(0, 5), epsilon: between(0, 2), rho: between(-1, 1) }),
});

export type RateSettings = z.output<typeof rateModelSchema>;
export type RateModelKey = keyof RateSettings;

export function rateModelKey(rates: RateSettings): RateModelKey {
  return (Object.keys(rateModelSchema.shape) as RateModelKey[]).find((key) => rates[key]) as RateModelKey;
}

/** Of a LIBOR market model. */
export function shiftOf(rates: RateSettings): number | undefined {
  return (rates.ddlmm ?? rates.ddsvlmm)?.shift;
}

/** Why a shift cannot serve for the curve's forward rates up to `lastYear`, if it cannot. */
export function shiftFault(shift: number, curve: Curve, lastYear: number): string | undefined {
  const forwards = forwardRates(yearlyDiscountFactors(curve, lastYear));
  const lowest = Math.min(...forwards);
  if (lowest + shift > 0) return undefined;
  const rate = Number(lowest.toPrecision(4));
  return `must be above ${-rate}, since the curve's one-year forward rate at year ${forwards.indexOf(lowest)} is ${rate}, got ${shift}`;
}

export function* liborProblems(rates: RateSettings, curve: Curve, lastYear: number): Iterable<Problem> {
  const [key, libor] = [rateModelKey(rates), rates.ddlmm ?? rates.ddsvlmm];
  if (!libor) return;
  const message = shiftFault(libor.shift, curve, lastYear);
  if (message) yield { path: [key, 'shift'], message };
  for (const angle of ['phiMax', 'gamma'] as const) {
    if (libor.loadings.length > 0 && libor[angle] !== undefined)
      yield { path: [key, angle], message: 'does not apply when loadings are given' };
  }
}
