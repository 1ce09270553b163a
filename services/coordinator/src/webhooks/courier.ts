import { type Membership, type Notice, Outbox, type Service, within } from '@tailgrid/queue';
import type { Webhook } from './list.ts';
import { eventOf, post } from './post.ts';

const MOST_AT_ONCE = 8;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 600_000;

/** Delivers a webhook's notices, each at least once. Any coordinator that lists the webhook may take any of them. */
export function startCourier(member: Membership, webhook: Webhook, drainMs: number): Service {
  const { redis, hints, leaseMs, beatMs } = member;
  const log = member.log.child({ webhook: webhook.name });
  const outbox = new Outbox(redis, webhook.name);
  const stopping = new AbortController();
  const interrupted = (error: unknown): void => log.warn({ error }, 'a delivery was interrupted');

  const deliver = async (notice: Notice): Promise<void> => {
    const run = await outbox.runOf(notice);
    const holding = setInterval(() => outbox.hold(notice, leaseMs).catch(interrupted), beatMs);
    const failure = await post(webhook, notice.id, eventOf(run)).finally(() => clearInterval(holding));
    const facts = { runId: run.id, tries: notice.tries, failure };
    if (failure === undefined) {
      await outbox.delivered(notice);
      return log.info(facts, 'delivered a webhook');
    }
    const retryMs = Math.min(FIRST_RETRY_MS * 2 ** (notice.tries - 1), LONGEST_RETRY_MS);
    if (await outbox.failed(notice, failure, retryMs)) log.warn(facts, 'a webhook will be tried again');
    else log.error(facts, 'gave up on a webhook');
  };

  const deliverAllDue = async (): Promise<void> => {
    while (redis.status === 'ready' && !stopping.signal.aborted) {
      const notices = await outbox.take(MOST_AT_ONCE, leaseMs);
      if (notices.length === 0) return;
      await Promise.all(notices.map((notice) => deliver(notice).catch(interrupted)));
    }
  };

  const delivering = (async (): Promise<void> => {
    for await (const _ of hints.turns(`outbox:${webhook.name}`, stopping.signal))
      await deliverAllDue().catch(interrupted);
  })();

  return {
    async stop() {
      stopping.abort();
      await within(drainMs, delivering);
    },
  };
}
