// The cluster against local threads, under many runs, and at ten times the size:
//   npm run bench:cluster [-- local|many|scaling]
// Each figure is a ratio of two measurements made side by side. It exits 1 if a target is missed.
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { run } from '@tailgrid/library';
import { resultOf } from '@tailgrid/library/outputs';
import { loadRunFile } from '@tailgrid/library/run-files';
import { TestCluster } from '../support/cluster.ts';

const defaults = {
  threads: availableParallelism(),
  primaries: 10_000,
  secondaries: 5000,
  rounds: 3,
  runs: 100,
  'run-primaries': 400,
  'run-secondaries': 128,
  'scaling-primaries': 10_000,
  'scaling-secondaries': 500,
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }])),
});
const size = (name) => Number(values[name] ?? defaults[name]);
const threads = size('threads');

const savings = (primaries, secondaries, seed = 1) =>
  loadRunFile('examples/savings/run.yaml', {
    set: [`method.primaries=${primaries}`, `method.secondaries=${secondaries}`, `seed=${seed}`],
  });

async function timed(work) {
  const began = performance.now();
  return { value: await work(), seconds: (performance.now() - began) / 1000 };
}

/** A new cluster at its default settings, with one worker that has every thread. */
async function onCluster(work) {
  const script = fileURLToPath(new URL('cli.js', import.meta.url));
  const cluster = new TestCluster({ script, folder: fileURLToPath(new URL('.', import.meta.url)), flags: [] });
  try {
    const { client } = await cluster.addAll({ worker: ['--threads', String(threads)] });
    let peakMb = 0;
    const gauge = async () => {
      for (const { memoryBytes } of await client.workers()) peakMb = Math.max(peakMb, memoryBytes / 1e6);
    };
    await gauge();
    const gauging = setInterval(gauge, 1000);
    const measured = await timed(() => work(client)).finally(() => clearInterval(gauging));
    await gauge();
    return { ...measured, peakMb };
  } finally {
    await cluster.close();
  }
}

function judge(met, text) {
  console.log(`${met ? 'met   ' : 'MISSED'} ${text}`);
  if (!met) process.exitCode = 1;
}

async function againstLocalThreads() {
  const submission = await savings(size('primaries'), size('secondaries'));
  const [ratios, digests] = [[], new Set()];
  for (let round = 0; round < size('rounds'); round++) {
    const local = await timed(() => run(submission, { threads }));
    const cluster = await onCluster((client) => client.run(submission));
    console.log(
      `       ${cluster.seconds.toFixed(1)} s on the cluster, ${local.seconds.toFixed(1)} s on local threads`,
    );
    ratios.push(cluster.seconds / local.seconds);
    digests.add(resultOf(cluster.value).digest).add(local.value.digest);
  }
  const ratio = ratios.sort((a, b) => a - b)[ratios.length >> 1];
  judge(ratio <= 1.1, `cluster / local threads: a median of ${ratio.toFixed(3)}, at most 1.1 (${threads} threads)`);
  judge(digests.size === 1, 'one digest from both');
}

async function manyAtOnce() {
  const submissions = [];
  for (let seed = 0; seed < size('runs'); seed++) {
    submissions.push(await savings(size('run-primaries'), size('run-secondaries'), seed));
  }
  const { value, seconds } = await onCluster((client) => Promise.all(submissions.map((one) => client.run(one))));
  let right = 0;
  for (const [i, submission] of submissions.entries()) {
    if ((await run(submission, { threads })).digest === resultOf(value[i]).digest) right++;
  }
  judge(
    right === submissions.length,
    `${right} of ${submissions.length} runs at once have their local digest (${seconds.toFixed(1)} s)`,
  );
}

async function tenTimesThePrimaries() {
  const measure = async (factor) => {
    const submission = await savings(factor * size('scaling-primaries'), size('scaling-secondaries'));
    return onCluster((client) => client.run(submission));
  };
  const [small, large] = [await measure(1), await measure(10)];
  for (const [name, key, unit, most] of [
    ['time', 'seconds', 's', 11],
    ["the worker's peak memory", 'peakMb', 'MB', 1.2],
  ]) {
    const ratio = large[key] / small[key];
    const both = `${large[key].toFixed(1)} ${unit} against ${small[key].toFixed(1)} ${unit}`;
    judge(ratio <= most, `${name} at ten times the primaries: ${ratio.toFixed(2)}, at most ${most} (${both})`);
  }
}

const PARTS = { local: againstLocalThreads, many: manyAtOnce, scaling: tenTimesThePrimaries };
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[part]();
