import { ENGINE_VERSION } from '@tailgrid/engine';
import { Interrupted, messageOf, RedisUnreachable } from './errors.ts';
import { NEW_RUNS } from './hints.ts';
import { LeasedRun } from './leased-run.ts';
import { type Logger, runLog } from './log.ts';
import { type Membership, type Service, within } from './membership.ts';
import { type RunRecord, readRun } from './run-record.ts';
import { script } from './script.ts';

/** Takes or renews each lease that is free, has run out or is the caller's already, and returns those runs. */
const claimScript = script<'role' | 'holder' | 'version' | 'leaseMs', Buffer[]>(
  ['role', 'holder', 'version', 'leaseMs'],
  `local held, time = {}, now()
  for _, runId in ipairs(call('SMEMBERS', prefix .. 'running:' .. version)) do
    local run = prefix .. 'run:' .. runId
    local lease = call('HMGET', run, role, role .. 'Until')
    if not lease[1] or lease[1] == holder or tonumber(lease[2]) <= time then
      call('HSET', run, role, holder, role .. 'Until', time + leaseMs)
      table.insert(held, runId)
    end
  end
  return held`,
);

const releaseScript = script(
  ['role', 'holder', 'version'],
  `for _, runId in ipairs(call('SMEMBERS', prefix .. 'running:' .. version)) do
    local run = prefix .. 'run:' .. runId
    if call('HGET', run, role) == holder then call('HDEL', run, role) end
  end
  hint(role, '${NEW_RUNS}')`,
);

/** Must begin from what Redis holds, since it is called again after any interruption. Any other error fails the run. */
export type RunWork = (run: LeasedRun, log: Logger, record: RunRecord) => Promise<void>;

/** Does `work` on each running run of this engine version that no other service of the same role has leased. */
export function workOnRuns(member: Membership, work: RunWork): Service {
  const { redis, role, hints, beatMs } = member;
  const claim = { role, holder: member.id, version: ENGINE_VERSION };
  const underWay = new Map<string, AbortController>();
  const stopping = new AbortController();

  const begin = async (runId: string): Promise<void> => {
    const lease = new AbortController();
    let log = member.log.child({ runId });
    const run = new LeasedRun(member, runId, lease.signal);
    underWay.set(runId, lease);
    await readRun(redis, runId)
      .then((record) => {
        log = runLog(member.log, runId, record.stored.traceparent);
        return work(run, log, record);
      })
      .catch(async (error: unknown) => {
        if (error instanceof Interrupted) throw error;
        await run.fail(messageOf(error));
        log.error({ error }, 'the run failed');
      })
      .catch((error: unknown) => log[error instanceof RedisUnreachable ? 'warn' : 'debug']({ error }, 'left the run'));
    underWay.delete(runId);
    if (stopping.signal.aborted) return;
    const successor = await run.successor().catch(() => undefined);
    if (successor) log.warn({ successor }, 'lost the lease');
  };

  const holdOnly = (held: ReadonlySet<string>): void => {
    for (const [runId, lease] of underWay) if (!held.has(runId)) lease.abort(new Interrupted('the lease is gone'));
    for (const runId of held) if (!underWay.has(runId)) void begin(runId);
  };

  const claiming = (async (): Promise<void> => {
    for await (const _ of hints.turns(NEW_RUNS, stopping.signal)) {
      if (redis.status !== 'ready') continue;
      await claimScript(redis, { ...claim, leaseMs: member.leaseNeededMs() }).then(
        (held) => holdOnly(new Set(held.map(String))),
        (error: unknown) => member.log.warn({ error }, 'could not renew leases'),
      );
    }
    holdOnly(new Set());
    await releaseScript(redis, claim);
  })();

  return {
    async stop() {
      stopping.abort();
      await within(beatMs, claiming);
    },
  };
}
