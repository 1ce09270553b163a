/** Work on a run had to stop through no fault of the run. It goes on later, from what Redis holds. */
export class Interrupted extends Error {
  override readonly name: string = 'Interrupted';
}

export class RedisUnreachable extends Interrupted {
  override readonly name: string = 'ServerUnreachable';
}

/** A request that is well formed, and cannot be met. */
export class Refused extends Error {
  override readonly name: string = 'Refused';
  readonly reason:
    | 'no-such-run'
    | 'key-in-use'
    | 'too-many-runs'
    | 'not-succeeded'
    | 'later-format'
    | 'no-such-schedule'
    | 'too-many-schedules';

  constructor(reason: Refused['reason'], message: string) {
    super(message);
    this.reason = reason;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Keeps only the message of a failure: ioredis attaches the command's arguments, which may be a password. */
export function fromRedis<Reply>(reply: Promise<Reply>): Promise<Reply> {
  return reply.catch((error: unknown) => {
    throw new RedisUnreachable(`Redis is unavailable: ${messageOf(error)}`);
  });
}
