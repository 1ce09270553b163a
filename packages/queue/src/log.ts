import { traceIdOf } from '@tailgrid/telemetry';
import { type Logger, pino } from 'pino';
import { messageOf } from './errors.ts';

export type { Logger };

/** Its lines name the run, and its trace if it has one. */
export function runLog(log: Logger, runId: string, traceparent: string | undefined): Logger {
  return log.child({ runId, traceId: traceIdOf(traceparent) });
}

/** JSON lines on standard error. An `error` is logged by its message alone, since its other fields may hold secrets. */
export function createLogger(level: string): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { error: messageOf },
    },
    process.stderr,
  );
}
