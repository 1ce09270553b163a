/** Work on a run had to stop through no fault of the run. It goes on later, from what Redis holds. */
export class Interrupted extends Error {
  override readonly name: string = 'Interrupted';
}

export class RedisUnreachable extends Interrupted {
  override readonly name: string = 'ServerUnreachable';
}

/** Redis answers, and will do no work until its operator acts. */
export class RedisRefusing extends RedisUnreachable {
  /** What follows the word "Redis": "is out of memory". */
  readonly condition: string;

  constructor(condition: string) {
    super(`Redis ${condition}`);
    this.condition = condition;
  }
}

const CONDITIONS: readonly [reply: RegExp, condition: string][] = [
  [/\bOOM\b/, 'is out of memory (OOM)'],
  [/\bMISCONF\b/, 'cannot write to its disk (MISCONF)'],
  [/\bNOPERM\b|ACL failure|user executing the script/, 'denies its user a command or a key (NOPERM)'],
];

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
    const message = messageOf(error);
    const condition = CONDITIONS.find(([pattern]) => pattern.test(message))?.[1];
    throw condition ? new RedisRefusing(condition) : new RedisUnreachable(`Redis is unavailable: ${message}`);
  });
}
