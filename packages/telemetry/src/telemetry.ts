import type { COUNTERS, Labels, Reading } from './metrics.ts';

export interface Span {
  /** What its children name as their parent, in any process: a W3C `traceparent`. */
  readonly traceparent?: string;
  describe(facts: Readonly<Record<string, string | number | boolean | undefined>>): void;
}

/** All that the services know of traces and metrics. */
export interface Telemetry {
  /** Does `work` in a span, which is marked as failed if it throws. Without a valid parent, a new trace begins. */
  span<Value>(name: string, parent: string | undefined, work: (span: Span) => Promise<Value>): Promise<Value>;
  count(name: keyof typeof COUNTERS, amount: number, labels: Labels): void;
  timeBatch(seconds: number, labels: Labels): void;
  observe(read: () => Reading[] | Promise<Reading[]>): void;
  /** Sends what is still held. */
  stop(): Promise<void>;
}

/** It hands a trace on as it came, so that logs and other services can still name it. */
export const NO_TELEMETRY: Telemetry = {
  span: (_name, parent, work) => work({ traceparent: traceIdOf(parent) && parent, describe() {} }),
  count() {},
  timeBatch() {},
  observe() {},
  async stop() {},
};

const TRACEPARENT = /^00-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}$/;

export function traceIdOf(traceparent: string | undefined): string | undefined {
  return TRACEPARENT.exec(traceparent ?? '')?.[1];
}
