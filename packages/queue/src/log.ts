import { type Logger, pino } from 'pino';
import { messageOf } from './errors.ts';

export type { Logger };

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
