import type { CapitalResult } from '@tailgrid/contracts';
import { validationWarnings } from '../methods/shared/proxy-capital.ts';
import { PROXY_FILE, savedProxy } from '../proxy/saved.ts';

/** A run of a proxy method leaves its proxy in the output folder. */
export function documentsOf({ proxy, method, validation }: CapitalResult): Record<string, object> {
  if (!(proxy && validation)) return {};
  const warnings = validationWarnings(validation);
  return { [PROXY_FILE]: savedProxy(proxy, { method, units: 'standardDeviations', warnings }) };
}
