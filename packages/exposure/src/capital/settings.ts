import { MOST_CORRELATION } from '@tailgrid/credit/loss';
import { z } from 'zod';

export const DEFAULT_HURDLE = 0.1;
const DEFAULT_SHARE = 0.25;

const name = z.string().min(1).max(200);
const share = z.number().min(0).max(1);
const amount = z.number().min(0).max(1e15);

export const obligorSchema = z.strictObject({
  id: name,
  pd: z.number().min(0).lt(1),
  lgd: share.default(0.45),
  correlation: z.number().min(0).max(MOST_CORRELATION).optional(),
  sector: name.optional(),
  country: name.optional(),
  guarantor: name.optional(),
  revenue: z.number().min(-1e15).max(1e15).optional(),
  standardWeight: z.number().min(0).max(12.5).optional(),
});

export const capitalSchema = z.strictObject({
  obligors: z.array(obligorSchema).min(1).max(20_000),
  ead: z.enum(['internalModel', 'addOn']).default('internalModel'),
  scaling: z.number().min(1).max(2).default(1),
  horizon: z.number().positive().max(30).default(3),
  confidence: z.number().min(0.9).max(0.99999).default(0.999),
  scenarios: z.int().min(1000).max(2_000_000).default(100_000),
  sectorShare: share.optional(),
  countryShare: share.optional(),
  hurdle: share.optional(),
  beta: z.number().min(0).max(5).optional(),
  marketPremium: z.number().min(0).max(0.2).optional(),
  ownFunds: amount.optional(),
  otherRwa: amount.optional(),
  marketCapital: amount.optional(),
  operationalCapital: amount.optional(),
});

export type CapitalSettings = z.output<typeof capitalSchema>;
export type CapitalObligor = z.output<typeof obligorSchema>;

/** A share counts only where the obligors say which sector, or which country, they are in. */
export function sharesOf({
  obligors,
  sectorShare,
  countryShare,
}: CapitalSettings): Record<'sectorShare' | 'countryShare', number> {
  const usual = (column: 'sector' | 'country'): number => (obligors.some((row) => row[column]) ? DEFAULT_SHARE : 0);
  return { sectorShare: sectorShare ?? usual('sector'), countryShare: countryShare ?? usual('country') };
}
