import { oneOf } from '@tailgrid/contracts';
import { z } from 'zod';

const vol = z.number().positive().max(10);
const probability = z.number().min(0).max(1);
/** Empty where it is to be fitted, since protobuf has no absent list. */
const byRegime = (each: z.ZodNumber) =>
  z
    .array(each)
    .refine(({ length }) => length === 0 || length === 2, 'needs two values, one for each regime')
    .default([]);

export const shockModelSchema = oneOf({
  student: z.strictObject({ degreesOfFreedom: z.number().gt(2).max(1000).optional() }),
  garch: z
    .strictObject({ alpha: probability, beta: probability, longRunVol: vol, startingVol: vol })
    .partial()
    .refine(({ alpha = 0, beta = 0 }) => alpha + beta < 1, 'needs alpha + beta below 1, or the variance has no bound'),
  jumps: z
    .strictObject({
      intensity: z.number().min(0).max(250),
      meanLogJump: z.number().min(-5).max(2),
      sdLogJump: z.number().min(0).max(2),
      diffusionVol: vol,
    })
    .partial(),
  regimes: z.strictObject({
    vols: byRegime(vol),
    stayProbabilities: byRegime(z.number().min(0).lt(1)),
    extraDrifts: byRegime(z.number().min(-10).max(10)),
    startingProbability: probability.optional(),
  }),
  sabr: z
    .strictObject({ beta: probability, nu: z.number().min(0).max(5), rho: z.number().gt(-1).lt(1), startingVol: vol })
    .partial(),
});

export const smileSchema = z
  .strictObject({
    expiry: z.number().positive().max(50),
    moneyness: z.array(z.number().min(0.1).max(10)).min(4).max(100),
    vols: z.array(z.number().positive().max(3)),
  })
  .refine(({ moneyness, vols }) => moneyness.length === vols.length, 'needs one of vols for each of moneyness');

export type ShockSettings = z.output<typeof shockModelSchema>;
export type ShockKind = keyof ShockSettings;
export type Smile = z.output<typeof smileSchema>;

/** A model with every parameter in place. */
export type ParametersOf<Kind extends ShockKind> = Required<NonNullable<ShockSettings[Kind]>>;

/** The normal model that is being replaced. */
export interface NormalDriver {
  readonly vol: number;
  /** How often a Student scale, a GARCH variance or a regime changes. */
  readonly stepsPerYear: number;
}

/** What a model may be fitted to. */
export interface Evidence {
  /** Of one step each, with a mean of 0 and the normal model's variance. */
  readonly returns?: readonly number[];
  readonly smile?: Smile;
  /** A risk-neutral model may not change the drift. */
  readonly keepsDrift?: boolean;
}
