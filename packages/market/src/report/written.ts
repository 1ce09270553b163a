import { sha256 } from '@tailgrid/engine';
import type { Economy } from '../economy/economy.ts';
import { familyOf, parametersOf } from '../rates/families.ts';
import type { RateSettings } from '../rates/settings.ts';

/** As a run file writes it. */
export function writtenRates(rates: RateSettings): Record<string, unknown> {
  const { loadings, ...parameters } = parametersOf(rates);
  return {
    model: familyOf(rates).name,
    ...parameters,
    ...(Array.isArray(loadings) && loadings.length > 0 && { loadings }),
  };
}

export function writtenEconomy({ rates, swaptions, assets }: Economy): object {
  return { rates: writtenRates(rates), swaptions, ...assets };
}

const HASH_DIGITS = 16;

/** A table goes by its hash: in a new set of scenarios, every one of a million values has moved. */
export function hashOfValues(values: readonly number[]): string {
  return sha256(new Uint8Array(Float64Array.from(values).buffer)).slice(0, HASH_DIGITS);
}
