// The speed and memory of the exposure study. docs/exposure.md has the method.
//   npm run bench:exposure [-- swap book million] [--rounds 5]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { exposure as study } from '@tailgrid/exposure';
import { loadRunFile, run } from '@tailgrid/library';
import { fixed, tableText, whole } from '@tailgrid/report';
import { readSettings } from '../../../packages/exposure/src/testing/run.ts';
import { median } from '../speed/side-by-side.ts';
import { MEAN_REVERSION, oneSwap, RATE, SIGMA, thousandSwaps } from './books.ts';

const SWAP_PATHS = 100_000;

/** The whole study on this thread, from the checked request to the result. */
async function ours(submission, backend) {
  const before = process.cpuUsage();
  const { result } = await runLocally(study, submission, { evaluator: new InlineEvaluator([study], backend) });
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, points: study.result.decode(result).profiles[0].points.slice(1) };
}

function numpy({ paths, times, trades: [{ notional, fixedRate, maturity }] }) {
  const model = { rate: RATE, a: MEAN_REVERSION, sigma: SIGMA };
  const settings = JSON.stringify({ paths, times, ...model, notional, fixed_rate: fixedRate, maturity, level: 0.99 });
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  return JSON.parse(execFileSync('/usr/bin/python3', ['test/bench/exposure/numpy_swap.py', settings], { env }));
}

function checkAgreement(first, second) {
  for (const [i, { time, discountedEe, discountedEeError }] of first.entries()) {
    if (!(Math.abs(discountedEe - second[i].discountedEe) <= 5 * Math.SQRT2 * discountedEeError))
      throw new Error(`at ${time} years NumPy gives ${second[i].discountedEe}, and we give ${discountedEe}`);
  }
}

async function swap({ rounds }) {
  const rows = [];
  for (const maturity of [10, 20]) {
    const settings = oneSwap(maturity, SWAP_PATHS);
    const submission = await readSettings(settings);
    const turns = [];
    // The first turn warms up, and is not counted.
    for (let turn = 0; turn <= rounds; turn++) {
      const runs = [numpy(settings), await ours(submission, 'wasm'), await ours(submission, 'native')];
      checkAgreement(runs[1].points, runs[0].points);
      if (turn > 0) turns.push(runs.map(({ seconds }) => seconds));
    }
    const rate = (i) => SWAP_PATHS / median(turns.map((turn) => turn[i]));
    const ratio = (i) => median(turns.map((turn) => turn[0] / turn[i]));
    rows.push([`${maturity} years`, rate(0), rate(1), rate(2), ratio(1), ratio(2)]);
  }
  const columns = [
    ...['Swap, paths a CPU-second', 'NumPy', 'wasm', 'native'].map((heading) => ({ heading, format: whole })),
    ...['wasm over NumPy', 'native over NumPy (target 2)'].map((heading) => ({ heading, format: fixed(2) })),
  ];
  console.log(tableText({ columns, rows }));
}

/** In a process of its own, so that the CPU time and the peak memory are the run's alone. */
function measured(title, file, set) {
  const output = execFileSync(process.execPath, [import.meta.filename, '--measure', JSON.stringify({ file, set })]);
  console.log(`${title}: ${String(output).trim()}`);
}

async function measureHere({ file, set }) {
  await run(await loadRunFile(file, { set }), { threads: 2 });
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const [seconds, cpuSeconds] = [process.uptime(), (userCPUTime + systemCPUTime) / 1e6].map(fixed(1));
  console.log(`${seconds} s on two threads, ${cpuSeconds} CPU-seconds, ${whole(maxRSS / 1024)} MB at most`);
}

function book({ folder }) {
  const file = join(folder, 'book.json');
  writeFileSync(file, JSON.stringify(thousandSwaps()));
  measured('1,000 swaps in 50 sets, 10,000 paths, 80 dates (target 30 s)', file, []);
}

function million() {
  measured('A million paths of the example (target 1,000 MB)', 'examples/exposure/run.yaml', ['paths=1000000']);
}

const PARTS = { swap, book, million };
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, measure: { type: 'string' } },
});
const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}; got ${unknown}`);

if (flags.measure) await measureHere(JSON.parse(flags.measure));
else {
  const folder = mkdtempSync(join(tmpdir(), 'tailgrid-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS))
    await PARTS[name]({ folder, rounds: Number(flags.rounds) });
}
