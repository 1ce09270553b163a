import { grouped, type Located, type Setting, together } from '@tailgrid/tables';
import type { z } from 'zod';
import { assetSettingFields, readAssets } from './assets.ts';
import { rateModelSettingSchema, readRateModel } from './rate-model.ts';
import { readSwaptionQuotes, swaptionsSettingSchema } from './swaption-quotes.ts';

/** A run file writes an economy's settings beside others, and not as a group. */
export const economySettingFields: z.ZodRawShape = {
  rates: rateModelSettingSchema,
  swaptions: swaptionsSettingSchema.optional(),
  ...assetSettingFields,
};

export function readEconomy(owner: Setting): Located {
  const swaptions = owner.at('swaptions');
  return grouped(
    owner,
    together({
      rates: () => readRateModel(owner.at('rates')),
      swaptions: () => (swaptions.given ? readSwaptionQuotes(swaptions) : swaptions),
      assets: () => readAssets(owner),
    }),
  );
}
