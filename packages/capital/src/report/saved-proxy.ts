import type { CapitalResult } from '@tailgrid/contracts';
import { PROXY_FILE, savedProxy } from '../proxy/saved.ts';

/** A run of a proxy method leaves its proxy in the output folder. */
export function documentsOf({ proxy, method, warnings }: CapitalResult): Record<string, object> {
  return proxy ? { [PROXY_FILE]: savedProxy(proxy, { method, units: 'standardDeviations', warnings }) } : {};
}
