import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, credentials, Metadata } from '@grpc/grpc-js';
import { service } from '@tailgrid/client/service';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { probe, SCRAPED, scrape, startCollector } from '../support/monitoring.ts';
import { scratchFolder } from '../support/product.ts';
import { until, withoutRedis } from '../support/redis.ts';
import { submissionOf } from './fixture/chain.ts';
import { command, fixtureRun, lastingCluster, newCluster } from './fixture/index.ts';

describe.skipIf(withoutRedis)('with traces, metrics and probes', () => {
  let cluster;
  let collector;
  beforeAll(async () => {
    collector = await startCollector();
    const flags = ['--lease', '2s', '--log-level', 'debug', '--health-port', '0'];
    cluster = await lastingCluster({ flags, env: { ...collector.env, ...SCRAPED } });
    cluster.own(collector);
    const webhooks = join(scratchFolder(), 'webhooks');
    writeFileSync(
      webhooks,
      `ledger ${collector.env.OTEL_EXPORTER_OTLP_ENDPOINT}/unused ${btoa('a secret of more than 24 bytes')}\n`,
    );
    await cluster.addAll({ coordinator: ['--webhooks', webhooks] });
  });
  afterAll(() => cluster.close());

  /** The spans of a run's trace, once each service has sent its last. */
  const traceOf = (runId) =>
    until(() => {
      const traceId = collector.spans.find(({ facts }) => facts['tailgrid.run_id'] === runId)?.traceId;
      const spans = collector.spans.filter((span) => span.traceId === traceId);
      return ['submit', 'run', 'fold'].every((name) => spans.some((span) => span.name === name)) && spans;
    });

  const growthOf = async (someService, work) => {
    const before = await scrape(someService);
    await work();
    return async () =>
      Object.fromEntries(
        Object.entries(await scrape(someService)).map(([key, now]) => [key, now - (before[key] ?? 0)]),
      );
  };

  test("a run is one trace, from the caller's span through rounds and batches to the result", async () => {
    const [traceId, callerId] = ['4bf92f3577b34da6a3ce929d0e0e4736', '00f067aa0ba902b7'];
    const caller = new Client(cluster.server, credentials.createInsecure());
    cluster.own({ kill: () => caller.close() });
    const { path, requestSerialize: encode, responseDeserialize: decode } = service.SubmitRun;
    const headers = Metadata.fromHttp2Headers({ traceparent: `00-${traceId}-${callerId}-01` });
    const request = { submission: submissionOf({ rounds: [2, 3] }), priority: 'RUN_PRIORITY_NORMAL' };
    const { run } = await new Promise((resolve, reject) =>
      caller.makeUnaryRequest(path, encode, decode, request, headers, (e, reply) => (e ? reject(e) : resolve(reply))),
    );
    const { digest } = await cluster.ended(run.id);
    await until(async () => (await traceOf(run.id)).length >= 11);
    const spans = await traceOf(run.id);

    const lineOf = ({ name, facts, parentSpanId }) => {
      const above = parentSpanId === callerId ? 'caller' : lineOf(spans.find(({ spanId }) => spanId === parentSpanId));
      return `${above} > ${name} ${facts[`tailgrid.${name}`] ?? ''}`.trim();
    };
    expect(spans.map((span) => `${lineOf(span)} @ ${span.resource['service.name']}`).sort()).toEqual([
      'caller > submit > fold @ tailgrid-aggregator',
      'caller > submit > run > result @ tailgrid-coordinator',
      'caller > submit > run > round 0 > batch 0 @ tailgrid-worker',
      'caller > submit > run > round 0 > batch 1 @ tailgrid-worker',
      'caller > submit > run > round 0 @ tailgrid-coordinator',
      'caller > submit > run > round 1 > batch 0 @ tailgrid-worker',
      'caller > submit > run > round 1 > batch 1 @ tailgrid-worker',
      'caller > submit > run > round 1 > batch 2 @ tailgrid-worker',
      'caller > submit > run > round 1 @ tailgrid-coordinator',
      'caller > submit > run @ tailgrid-coordinator',
      'caller > submit @ tailgrid-coordinator',
    ]);
    expect(spans.filter((span) => span.traceId !== traceId || span.status.code !== 0)).toEqual([]);
    expect(spans.find(({ name }) => name === 'result').facts).toEqual({ 'tailgrid.digest': digest });
    expect(Object.keys(spans[0].resource).filter((key) => !key.startsWith('service.'))).toEqual([]);
    expect([...collector.paths]).toEqual(['/v1/traces']);

    const lines = cluster.services.flatMap(({ log }) => log.split('\n').slice(0, -1)).map((line) => JSON.parse(line));
    const ofRun = lines.filter(({ runId }) => runId === run.id);
    expect(ofRun.map(({ msg }) => msg)).toEqual(expect.arrayContaining(['accepted a run', 'evaluated a batch']));
    expect(ofRun.filter((line) => line.traceId !== traceId)).toEqual([]);
  });

  test('the scrapes count the batches that remain beyond the window, the work done and its time', async () => {
    const run = fixtureRun({ rounds: [40], holdFrom: 6, batchMs: 20 });
    const growth = await growthOf(cluster.worker, () => run.submitTo(cluster.client));
    await run.held();
    await expect
      .poll(() => scrape(cluster.coordinator), { timeout: 30_000 })
      .toMatchObject({
        'tailgrid_batches_remaining{engine_version="one"}': 34,
        'tailgrid_batches_unfolded{engine_version="one"}': 0,
        'tailgrid_threads{engine_version="one",state="busy"}': 1,
        'tailgrid_threads{engine_version="one",state="free"}': 0,
        'tailgrid_services{engine_version="one",role="aggregator"}': 1,
        tailgrid_runs_running: 1,
        tailgrid_runs_held_up: 0,
      });
    run.release();
    await run.expectUndisturbed(cluster);
    await expect.poll(growth, { timeout: 30_000 }).toMatchObject({
      'tailgrid_work_total{unit="links"}': 40,
      'tailgrid_batches_total{outcome="stored"}': 40,
      'tailgrid_batch_duration_seconds_count{task="link"}': 40,
    });
    expect((await growth())['tailgrid_batch_duration_seconds_sum{task="link"}']).toBeGreaterThan(40 * 0.019);
    expect(await scrape(cluster.coordinator)).toMatchObject({ 'tailgrid_batches_remaining{engine_version="one"}': 0 });
  });

  test('a batch that always throws is three failed spans, two retries and one failed run', async () => {
    const run = fixtureRun({ rounds: [1], fault: { kind: 'throw', batch: 0 } });
    const growth = await growthOf(cluster.worker, () => run.submitTo(cluster.client));
    const { endedAt } = await cluster.ended(run.id);
    expect(await growth()).toMatchObject({
      'tailgrid_batches_total{outcome="threw"}': 3,
      'tailgrid_batch_retries_total{cause="threw"}': 2,
      'tailgrid_batch_retries_total{cause="stalled"}': 0,
    });
    expect(await scrape(cluster.coordinator)).toMatchObject({
      'tailgrid_runs_ended_total{state="failed"}': 1,
      'tailgrid_run_last_ended_timestamp_seconds{state="failed"}': expect.closeTo(Date.parse(endedAt) / 1000, 1),
    });
    const statuses = async () => (await traceOf(run.id)).filter(({ name }) => name === 'batch').map((s) => s.status);
    await expect
      .poll(statuses, { timeout: 30_000 })
      .toEqual(Array(3).fill({ code: 2, message: 'the disk is on fire' }));
  });

  test('every metric that the chart, the alerts, the dashboard and the runbook name is scraped, with its labels', async () => {
    const timing = { cron: '0 0 1 1 *', timeZone: 'UTC' };
    await cluster.client.schedules.create('yearly', { timing, submission: submissionOf({ rounds: [1] }) });
    await cluster.client.run(submissionOf({ rounds: [1] }));
    const samples = (await Promise.all(cluster.services.map(scrape))).flatMap(Object.keys);
    const isScraped = ([, name, matchers = '']) =>
      samples.some(
        (sample) =>
          new RegExp(`^${name}(_count)?($|{)`).test(sample) &&
          (matchers.match(/\b(?!namespace)\w+="\w+"/g) ?? []).every((matcher) => sample.includes(matcher)),
      );
    const files = [
      'chart/alerts.yaml',
      'chart/templates/scaled-object.yaml',
      'dashboard.json',
      '../docs/operations.md',
    ];
    for (const file of files) {
      const text = readFileSync(join('deploy', file), 'utf8').replaceAll('\\"', '"');
      const named = [...text.matchAll(/(tailgrid_\w+)({.*?})?/g)];
      expect(named).not.toEqual([]);
      expect(named.filter((metric) => !isScraped(metric)).map(([whole]) => `${file}: ${whole}`)).toEqual([]);
    }
  });

  test("a dead worker's run is held up, and its batch counts as retried by the next", async () => {
    const run = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(cluster.client);
    await run.held();
    await cluster.worker.kill();
    await until(async () => (await scrape(cluster.coordinator)).tailgrid_runs_held_up === 1);
    run.release();
    await cluster.worker.start();
    await run.expectUndisturbed(cluster);
    expect(await scrape(cluster.worker)).toMatchObject({ 'tailgrid_batch_retries_total{cause="stalled"}': 1 });
  });

  test('while Redis is away every service is live and not ready, and no stale figure is scraped', async () => {
    const probes = (path) => Promise.all(cluster.services.map((one) => probe(one, path)));
    expect(await probes('/readyz')).toEqual(Array(3).fill('200 ok'));
    await cluster.redis.kill();
    await expect.poll(() => probes('/readyz'), { timeout: 30_000 }).toEqual(Array(3).fill('503 Redis is away'));
    expect(await probes('/livez')).toEqual(Array(3).fill('200 ok'));
    const samples = await scrape(cluster.coordinator);
    expect(samples).toMatchObject({ 'tailgrid_redis_up{role="coordinator"}': 0 });
    expect(samples).not.toHaveProperty('tailgrid_runs_running');
    await cluster.redis.start();
    await expect.poll(() => probes('/readyz'), { timeout: 30_000 }).toEqual(Array(3).fill('200 ok'));
  });

  test('while Redis refuses writes it counts as down, and the coordinator is still ready and scraped', async () => {
    await cluster.redis.call('CONFIG', 'SET', 'min-replicas-to-write', '1');
    await expect
      .poll(() => scrape(cluster.coordinator), { timeout: 30_000 })
      .toMatchObject({
        'tailgrid_redis_up{role="coordinator"}': 0,
        'tailgrid_services{engine_version="one",role="worker"}': 0,
      });
    expect(await probe(cluster.coordinator, '/readyz')).toBe('200 ok');
    await cluster.redis.call('CONFIG', 'SET', 'min-replicas-to-write', '0');
  });

  test('a worker that drains is live and not ready, and sends its last span before it ends', async () => {
    const run = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(cluster.client);
    await run.held();
    const ended = cluster.worker.kill('SIGTERM');
    await expect.poll(() => probe(cluster.worker, '/readyz'), { timeout: 30_000 }).toBe('503 it is stopping');
    expect(await probe(cluster.worker, '/livez')).toBe('200 ok');
    run.release();
    expect(await ended).toBe(0);
    expect(collector.spans.some(({ name, facts }) => name === 'batch' && facts['tailgrid.run_id'] === run.id)).toBe(
      true,
    );
  });

  test('probes and metrics are on loopback, and refuse another address or a taken port', async () => {
    const [metrics, probes] = ['metrics', 'probes'].map((what) => cluster.aggregator.entries(`serving ${what}`)[0]);
    for (const { address } of [metrics, probes]) expect(address).toMatch(/^127\.0\.0\.1:/);
    const aggregator = (flags, env) => command(['aggregator', '--redis', cluster.url, ...flags], env);
    const refusals = await Promise.all([
      aggregator(['--health-port', '0', '--health-host', '0.0.0.0']),
      aggregator([], { ...SCRAPED, OTEL_EXPORTER_PROMETHEUS_HOST: '0.0.0.0' }),
      aggregator([], { ...SCRAPED, OTEL_EXPORTER_PROMETHEUS_PORT: metrics.address.split(':')[1] }),
    ]);
    expect(refusals).toMatchObject([
      { code: 2, stderr: expect.stringMatching(/probes.*--allow-anonymous-monitoring/) },
      { code: 2, stderr: expect.stringMatching(/metrics.*--allow-anonymous-monitoring/) },
      { code: 2, stderr: expect.stringContaining('EADDRINUSE') },
    ]);
  });
});

test.skipIf(withoutRedis)('OpenTelemetry is loaded only when it is configured', async () => {
  const tell = join(scratchFolder(), 'tell.cjs');
  writeFileSync(tell, `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`);
  const cluster = await newCluster();
  await cluster.addRedis();
  const loadedWith = async (env) => {
    cluster.env = { NODE_OPTIONS: `--require ${tell}`, ...env };
    const aggregator = await cluster.add('aggregator');
    await aggregator.kill('SIGTERM');
    return aggregator.log.includes('node_modules/@opentelemetry');
  };
  expect(await Promise.all([loadedWith({}), loadedWith(SCRAPED)])).toEqual([false, true]);
});

test('the runbook says what to do on each alert', () => {
  const alertsIn = (file) => readFileSync(file, 'utf8').match(/\bTailgrid[A-Z]\w+/g);
  expect(new Set(alertsIn('docs/operations.md'))).toEqual(new Set(alertsIn('deploy/chart/alerts.yaml')));
});
