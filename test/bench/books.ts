// Large books, made up around the savings example.
//   npm run bench:books                   time for each model point, at 1,000 and at 10,000
//   npm run bench:books -- methods        every method on a large book: time, memory, longest batch and report
//   npm run bench:books -- compression    the error of compression, as reported and on the SCR itself
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { capital } from '@tailgrid/capital';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { reportOf } from '@tailgrid/library/outputs';
import { loadRunFile } from '@tailgrid/library/run-files';
import { withBonds, withModelPoints } from '../../packages/alm/src/testing/large-book.ts';

const MOST_RATIO = 1.3;
const ROUNDS = 5;
const METHODS = [
  'auto',
  'curveFitting',
  'lsmc',
  'kriging',
  'replicatingPortfolio',
  'accelerator',
  'sequential',
  'forest',
  'splitting',
  'multilevel',
  'full',
  'standardFormula',
];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    points: { type: 'string', default: '10000' },
    bonds: { type: 'string', default: '5000' },
    budget: { type: 'string', default: '7000' },
    compress: { type: 'string' },
    only: { type: 'string' },
    backend: { type: 'string', default: 'wasm' },
  },
});
const example = capital.request.decode((await loadRunFile('examples/savings/run.yaml')).request);
const bookOf = (points) => withBonds(withModelPoints(example.model.savings, points), Number(flags.bonds));
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const percent = (share) => `${(100 * share).toFixed(3)}%`;

/** A whole run on this thread, from the encoded request to the result. */
async function timed(savings, method) {
  const request = capital.request.encode({ model: { savings }, method });
  const inline = new InlineEvaluator([capital], flags.backend);
  let longestBatch = 0;
  const evaluator = {
    threads: 1,
    backend: inline.backend,
    evaluate(order) {
      const began = cpuSeconds();
      const partial = inline.evaluate(order);
      longestBatch = Math.max(longestBatch, cpuSeconds() - began);
      return partial;
    },
  };
  const began = cpuSeconds();
  const archive = await runLocally(capital, { study: 'capital', request, inputs: [], warnings: [] }, { evaluator });
  return { seconds: cpuSeconds() - began, longestBatch, archive, result: capital.result.decode(archive.result) };
}

/** Both books get the same product of points and projections, so that fixed costs weigh alike. */
async function scaling() {
  const cases = [1000, 10_000].map((points) => ({ points, book: bookOf(points), times: [] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { points, book, times } of cases) {
      const { seconds, result } = await timed(book, { full: { primaries: 1e5 / points, secondaries: 256 } });
      times.push((1e9 * seconds) / (result.projections * points));
    }
  }
  for (const { points, times } of cases)
    console.log(`${points} points: ${median(times).toFixed(1)} ns a point and projection`);
  const ratios = cases[1].times.map((time, round) => time / cases[0].times[round]);
  const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  console.log(`10,000 over 1,000: ${median(ratios).toFixed(2)} (rounds from ${range}; target at most ${MOST_RATIO})`);
  if (median(ratios) > MOST_RATIO) process.exitCode = 1;
}

/** Each in a process of its own, so that its peak memory is its alone. */
function methods() {
  for (const name of flags.only?.split(',') ?? METHODS) {
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...process.argv.slice(2), name], {
      stdio: 'inherit',
    });
  }
}

async function method(name) {
  const budget = Number(flags.budget);
  const settings = {
    forest: { budget: Math.max(budget, 25_000) },
    full: { primaries: Math.ceil(budget / 64), secondaries: 64 },
    standardFormula: { secondaries: 2 * Math.ceil(budget / 60), policyGroups: 8 },
  };
  const compression = flags.compress && { points: Number(flags.compress) };
  const { seconds, longestBatch, archive, result } = await timed(
    { ...bookOf(Number(flags.points)), compression },
    { [name]: settings[name] ?? { budget } },
  );
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const report = (await reportOf(archive)).length / 1024;
  console.log(
    `${name}: ${result.projections} projections, ${seconds.toFixed(1)} CPU-seconds, longest batch ${longestBatch.toFixed(1)} s, ` +
      `${megabytes.toFixed(0)} MB, report ${report.toFixed(0)} kB, SCR ${result.scr.toPrecision(4)}`,
  );
}

async function compression() {
  const [book, full] = [bookOf(Number(flags.points)), { primaries: 1000, secondaries: 32, antithetic: true }];
  const whole = await timed(book, { full });
  console.log(`whole book: ${whole.seconds.toFixed(1)} CPU-seconds`);
  for (const points of flags.compress?.split(',').map(Number) ?? [20, 50, 100, 200, 500]) {
    const { seconds, result } = await timed({ ...book, compression: { points } }, { full });
    const worst = Math.max(...result.ownFunds1.map((value, i) => Math.abs(value - whole.result.ownFunds1[i])));
    console.log(
      `${points} points: relativeError ${percent(result.compression.relativeError)}; of the SCR: error ${percent(result.compression.error / whole.result.scr)}, ` +
        `change in the SCR ${percent(result.scr / whole.result.scr - 1)}, worst primary ${percent(worst / whole.result.scr)}; ${seconds.toFixed(1)} CPU-seconds`,
    );
  }
}

const [part = 'scaling', name] = positionals;
if (name) await method(name);
else {
  console.log(`${cpus()[0].model}, Node ${process.version}, ${flags.backend}, ${flags.bonds} bonds`);
  await { scaling, methods, compression }[part]();
}
