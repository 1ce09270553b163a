import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { service } from '@tailgrid/client/service';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { certifierIn } from '../support/certificates.ts';
import { root, scratchFolder } from '../support/product.ts';
import { freePort, until, withoutRedis } from '../support/redis.ts';
import { digestFor, submissionOf } from './fixture/chain.ts';
import { command, lastingCluster, newCluster } from './fixture/index.ts';

const folder = scratchFolder();
const path = (name) => join(folder, name);
const pem = (name) => readFileSync(path(name));
const certify = certifierIn(folder);
const submission = submissionOf({ rounds: [2] });

function fileWith(name, text) {
  writeFileSync(path(name), text);
  return path(name);
}

describe.skipIf(withoutRedis)('with tokens', () => {
  const tokenOf = (name) => `secret-token-of-${name}`;
  const roles = { reader: 'read', ann: 'submit', bob: 'submit', root: 'admin' };
  let cluster;
  let runId;
  const as = (name) => cluster.clientOf(cluster, { token: name && tokenOf(name) });

  beforeAll(async () => {
    const lines = Object.entries(roles).map(([name, role]) => `${name} ${role} ${tokenOf(name)}\n`);
    cluster = await lastingCluster({ flags: ['--log-level', 'debug'] });
    await cluster.addAll({ coordinator: ['--tokens', fileWith('tokens', lines.join(''))] });
    runId = (await as('ann').run(submission)).provenance.runId;
  });
  afterAll(() => cluster.close());

  const timing = { cron: '0 0 29 2 *', timeZone: 'UTC' };
  const annsSchedule = async () => (await as('ann').schedules.create(randomUUID(), { timing, submission })).name;

  /** How each is called, the weakest caller who may, and those who may not. No role is too weak to read. */
  const calls = {
    SubmitRun: [(client) => client.submit(submission), 'bob', ['reader']],
    CancelRun: [(client) => client.cancel(runId), 'ann', ['reader', 'bob']],
    ResumeRun: [(client) => client.resume(runId), 'ann', ['reader', 'bob']],
    GetRun: [(client) => client.get(runId), 'reader', []],
    WatchRun: [(client) => client.watch(runId), 'reader', []],
    ListRuns: [(client) => client.list(), 'reader', []],
    FetchRun: [(client) => client.fetch(runId), 'reader', []],
    ListWorkers: [(client) => client.workers(), 'reader', []],
    CreateSchedule: [(client) => client.schedules.create(randomUUID(), { timing, submission }), 'bob', ['reader']],
    UpdateSchedule: [
      async (client) => client.schedules.update(await annsSchedule(), { submission }),
      'ann',
      ['reader', 'bob'],
    ],
    DeleteSchedule: [async (client) => client.schedules.delete(await annsSchedule()), 'ann', ['reader', 'bob']],
    GetSchedule: [async (client) => client.schedules.get(await annsSchedule()), 'reader', []],
    ListSchedules: [(client) => client.schedules.list(), 'reader', []],
    PreviewSchedule: [(client) => client.schedules.preview(timing), 'reader', []],
  };

  test.each(Object.keys(service))('%s needs a token, a known one, and a role that is strong enough', async (rpc) => {
    const [call, allowed, denied] = calls[rpc];
    await expect(call(as(undefined))).rejects.toMatchObject({ status: 'UNAUTHENTICATED' });
    await expect(call(as('stranger'))).rejects.toMatchObject({ status: 'UNAUTHENTICATED' });
    for (const name of denied) await expect(call(as(name))).rejects.toMatchObject({ status: 'PERMISSION_DENIED' });
    for (const name of [allowed, 'root']) await expect(call(as(name))).resolves.toBeDefined();
  });

  test('the submitter is recorded, and each has keys of their own', async () => {
    const runs = await Promise.all(['ann', 'bob'].map((name) => as(name).submit(submission, { key: 'q4' })));
    expect(runs.map(({ submitter }) => submitter)).toEqual(['ann', 'bob']);
    expect((await as('reader').fetch(runId)).provenance.submitter).toBe('ann');
  });

  test('a client that has only reflection can call the API, and reflection needs a token', () => {
    const curl = (...flags) => {
      const target = `http://${cluster.server}/tailgrid.v1.CoordinatorService/GetRun`;
      const args = [
        'curl',
        '--protocol=grpc',
        '--http2-prior-knowledge',
        '-d',
        JSON.stringify({ runId }),
        ...flags,
        target,
      ];
      return execFileSync(join(root, 'node_modules/.bin/buf'), args, { stdio: 'pipe' });
    };
    const { run } = JSON.parse(curl('-H', `authorization: Bearer ${tokenOf('reader')}`, '--reflect-header', '*'));
    expect(run).toMatchObject({ state: 'RUN_STATE_SUCCEEDED', digest: digestFor({ rounds: [2] }) });
    expect(() => curl()).toThrow('failed to find service');
  });

  test('the command line takes a token from a file or the environment, and exits 2 without one', async () => {
    const show = ['show', runId, '--server', cluster.server];
    const outcomes = await Promise.all([
      command([...show, '--token-file', fileWith('token', `${tokenOf('reader')}\n`)]),
      command(show, { TAILGRID_TOKEN: tokenOf('reader') }),
      command(show),
    ]);
    expect(outcomes.map(({ code }) => code)).toEqual([0, 0, 2]);
  });

  test('no token, right or wrong, is logged', async () => {
    await as('stranger')
      .list()
      .catch(() => {});
    await until(() => cluster.coordinator.log.includes('does not know the token'));
    expect(cluster.services.map(({ log }) => log).join('')).not.toContain('secret-token');
  });
});

describe.skipIf(withoutRedis)('with certificates', () => {
  beforeAll(() => {
    for (const authority of ['ca', 'other-ca']) certify(authority);
    for (const name of ['server', 'batch-system']) certify(name, 'ca');
    certify('stranger', 'other-ca');
  });
  const serving = ['--tls-cert', path('server.crt'), '--tls-key', path('server.key')];
  const unreachable = { name: 'ServerUnreachable' };

  test('TLS serves those who trust the authority; mutual TLS only those whom it has certified, by name', async () => {
    const cluster = await newCluster();
    await cluster.addRedis();
    const [plain, mutual] = await Promise.all([
      cluster.add('coordinator', serving),
      cluster.add('coordinator', [...serving, '--tls-client-ca', path('ca.crt')]),
    ]);
    const submit = (to, tls) => cluster.clientOf(to, { tls }).submit(submission);
    const holding = (name) => ({ ca: pem('ca.crt'), cert: pem(`${name}.crt`), key: pem(`${name}.key`) });

    expect((await submit(plain, { ca: pem('ca.crt') })).submitter).toBe('anonymous');
    await expect(submit(plain, undefined)).rejects.toMatchObject(unreachable);
    await expect(submit(plain, { ca: pem('other-ca.crt') })).rejects.toMatchObject(unreachable);
    expect((await submit(mutual, holding('batch-system'))).submitter).toBe('batch-system');
    await expect(submit(mutual, { ca: pem('ca.crt') })).rejects.toMatchObject(unreachable);
    await expect(submit(mutual, holding('stranger'))).rejects.toMatchObject(unreachable);

    const own = ['--tls-cert', path('batch-system.crt'), '--tls-key', path('batch-system.key')];
    const listed = await command(['list', '--json', '--server', mutual.server, '--tls-ca', path('ca.crt'), ...own]);
    expect(JSON.parse(listed.stdout)).toHaveLength(2);
  });

  test('services reach a Redis with a password and mutual TLS, and never show the password', async () => {
    const password = 'hunter2@/pass';
    const trust = ['--redis-ca', path('ca.crt'), '--redis-cert', path('server.crt'), '--redis-key', path('server.key')];
    const cluster = await newCluster({ flags: [...trust, '--log-level', 'debug'] });
    const redis = await cluster.addRedis((port) => [
      ...['port 0', `tls-port ${port}`, `requirepass ${password}`, `tls-ca-cert-file ${path('ca.crt')}`],
      ...[`tls-cert-file ${path('server.crt')}`, `tls-key-file ${path('server.key')}`],
    ]);
    const urlWith = (secret) => `rediss://:${encodeURIComponent(secret)}@127.0.0.1:${redis.port}`;
    cluster.url = urlWith(password);
    await cluster.addAll({
      worker: ['--redis', urlWith(password)],
      aggregator: [
        '--redis',
        `rediss://127.0.0.1:${redis.port}`,
        '--redis-password-file',
        fileWith('password', password),
      ],
    });
    const archive = await cluster.client.run(submission);
    const [wrong, distrustful] = await Promise.all([
      command(['worker', ...trust], { TAILGRID_REDIS: urlWith('hunter2-wrong') }),
      command(['worker'], { TAILGRID_REDIS: urlWith(password) }),
    ]);
    expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining('needs another user or password') });
    expect(distrustful).toMatchObject({ code: 3, stderr: expect.stringContaining('certificate') });
    await redis.kill();
    await until(() => cluster.services.every(({ log }) => log.includes('lost Redis')));

    const listing = execFileSync('ps', ['-o', 'args=', '-p', String(cluster.worker.child.pid)], { encoding: 'utf8' });
    const shown = [
      listing,
      wrong.stderr,
      distrustful.stderr,
      JSON.stringify(archive),
      ...cluster.services.map(({ log }) => log),
    ];
    expect(shown.join('')).not.toContain('hunter2');
  });

  test('a key that is not the certificate’s is bad input', async () => {
    const flags = ['--redis', `redis://127.0.0.1:${await freePort()}`, ...serving, '--tls-key', path('stranger.key')];
    expect(await command(['coordinator', ...flags])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('must be the key of'),
    });
  });
});

test('a coordinator refuses to listen beyond loopback without authentication, unless it is told to', async () => {
  // No Redis answers, so nothing ever listens: the exit code tells which check stopped it.
  const args = ['coordinator', '--host', '0.0.0.0', '--redis', `redis://127.0.0.1:${await freePort()}`];
  const [refused, allowed] = await Promise.all([command(args), command([...args, '--allow-anonymous'])]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('lets anyone in') });
  expect(allowed).toMatchObject({ code: 3, stderr: expect.stringContaining('cannot reach Redis') });
});
