// What a batch costs Redis, the coordinator and the aggregator, and so how many workers each can serve:
// npm run bench:capacity. It reads CPU time from /proc, so it needs Linux. It exits 1 if the target is missed.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { loadRunFile } from '@tailgrid/library/run-files';
import { TestCluster } from '../support/cluster.ts';
import { until } from '../support/redis.ts';
import { startSimulatedWorkers } from './simulated-workers.ts';

const TARGET_BATCHES_A_SECOND = 2000;
/** From the first worker to the last look. */
const LONGEST_MS = 35_000;
const WARM_UP_MS = 4000;
const TICKS_A_SECOND = 100;

/** Each flag's default, and the most that it may be. */
const FLAGS = {
  workers: [500, 1000],
  threads: [1, 8],
  'batch-ms': [1000, 5000],
  'lease-ms': [5000, 60_000],
  seconds: [10, 20],
};
const { values } = parseArgs({
  options: Object.fromEntries(Object.keys(FLAGS).map((name) => [name, { type: 'string' }])),
});
const [workers, threads, batchMs, leaseMs, seconds] = Object.entries(FLAGS).map(([name, [usual, most]]) => {
  const value = Number(values[name] ?? usual);
  if (!(Number.isInteger(value) && value >= 1 && value <= most)) throw new Error(`--${name} must be from 1 to ${most}`);
  return value;
});

/** Of all its threads. */
function cpuSecondsOf(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) / TICKS_A_SECOND;
}

/** The run's progress and the CPU time of each process, before and after a stretch under load. */
async function measure({ client, url }, runId, pids) {
  const look = async () => {
    const { state, failure, progress } = await client.get(runId);
    if (state !== 'running') throw new Error(`the run has ${state}: ${failure}`);
    return { ...progress, cpu: pids.map(cpuSecondsOf), at: performance.now() / 1000 };
  };
  await startSimulatedWorkers({ url, workers, threads, batchMs, leaseMs });
  await until(async () => (await look()).batchesDone > workers * threads);
  await sleep(WARM_UP_MS);
  return [await look(), await sleep(1000 * seconds).then(look)];
}

function report(names, [before, after]) {
  const batches = after.batchesDone - before.batchesDone;
  const rate = batches / (after.at - before.at);
  const share = (100 * rate * batchMs) / (1000 * workers * threads);
  console.log(`${workers} workers x ${threads} threads, on batches of ${batchMs} ms, with leases of ${leaseMs} ms`);
  console.log(`${rate.toFixed(0)} batches a second: ${share.toFixed(0)}% of what the workers could do`);
  for (const [i, name] of names.entries()) {
    const most = batches / (after.cpu[i] - before.cpu[i]);
    const met = most >= TARGET_BATCHES_A_SECOND;
    const figures = `${(1000 / most).toFixed(3)} ms a batch, so a core is full at ${most.toFixed(0)} a second`;
    console.log(`${met ? 'met   ' : 'MISSED'} ${name}: ${figures}`);
    if (!met) process.exitCode = 1;
  }
}

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const cluster = new TestCluster({ script: here('cli.js'), folder: here('.'), flags: ['--lease', `${leaseMs}ms`] });
try {
  await cluster.addRedis();
  const services = await Promise.all([cluster.add('coordinator'), cluster.add('aggregator')]);
  const [, redisPid] = /process_id:(\d+)/.exec(await cluster.redis.call('INFO', 'server'));
  const set = ['method.primaries=1000000', 'method.secondaries=20000'];
  const { id } = await cluster.client.submit(await loadRunFile('examples/savings/run.yaml', { set }));
  const pids = [redisPid, ...services.map(({ child }) => child.pid)];
  const looks = await Promise.race([measure(cluster, id, pids), sleep(LONGEST_MS)]);
  if (!looks) throw new Error('this machine cannot simulate so many workers in time: ask for fewer');
  report(['Redis', 'coordinator', 'aggregator'], looks);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
await cluster.close();
// The simulated workers would wait for Redis for ever.
process.exit();
