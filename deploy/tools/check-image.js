// Builds the image's files outside a container, and starts them as the chart and the compose file do, on loopback.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { parse } from 'yaml';
import { buildInto } from './dockerfile.js';
import { FEWEST, fromHere, podsOf, render } from './render.js';

const TOKEN = 'token-of-the-image-check';
const PATIENT = { timeout: 300_000 };
const SMALL_RUN = ['examples/savings/run.yaml', '--set=method.primaries=400', '--set=method.secondaries=32', '--json'];

const folder = mkdtempSync(join(tmpdir(), 'tailgrid-image-'));
after(() => rmSync(folder, { recursive: true, force: true }));
chmodSync(folder, 0o755);
const tokens = join(folder, 'tokens');
writeFileSync(tokens, `check submit ${TOKEN}\n`);

const image = buildInto(folder);
const [program, ...entry] = image.entrypoint;
const user = process.getuid() === 0 ? { uid: image.uid, gid: image.gid } : {};
const inImage = (env) => ({ ...user, cwd: image.cwd, env: { ...image.env, ...env } });
const run = (args, env) => String(execFileSync(program, [...entry, ...args], { ...inImage(env), ...PATIENT }));

/** Resolves once it has printed `sign`. `addressIn` gives where it said that it listens. */
async function started(t, command, args, options, sign) {
  const child = spawn(command, args, options);
  const ended = once(child, 'close');
  t.after(() => child.kill('SIGKILL'));
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
        if (output.includes(sign)) resolve();
      });
    }
    ended.then(() => reject(new Error(`${args.join(' ')} ended: ${output}`)));
  });
  const addressIn = (message) => new RegExp(`(127\\.0\\.0\\.1:\\d+)/?","msg":"${message}"`).exec(output)[1];
  return { child, ended, addressIn };
}

async function startRedis(t) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  await started(t, 'redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], { cwd: folder }, 'Ready to');
  return `redis://127.0.0.1:${port}`;
}

const onThisMachine = (setting) =>
  setting
    .replace('0.0.0.0', '127.0.0.1')
    .replace(/\b(770\d|9464)$/, '0')
    .replace(/\/run\/secrets\/tokens.*/, tokens);

/** Each service is its arguments, its environment, and the paths that must answer on the port of each log message. */
async function checkCluster(t, services) {
  const TAILGRID_REDIS = await startRedis(t);
  const processes = await Promise.all(
    services.map(async ({ args, env = [], paths }) => {
      const own = Object.fromEntries(env.map(({ name, value = '' }) => [name, onThisMachine(value)]));
      const options = inImage({ ...own, TAILGRID_REDIS });
      const service = await started(t, program, [...entry, ...args.map(onThisMachine)], options, '"msg":"ready"');
      for (const [message, path] of paths) {
        assert.equal((await fetch(`http://${service.addressIn(message)}${path}`)).status, 200, `${args[0]} ${path}`);
      }
      return service;
    }),
  );
  const [coordinator] = processes;
  const server = `--server=${coordinator.addressIn('ready')}`;
  const { runId } = JSON.parse(run(['submit', ...SMALL_RUN, '--wait', server], { TAILGRID_TOKEN: TOKEN })).provenance;
  const report = `http://${coordinator.addressIn('serving the console')}/runs/${runId}/report`;
  assert.equal((await fetch(report)).status, 401);
  const page = await fetch(report, { headers: { authorization: `Bearer ${TOKEN}` } });
  assert.match(await page.text(), /Solvency capital requirement/);
  for (const { child } of processes) child.kill('SIGTERM');
  for (const { ended } of processes) assert.deepEqual(await ended, [0, null]);
}

const ROLES = ['coordinator', 'aggregator', 'worker'];

test('the image has no development tools, is not run as root, and by default shows its help', () => {
  assert.ok(image.uid > 0);
  for (const tool of ['typescript', 'vitest']) assert.ok(!existsSync(join(image.cwd, 'node_modules', tool)), tool);
  assert.match(run(image.command), /^Usage: tailgrid/);
});

test("the chart's commands make a cluster that answers its probes, finishes a run and stops cleanly", PATIENT, (t) => {
  const pods = podsOf(render([...FEWEST, '--set=worker.threads=1']));
  const serviceOf = (role) => {
    const [{ args, env, ports, startupProbe, livenessProbe, readinessProbe }] = pods[role].containers;
    const portNamed = (wanted) => ports.find(({ name }) => name === wanted).containerPort;
    const probes = [startupProbe, livenessProbe, readinessProbe].map(({ httpGet }) => httpGet);
    for (const { port } of probes) assert.ok(args.includes(`--health-port=${portNamed(port)}`));
    assert.equal(env.find(({ name }) => name.endsWith('PROMETHEUS_PORT')).value, String(portNamed('metrics')));
    return {
      args,
      env,
      paths: [...probes.map(({ path }) => ['serving probes', path]), ['serving metrics', '/metrics']],
    };
  };
  return checkCluster(t, ROLES.map(serviceOf));
});

test("the compose file's commands do the same", PATIENT, (t) => {
  const { services } = parse(readFileSync(fromHere('../compose.yaml'), 'utf8'), { merge: true });
  const serviceOf = (role) => {
    const { command, healthcheck } = services[role];
    const [, port, path] = /:(\d+)(\/\w+)/.exec(healthcheck.test.at(-1));
    assert.ok(command.includes(`--health-port=${port}`));
    return { args: command, paths: [['serving probes', path]] };
  };
  return checkCluster(t, ROLES.map(serviceOf));
});
