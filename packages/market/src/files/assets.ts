import { grouped, type Located, type Setting } from '@tailgrid/tables';
import type { z } from 'zod';
import { assetFields } from '../economy/assets.ts';

/** What a run file may write beside `rates` and `swaptions`. */
export const assetSettingFields: z.ZodRawShape = assetFields.shape;

/** `owner` is the group that holds those settings, among others. */
export function readAssets(owner: Setting): Located {
  return grouped(owner, Object.fromEntries(Object.keys(assetSettingFields).map((key) => [key, owner.at(key)])));
}
