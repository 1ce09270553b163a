import { status } from '@grpc/grpc-js';
import { InvalidInput } from '@tailgrid/contracts';
import { type Logger, RedisUnreachable, Refused } from '@tailgrid/queue';

/** Details travel in a header, percent-encoded, and some clients drop headers of over 8 KiB. */
const MOST_DETAIL_BYTES = 6000;

const REFUSALS: Record<Refused['reason'], status> = {
  'no-such-run': status.NOT_FOUND,
  'key-in-use': status.ALREADY_EXISTS,
  'too-many-runs': status.RESOURCE_EXHAUSTED,
  'not-succeeded': status.FAILED_PRECONDITION,
  'later-format': status.FAILED_PRECONDITION,
  'no-such-schedule': status.NOT_FOUND,
  'too-many-schedules': status.RESOURCE_EXHAUSTED,
};

/** An error as gRPC sends it. */
export class CallError extends Error {
  readonly code: status;
  readonly details: string;

  constructor(code: status, message: string) {
    super(message);
    this.code = code;
    this.details = shortened(message);
  }
}

export function callErrorOf(error: unknown, log: Logger): CallError {
  if (error instanceof CallError) return error;
  if (error instanceof InvalidInput) return new CallError(status.INVALID_ARGUMENT, error.message);
  if (error instanceof Refused) return new CallError(REFUSALS[error.reason], error.message);
  if (error instanceof RedisUnreachable) return new CallError(status.UNAVAILABLE, error.message);
  log.error({ error }, 'a call failed');
  return new CallError(status.INTERNAL, 'the coordinator met an error; its log has the cause');
}

function shortened(message: string): string {
  // The round trip through UTF-8 mends half a surrogate pair, which cannot be percent-encoded.
  const start = (length: number): string => Buffer.from(message.slice(0, length)).toString();
  let length = MOST_DETAIL_BYTES;
  while (encodeURI(start(length)).length > MOST_DETAIL_BYTES) length = Math.floor(0.9 * length);
  return message.length > length ? `${start(length)}...` : start(length);
}
