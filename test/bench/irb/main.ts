// Times whole commands on a million made-up loans, beside their targets and a plain parse of the file. A row whose name
// ends in -out also writes the output folder, with a line for each loan.
// `npm run bench:irb -- [weights] [shapley-out]... [LOANS]` chooses rows and another size.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { randomWords } from '@tailgrid/numerics';
import { fixed, tableText, whole } from '@tailgrid/report';

const cli = fileURLToPath(new URL('./cli.js', import.meta.url));
const words = process.argv.slice(2);
const LOANS = Number(words.find(Number) ?? 1_000_000);
const MOST_MEGABYTES = 1000;
const MOST_RESIDUAL = 1e-9;

const attributed = (method) => ({ attribution: { opening: { file: 'opening.csv' }, regime: 'crr', method } });
const RUNS = [
  { name: 'weights', settings: {}, targetSeconds: 15 },
  { name: 'shapley', settings: attributed('shapley'), targetSeconds: 60 },
  { name: 'aumannShapley', settings: attributed('aumannShapley'), targetSeconds: 60 },
].flatMap((run) => [run, { ...run, name: `${run.name}-out`, out: true }]);

const CLASSES = ['corporate', 'corporate', 'residentialMortgage', 'otherRetail', 'qrre'];
const uniforms = (purpose, loan) =>
  Array.from(randomWords({ seed: 1, purpose, owner: 0 }, loan, 0), (word) => (word >>> 0) / 2 ** 32);

/** Every loan has its own PD, and at the closing date all four of its numbers have moved. One in 100 is in default. */
function lineOf(loan, closing) {
  const moves = closing ? uniforms(1, loan).map((u) => 0.7 + 0.6 * u) : [1, 1, 1, 1];
  const [a, b, c, d] = uniforms(0, loan);
  const assetClass = CLASSES[loan % CLASSES.length];
  const defaulted = uniforms(closing ? 2 : 3, loan)[0] < 0.01;
  return `${[
    `LN${String(loan).padStart(8, '0')}`,
    assetClass,
    defaulted ? 1 : (0.0002 * 1000 ** a * moves[0]).toPrecision(4),
    ((0.05 + 0.65 * b) * moves[1]).toFixed(4),
    (1000 * 1000 ** c * moves[2]).toFixed(2),
    ((0.5 + 6 * d) * moves[3]).toFixed(2),
    assetClass === 'corporate' ? 1 + (loan % 97) + Number(closing) : '',
    defaulted ? 0.3 : '',
  ]}\n`;
}

/** Between the dates, one loan in 20 leaves and as many are new. */
function write(file, closing) {
  const first = closing ? Math.floor(LOANS / 20) : 0;
  writeFileSync(file, 'id,assetClass,pd,lgd,ead,maturity,turnover,elbe\n');
  for (let done = 0; done < LOANS; done += 10_000) {
    const length = Math.min(10_000, LOANS - done);
    appendFileSync(file, Array.from({ length }, (_, i) => lineOf(first + done + i, closing)).join(''));
  }
}

function secondsOf(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Loaded before the command, to leave its use of the machine in a file. The main thread ends last. */
const METER = `import { writeFileSync } from 'node:fs';
process.on('exit', () => writeFileSync(new URL('usage.json', import.meta.url), JSON.stringify(process.resourceUsage())));`;

function measure({ name, settings, targetSeconds, out }, dir, parsing) {
  const at = (file) => join(dir, file);
  writeFileSync(at('run.json'), JSON.stringify({ study: 'irb', portfolio: { file: 'closing.csv' }, ...settings }));
  const command = ['--import', pathToFileURL(at('meter.mjs')).href, cli, 'run', at('run.json'), '--json'];
  const flags = ['--threads', '2', ...(out ? ['--out', at(name)] : [])];
  let printed;
  const seconds = secondsOf(() => {
    printed = execFileSync(process.execPath, [...command, ...flags], { stdio: 'pipe' });
  });
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(at('usage.json'), 'utf8'));
  const { rwa, attribution } = JSON.parse(printed);
  rmSync(at(name), { recursive: true, force: true });
  const megabytes = (maxRSS * 1024) / 1e6;
  const residual = attribution && Math.abs(attribution.residual) / rwa;
  if (seconds > targetSeconds || megabytes > MOST_MEGABYTES || residual > MOST_RESIDUAL) process.exitCode = 1;
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return [name, seconds, cpu, seconds / targetSeconds, seconds / parsing, megabytes, residual?.toExponential(1)];
}

const dir = mkdtempSync(join(tmpdir(), 'tailgrid-bench-'));
try {
  write(join(dir, 'opening.csv'), false);
  write(join(dir, 'closing.csv'), true);
  writeFileSync(join(dir, 'meter.mjs'), METER);
  const parsing = secondsOf(() => {
    for (const line of readFileSync(join(dir, 'closing.csv'), 'utf8').split('\n')) line.split(',').map(Number);
  });
  const chosen = RUNS.filter(({ name }) => words.includes(name));
  const rows = (chosen.length > 0 ? chosen : RUNS).map((each) => measure(each, dir, parsing));
  const timed = ['Command (s)', 'CPU (s)', 'Over the target', 'Over a plain parse'];
  const columns = [
    { heading: `${whole(LOANS)} loans` },
    ...timed.map((heading) => ({ heading, format: fixed(2) })),
    { heading: 'Peak (MB)', format: whole },
    { heading: 'Residual / RWA' },
  ];
  console.log(tableText({ columns, rows }));
} finally {
  rmSync(dir, { recursive: true });
}
