// Keeps runs going on a real cluster through random faults, and checks every digest: npm run soak -- --faults 200 --seed 1
// The seed fixes the faults and the runs; the moment at which a fault strikes is the machine's.
import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { sha256 } from '@tailgrid/engine';
import { TestCluster } from '../support/cluster.ts';
import { startProxy, until } from '../support/redis.ts';
import { chain, digestFor, submissionOf } from './fixture/chain.ts';

const { values: flags } = parseArgs({
  options: { faults: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } },
});
const script = fileURLToPath(new URL('../fixture/cli.js', import.meta.url));
const folder = fileURLToPath(new URL('.', import.meta.url));
const ROLES = ['coordinator', 'coordinator', 'aggregator', 'aggregator', 'worker', 'worker', 'worker'];
const CLIENTS = 3;
const STUCK_AFTER_MS = 120_000;

function dice(stream) {
  let throws = 0;
  const between = (least, most) =>
    least + (Number.parseInt(sha256(`${flags.seed} ${stream} ${throws++}`).slice(0, 8), 16) % (most - least + 1));
  return { between, pick: (items) => items[between(0, items.length - 1)] };
}

/** Each with its weight. */
function faultsOf(cluster, proxies, { between, pick }) {
  const restart = (role, signal) => async () => {
    const service = pick(cluster.services.filter(({ args }) => args[0] === role || !role));
    await service.kill(signal);
    await sleep(between(0, 1500));
    await service.start();
  };
  const crashRedis = (damage) => async () => {
    await cluster.redis.kill();
    damage?.();
    await sleep(between(0, 1500));
    await cluster.redis.start();
  };
  const loseLastWrites = () => {
    const logs = join(cluster.redis.folder, 'appendonlydir');
    const parts = readdirSync(logs).filter((name) => name.endsWith('.incr.aof'));
    const last = join(logs, parts.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1));
    truncateSync(last, Math.max(0, statSync(last).size - between(1, 2_000_000)));
  };
  const freeze = async () => {
    const { child } = pick(cluster.services);
    child.kill('SIGSTOP');
    await sleep(between(500, 2500));
    child.kill('SIGCONT');
  };
  const cancel = async () => {
    const [run] = await until(() => cluster.client.list({ state: 'running' }).catch(() => false));
    if (run) await until(() => cluster.client.cancel(run.id).catch(({ status }) => status === 'NOT_FOUND'));
  };
  return {
    'worker killed': [3, restart('worker', 'SIGKILL')],
    'aggregator killed': [2, restart('aggregator', 'SIGKILL')],
    'coordinator killed': [2, restart('coordinator', 'SIGKILL')],
    'service stopped with SIGTERM': [1, restart(undefined, 'SIGTERM')],
    'service frozen': [2, freeze],
    'Redis killed': [1, crashRedis()],
    'Redis killed, and its last writes lost': [2, crashRedis(loseLastWrites)],
    'connections cut': [3, () => pick(proxies).cut()],
    'connections refused for a while': [2, () => pick(proxies).outage(() => sleep(between(200, 2500)))],
    'connections gone silent': [1, () => pick(proxies).silence()],
    'run cancelled and resumed': [1, cancel],
  };
}

/** One run after another, each waited for as a user's would be. */
async function keepSubmitting(client, lane, tally, going) {
  const { between } = dice(`runs ${lane}`);
  for (let number = 0; going(); number++) {
    const rounds = Array.from({ length: between(1, 5) }, () => between(1, 40));
    const request = { seed: between(0, 1e9), rounds, batchMs: between(10, 80), partialBytes: between(0, 60_000) };
    let last;
    let movedAt = Date.now();
    const onStatus = (status) => {
      if (status.progress.workDone !== last?.progress.workDone) {
        tally.longestStandstillMs = Math.max(tally.longestStandstillMs, Date.now() - movedAt);
        movedAt = Date.now();
      }
      last = status;
    };
    const attempt = () =>
      client.run(submissionOf(request), { key: `${lane}-${number}`, onStatus }).catch(async (error) => {
        if (error.run?.state === 'cancelled') await client.resume(error.run.id).catch(() => {});
        else if (error.name !== 'ServerUnreachable') throw error;
      });
    const watchdog = setInterval(() => {
      if (Date.now() - movedAt > STUCK_AFTER_MS) tally.abort(new Error(`a run is stuck: ${JSON.stringify(last)}`));
    }, 1000).unref();
    await until(attempt, Infinity).finally(() => clearInterval(watchdog));
    const right = last.digest === digestFor(request) && last.progress.workDone === chain.plannedWork(request);
    tally[right ? 'right' : 'wrong']++;
    tally.batches += last.progress.workDone;
  }
}

async function soak(cluster) {
  await cluster.addRedis();
  const proxies = [];
  for (const role of ROLES) {
    proxies.push(cluster.own(await startProxy(cluster.redis.port)));
    await cluster.add(role, role === 'worker' ? ['--threads', '2'] : [], { url: proxies.at(-1).url });
  }
  const chance = dice('faults');
  const faults = faultsOf(cluster, proxies, chance);
  const urn = Object.entries(faults).flatMap(([name, [weight]]) => Array(weight).fill(name));
  const struck = Object.fromEntries(Object.keys(faults).map((name) => [name, 0]));
  const tally = { right: 0, wrong: 0, batches: 0, longestStandstillMs: 0 };
  const aborted = new Promise((_, reject) => Object.assign(tally, { abort: reject }));
  let going = true;

  const strike = async () => {
    for (let count = 1; count <= Number(flags.faults); count++) {
      await sleep(chance.between(100, 700));
      const name = chance.pick(urn);
      console.error(`${count}: ${name} (${tally.right} runs right so far)`);
      await faults[name][1]();
      struck[name]++;
      const fallen = cluster.services.find(({ alive }) => !alive);
      if (fallen) throw new Error(`a service ended by itself: ${fallen.log.slice(-2000)}`);
    }
    going = false;
  };
  const lanes = Array.from({ length: CLIENTS }, (_, lane) =>
    keepSubmitting(cluster.services[lane % 2].client, lane, tally, () => going),
  );
  await Promise.race([aborted, Promise.all([strike(), ...lanes])]);
  console.table(struck);
  console.log(`${tally.right} runs right and ${tally.wrong} wrong, of ${tally.batches} batches in all`);
  console.log(`the longest that a run stood still: ${(tally.longestStandstillMs / 1000).toFixed(1)} s`);
  if (tally.wrong > 0) process.exitCode = 1;
}

/** With every setting at its default: from the kill of a worker until its batch of one second has been done again. */
async function timeRedoing(cluster) {
  await cluster.addAll();
  await cluster.add('worker');
  const { between } = dice('redoing');
  const seconds = [];
  for (let kill = 0; kill < 5; kill++) {
    const journal = join(folder, `journal-${kill}`);
    const { id } = await cluster.client.submit(submissionOf({ rounds: [1], batchMs: 1000, journal }));
    const pid = await until(() => existsSync(journal) && Number(readFileSync(journal, 'utf8').split(' ')[2]));
    const worker = cluster.services.find(({ child }) => child.pid === pid);
    await sleep(between(0, 700));
    const killedAt = Date.now();
    await worker.kill();
    await cluster.ended(id);
    seconds.push(((Date.now() - killedAt) / 1000).toFixed(1));
    await worker.start();
  }
  console.log(`a killed worker's batch was redone after ${seconds.join(', ')} s`);
  if (seconds.some((taken) => taken > 10)) process.exitCode = 1;
}

const began = Date.now();
for (const [phase, settings] of [
  [soak, ['--lease', '1s']],
  [timeRedoing, []],
]) {
  const cluster = new TestCluster({ script, folder, flags: settings });
  await phase(cluster).catch((error) => {
    console.error(error);
    process.exitCode = 1;
  });
  await cluster.close();
  if (process.exitCode) break;
}
console.log(`${flags.faults} faults from seed ${flags.seed}, in ${Math.round((Date.now() - began) / 1000)} s`);
process.exit();
