import { capital } from '@tailgrid/capital';
import type { Study } from '@tailgrid/engine';
import { nmrf } from '@tailgrid/nmrf';
import { valuation } from '@tailgrid/valuation';

export const studies: readonly Study[] = [capital, valuation, nmrf];

/** The module that a thread pool's threads run. The build puts it beside every other. */
export const threadScript: URL = new URL('./thread.js', import.meta.url);

/** The module that draws a report for the console. */
export const reportScript: URL = new URL('./report-thread.js', import.meta.url);
