import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codecOf } from '@tailgrid/contracts';
import { RunStore, ScheduleStore } from '@tailgrid/queue';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/product.ts';
import { until, withoutRedis } from '../support/redis.ts';
import { digestFor, submissionOf } from './fixture/chain.ts';
import { fixtureScript, newCluster } from './fixture/index.ts';

const submission = submissionOf({ rounds: [1] });
const nightly = { cron: '30 2 * * *', timeZone: 'Europe/Paris' };
const at = (time) => new Date(time).toISOString();

/** A Redis, for services whose clock stands still until `setClock` moves it. */
async function clusterAt(time, flags = ['--lease', '500ms']) {
  const file = join(scratchFolder(), 'clock');
  const setClock = (to) => {
    writeFileSync(`${file}.new`, to);
    renameSync(`${file}.new`, file);
  };
  setClock(time);
  const env = { CLOCK_FILE: file, NODE_OPTIONS: `--import=${new URL('./fixture/clock.js', import.meta.url)}` };
  const cluster = await newCluster({ env, flags });
  await cluster.addRedis();
  return { cluster, setClock };
}

/** Waits until every slot before `nextSlot` has been dealt with. */
const reaching = ({ schedules }, name, nextSlot) =>
  until(async () => {
    const schedule = await schedules.get(name).catch((error) => {
      if (error.name !== 'ServerUnreachable') throw error;
    });
    return schedule?.nextSlot === at(nextSlot) && schedule;
  });

const slotsRun = async (client, name) =>
  (await client.list({ limit: 1000 })).flatMap(({ schedule, slot }) => (schedule === name ? slot : [])).reverse();

describe.skipIf(withoutRedis)('a schedule', () => {
  test('that two coordinators have both read as due is fired by the first alone', async () => {
    const redis = new Redis((await (await newCluster()).addRedis()).url);
    onTestFinished(() => redis.disconnect());
    const runs = new RunStore(redis, { mostRuns: 10, keepMs: 1000 });
    const store = new ScheduleStore(redis, runs);
    await store.save(undefined, { name: 's', nextSlot: at(1) }, submission);
    const { state, revision } = await store.get('s');
    const fire = () => store.fire(revision, submission, {}, () => ({ ...state, nextSlot: at(2) }));
    const [first, second] = [await fire(), await fire()];
    expect(second).toBeUndefined();
    expect((await runs.list({ size: 10 })).runs).toMatchObject([{ id: first }]);
  });

  test('is fired by its job scheduler, on the business day alone', async () => {
    // With so long a lease, nothing but the alarm looks at the schedule.
    const { cluster, setClock } = await clusterAt('2027-04-01T04:29:59.900Z', ['--lease', '1h']);
    const { client } = await cluster.add('coordinator');
    const timing = { afterQuarterEnd: { businessDay: 1, time: '06:30', holidays: [] }, timeZone: 'Europe/Paris' };
    const closed = { ...timing, afterQuarterEnd: { ...timing.afterQuarterEnd, holidays: ['2027-04-01'] } };
    await client.schedules.create('closed', { timing: closed, submission });
    await client.schedules.create('open', { timing, submission, priority: 'high' });
    setClock('2027-04-01T04:30:00Z');

    await reaching(client, 'open', '2027-07-01T04:30Z');
    expect(await client.list()).toMatchObject([{ schedule: 'open', slot: at('2027-04-01T04:30Z'), priority: 'high' }]);
    expect(await client.schedules.list()).toMatchObject([
      { nextSlot: at('2027-04-02T04:30Z'), firings: [] },
      { name: 'open' },
    ]);

    for (const name of ['open', 'closed']) await client.schedules.delete(name);
    await expect(client.schedules.get('open')).rejects.toMatchObject({ status: 'NOT_FOUND' });
    expect(await cluster.redis.call('zcard', '{tailgrid}:schedules:repeat')).toBe(0);
  });

  test('runs each quarter once, when its day is moved into the past and then into the future', async () => {
    const { cluster, setClock } = await clusterAt('2027-01-05T12:00Z');
    const { client } = await cluster.add('coordinator');
    const on = (businessDay) => ({ afterQuarterEnd: { businessDay, time: '06:30', holidays: [] }, timeZone: 'UTC' });
    await client.schedules.create('q', { timing: on(5), submission });
    await client.schedules.update('q', { timing: on(2) });
    await reaching(client, 'q', '2027-04-02T06:30Z');
    await client.schedules.update('q', { timing: on(4) });
    setClock('2027-04-07T00:00Z');
    await reaching(client, 'q', '2027-07-06T06:30Z');
    expect(await slotsRun(client, 'q')).toEqual(['2027-01-04T06:30Z', '2027-04-06T06:30Z'].map(at));
  });

  test('has one run for each slot, with two coordinators, across both changes of daylight saving', async () => {
    const { cluster, setClock } = await clusterAt('2027-03-26T12:00Z');
    const [{ client }] = await Promise.all([cluster.add('coordinator'), cluster.add('coordinator')]);
    const through = async (name, slots) => {
      await client.schedules.create(name, { timing: nightly, submission });
      for (const [i, slot] of slots.slice(0, -1).entries()) {
        setClock(at(Date.parse(slot) + 1000));
        await reaching(client, name, slots[i + 1]);
      }
      expect(await slotsRun(client, name)).toEqual(slots.slice(0, -1).map(at));
      await client.schedules.delete(name);
    };
    await through('spring', ['2027-03-27T01:30Z', '2027-03-28T01:30Z', '2027-03-29T00:30Z', '2027-03-30T00:30Z']);
    setClock('2027-10-30T12:00Z');
    await through('autumn', ['2027-10-31T00:30Z', '2027-11-01T01:30Z', '2027-11-02T01:30Z']);

    // Both coordinators race through the same backlog.
    const names = ['a', 'b'];
    const timing = { cron: '* * * * *', timeZone: 'UTC' };
    for (const name of names) await client.schedules.create(name, { timing, submission });
    setClock('2027-11-01T01:40:01Z');
    const minutes = Array.from({ length: 10 }, (_, i) => at(`2027-11-01T01:${31 + i}Z`));
    for (const name of names) await reaching(client, name, '2027-11-01T01:41Z');
    for (const name of names) expect(await slotsRun(client, name)).toEqual(minutes);
  });

  test('catches up or reports after an outage, under a new engine version, and takes new inputs', async () => {
    const { cluster, setClock } = await clusterAt('2027-03-26T12:00Z');
    const [old, script] = await Promise.all([cluster.add('coordinator'), fixtureScript('two')]);
    await old.client.schedules.create('catching', { timing: nightly, submission });
    await old.client.schedules.create('reporting', { timing: nightly, submission, missedSlots: 'report' });
    await old.kill();
    setClock('2027-03-29T00:33Z');
    const [upgraded] = await Promise.all(
      ['coordinator', 'worker', 'aggregator'].map((role) => cluster.add(role, [], { script })),
    );
    const { client } = upgraded;

    const slots = ['2027-03-27T01:30Z', '2027-03-28T01:30Z', '2027-03-29T00:30Z'].map(at);
    await reaching(client, 'catching', '2027-03-30T00:30Z');
    expect(await reaching(client, 'reporting', '2027-03-30T00:30Z')).toMatchObject({
      slotsWithoutRun: 2,
      firings: [
        { firstSlot: slots[2] },
        { firstSlot: slots[0], lastSlot: slots[1], failure: expect.stringContaining('missed') },
      ],
    });
    expect(await slotsRun(client, 'catching')).toEqual(slots);
    expect(await slotsRun(client, 'reporting')).toEqual([slots[2]]);
    expect(upgraded.entries('slots of a schedule have no run')).toMatchObject([{ schedule: 'reporting', slots: 2 }]);

    const fresh = { seed: 7, rounds: [2] };
    await client.schedules.update('catching', { submission: submissionOf(fresh) });
    setClock('2027-03-30T00:31Z');
    const { firings } = await reaching(client, 'catching', '2027-03-31T00:30Z');
    const outcomes = [];
    for (const { runId } of firings.slice(0, 2)) {
      const { digest, engineVersion } = await cluster.ended(runId, client);
      outcomes.push({ digest, engineVersion, warnings: (await client.fetch(runId)).submission.warnings });
    }
    expect(outcomes).toEqual([
      { digest: digestFor(fresh), engineVersion: 'two', warnings: [] },
      {
        digest: digestFor({ rounds: [1] }),
        engineVersion: 'two',
        warnings: [expect.stringContaining('have not changed')],
      },
    ]);
  });

  test('loses no slot to a full cluster or a restart of Redis, and says what it cannot run or read', async () => {
    const { cluster, setClock } = await clusterAt('2027-01-01T00:00Z');
    const coordinator = await cluster.add('coordinator', ['--max-runs', '1']);
    const { client } = coordinator;
    const { schedules } = client;
    const blocker = await client.submit(submission);
    await schedules.create('held', { timing: nightly, submission });
    await expect(schedules.create('held', { timing: nightly, submission })).rejects.toMatchObject({
      status: 'ALREADY_EXISTS',
    });
    await expect(schedules.update('held', { submission: submissionOf({}) })).rejects.toThrow('rounds: must be a list');
    await expect(schedules.create('a:b', { timing: nightly, submission })).rejects.toThrow('name: must be');
    await expect(schedules.update('held', { missedSlots: 'skip' })).rejects.toThrow('must be one of catch-up, report');

    setClock('2027-01-01T02:00Z');
    await until(() => coordinator.entries('a schedule is held up').length > 0);
    const retimed = { timing: { cron: '0 12 * * *', timeZone: 'UTC' } };
    await expect(schedules.update('held', retimed)).rejects.toMatchObject({ status: 'RESOURCE_EXHAUSTED' });
    await cluster.redis.kill();
    await cluster.redis.start();
    await reaching(client, 'held', '2027-01-01T01:30Z');
    await client.cancel(blocker.id);
    await reaching(client, 'held', '2027-01-02T01:30Z');
    expect(await slotsRun(client, 'held')).toEqual([at('2027-01-01T01:30Z')]);

    // As if an earlier engine had accepted these inputs.
    const store = (field, message, value) =>
      cluster.redis.call('hset', '{tailgrid}:schedule:held', field, Buffer.from(codecOf(message).encode(value)));
    await store('submission', 'Submission', submissionOf({}));
    await schedules.update('held', retimed);
    setClock('2027-01-01T12:01Z');
    const { firings } = await reaching(client, 'held', '2027-01-02T12:00Z');
    expect(firings[0].failure).toBe('the inputs were refused: rounds: must be a list');

    setClock('2027-01-01T11:59Z');
    expect((await schedules.update('held', retimed)).nextSlot).toBe(at('2027-01-02T12:00Z'));

    await store('state', 'StoredSchedule', { formatVersion: 2 });
    await expect(schedules.get('held')).rejects.toThrow('the schedule held is stored in format 2');
    expect(await schedules.list()).toEqual([]);
  });
});
