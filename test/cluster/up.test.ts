import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/product.ts';
import { freePort, until, withoutRedis } from '../support/redis.ts';
import { command, fixtureRun, newCluster } from './fixture/index.ts';

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test.skipIf(withoutRedis)(
  'up replaces a worker that dies, stops all that it started, and keeps runs in --data',
  async () => {
    const cluster = await newCluster();
    const data = join(scratchFolder(), 'data');
    const up = await cluster.add('up', ['--workers', '2', '--data', data, '--drain', '100ms', '--backend', 'js']);
    const run = await fixtureRun({ rounds: [3, 20], holdFrom: 19 }).submitTo(cluster.client);
    await run.held();
    const second = await command(['up', '--port', '0', '--data', data]);
    expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining('names a live process') });
    const [victim] = run.tries(19);
    process.kill(victim, 'SIGKILL');
    await until(async () => (await cluster.client.workers()).filter(({ pid }) => pid !== victim).length === 2);

    expect(await up.kill('SIGTERM')).toBe(0);
    expect(up.entries('ready').filter(({ pid }) => isAlive(pid))).toEqual([]);
    expect(new Set(up.entries('ready').flatMap(({ backend }) => backend ?? []))).toEqual(new Set(['js']));
    run.release();
    await up.start();
    await run.expectUndisturbed(cluster);
    expect(run.tries(0)).toHaveLength(1);
  },
);

test('up without a Redis says what it needs', async () => {
  const { code, stderr } = await command(['up'], { PATH: scratchFolder() });
  expect(stderr).toContain('needs redis-server or valkey-server on the PATH, or --redis URL');
  expect(code).toBe(2);
});

test('a command exits 3 when no coordinator answers', async () => {
  const server = `127.0.0.1:${await freePort()}`;
  const { code, stdout, stderr } = await command(['watch', '0123456789abcdef', '--json', '--server', server]);
  expect(stderr).toContain(`no answer from ${server}`);
  expect({ code, stdout }).toEqual({ code: 3, stdout: '' });
});

test('up refuses --data beside a Redis from the environment, which would not use it', async () => {
  const env = { TAILGRID_REDIS: `redis://127.0.0.1:${await freePort()}` };
  const { code, stderr } = await command(['up', '--data', scratchFolder()], env);
  expect(stderr).toMatch(/--data.*TAILGRID_REDIS/);
  expect(code).toBe(2);
});
