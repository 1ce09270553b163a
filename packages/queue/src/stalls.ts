import { performance } from 'node:perf_hooks';

/** The same computation can take longer the next time. */
const MARGIN = 2;
/** Long enough to outlast the same stall in each of the services that take the run over meanwhile. */
const REMEMBERED_FOR_STALLS = 20;

/**
 * How long computation has lately held up this process's event loop. Whoever takes over a run that blocks its holder
 * is blocked in turn, so without longer leases it would change hands for ever.
 */
export class Stalls {
  readonly #leastMs: number;
  #activeMs = performance.eventLoopUtilization().active;
  #recent: { readonly ms: number; readonly forgetAt: number }[] = [];

  /** `allowanceMs` must be called more often than every `leastMs`: all the work between two calls counts as one stall. */
  constructor(leastMs: number) {
    this.#leastMs = leastMs;
  }

  /** What to add to any time for which this process may be silent. */
  allowanceMs(): number {
    const now = performance.now();
    const { active } = performance.eventLoopUtilization();
    const ms = active - this.#activeMs;
    this.#activeMs = active;
    if (ms > this.#leastMs) this.#recent.push({ ms, forgetAt: now + REMEMBERED_FOR_STALLS * ms });
    this.#recent = this.#recent.filter(({ forgetAt }) => forgetAt > now);
    return Math.ceil(MARGIN * Math.max(0, ...this.#recent.map((stall) => stall.ms)));
  }
}
