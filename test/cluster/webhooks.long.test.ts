import { createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/product.ts';
import { until, withoutRedis } from '../support/redis.ts';
import { digestFor, submissionOf } from './fixture/chain.ts';
import { newCluster } from './fixture/index.ts';

const secret = randomBytes(32);
const submission = submissionOf({ rounds: [2] });

/** A server on loopback that keeps what it is sent. `answer` is given the response, and may leave it open. */
async function startReceiver() {
  const receiver = { posts: [], answer: (response) => response.writeHead(204).end() };
  const server = createServer(async (request, response) => {
    receiver.posts.push({ headers: request.headers, body: await text(request) });
    receiver.answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(receiver, { url: `http://127.0.0.1:${server.address().port}/private-path` });
}

function listing({ url }) {
  const file = join(scratchFolder(), 'webhooks');
  // As Windows PowerShell would save it.
  writeFileSync(file, `\uFEFFledger ${url} whsec_${secret.toString('base64')}\r\n`, 'utf16le');
  return ['--webhooks', file, '--log-level', 'debug'];
}

function verified({ headers, body }) {
  const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
  expect(headers['webhook-signature']).toBe(`v1,${createHmac('sha256', secret).update(signed).digest('base64')}`);
  return { id: headers['webhook-id'], ...JSON.parse(body) };
}

describe.skipIf(withoutRedis)('a webhook', () => {
  test('is told of each end of a run, with a signature, and no other address is told anything', async () => {
    const [listed, unlisted] = await Promise.all([startReceiver(), startReceiver()]);
    const cluster = await newCluster();
    await cluster.addRedis();
    const coordinator = await cluster.add('coordinator', listing(listed));
    const { client } = coordinator;
    const refusal = 'webhook: must be the name of one that the operator has listed: ledger';
    const timing = { cron: '0 0 29 2 *', timeZone: 'UTC' };
    await expect(client.submit(submission, { webhook: unlisted.url })).rejects.toThrow(refusal);
    await expect(client.schedules.create('s', { timing, submission, webhook: unlisted.url })).rejects.toThrow(refusal);

    const accept = listed.answer;
    listed.answer = (response) => response.writeHead(307, { location: unlisted.url }).end();
    await client.submit(submission);
    const { id } = await client.submit(submission, { webhook: 'ledger', key: 'q4' });
    await client.cancel(id);
    await cluster.statusWhen(id, ({ delivery }) => delivery.failure === 'the receiver answered 307');
    listed.answer = accept;
    await client.resume(id);
    await Promise.all([cluster.add('worker'), cluster.add('aggregator')]);
    const run = await cluster.statusWhen(id, ({ delivery }) => delivery.deliveredAt);
    await until(() => coordinator.entries('delivered a webhook').length === 2);

    expect(run).toMatchObject({ state: 'succeeded', delivery: { webhook: 'ledger', tries: 1 } });
    const events = [...new Map(listed.posts.map(verified).map((event) => [event.id, event])).values()];
    expect(events).toMatchObject([
      { type: 'run.cancelled', data: { id, idempotencyKey: 'q4' } },
      { type: 'run.succeeded', timestamp: run.endedAt, data: { id, digest: digestFor({ rounds: [2] }) } },
    ]);
    expect(unlisted.posts).toEqual([]);
    expect(await cluster.redis.call('keys', `{tailgrid}:run:${id}-*`)).toEqual([]);
    for (const hidden of [secret.toString('base64'), 'private-path']) expect(coordinator.log).not.toContain(hidden);
  });

  test('is told by the next coordinator when one dies in the middle of a post, and is given up in the end', async () => {
    const receiver = await startReceiver();
    const accept = receiver.answer;
    receiver.answer = () => {};
    const cluster = await newCluster();
    await cluster.addRedis();
    const coordinator = await cluster.add('coordinator', listing(receiver));
    const ended = async () => {
      const { id } = await cluster.client.submit(submission, { webhook: 'ledger' });
      return (await cluster.client.cancel(id)).id;
    };
    const id = await ended();
    await until(() => receiver.posts.length === 1);
    await coordinator.kill();
    receiver.answer = accept;
    await coordinator.start();

    expect((await cluster.statusWhen(id, ({ delivery }) => delivery.deliveredAt)).delivery.tries).toBe(2);
    const [first, second] = receiver.posts.map(verified);
    expect(second).toEqual(first);

    receiver.answer = async (response) => {
      // Brings the end of the notice's three days close.
      await cluster.redis.call('pexpire', `{tailgrid}:run:${receiver.posts.at(-1).headers['webhook-id']}`, 1900);
      response.destroy();
    };
    await ended();
    await until(() => coordinator.entries('gave up on a webhook').length === 1);
    expect(await cluster.redis.call('zcard', '{tailgrid}:outbox:ledger')).toBe(0);
  });
});
