// Holds the source to the architecture: imports point one way, and mathematics depends on nothing that can vary.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root, sourceFiles } from './bundle.js';

const FOUNDATIONS = ['contracts', 'numerics'];
const PLATFORM = ['contracts', 'engine', 'telemetry', 'queue', 'client'];
const MODELLING = [...FOUNDATIONS, 'kernel', 'learning', 'engine', 'tables', 'report'];
const STUDIES = [
  'capital',
  'valuation',
  'nmrf',
  'exposure',
  'backtest',
  'scenarios',
  'sensitivity',
  'regimes',
  'irb',
  'surrogates',
];
const SERVICES = ['coordinator', 'worker', 'aggregator'];

/** What each workspace may import. */
const ALLOWED = {
  contracts: [],
  numerics: [],
  kernel: ['numerics'],
  native: ['kernel'],
  learning: [...FOUNDATIONS, 'kernel'],
  engine: ['contracts', 'kernel', 'native'],
  tables: [...FOUNDATIONS, 'engine'],
  report: FOUNDATIONS,
  market: MODELLING,
  alm: [...MODELLING, 'market'],
  capital: [...MODELLING, 'market', 'alm'],
  valuation: [...MODELLING, 'market', 'alm'],
  nmrf: [...MODELLING, 'market'],
  credit: MODELLING,
  exposure: [...MODELLING, 'market', 'credit'],
  backtest: [...MODELLING, 'market'],
  scenarios: [...MODELLING, 'market'],
  sensitivity: MODELLING,
  regimes: [...MODELLING, 'market'],
  irb: [...MODELLING, 'credit'],
  surrogates: [...MODELLING, 'credit'],
  telemetry: ['contracts'],
  queue: ['contracts', 'engine', 'telemetry'],
  client: ['contracts', 'engine'],
  coordinator: [...PLATFORM, 'report'],
  worker: PLATFORM,
  aggregator: PLATFORM,
  library: [...MODELLING, 'market', 'alm', 'credit', ...STUDIES, 'client'],
  cli: [...PLATFORM, 'tables', 'report', ...SERVICES, 'library'],
};

const MATHEMATICS = ['numerics', 'kernel', 'learning', 'market', 'alm', 'credit', ...STUDIES];
/** A study's folders that meet the outside: they read its files and draw its report. */
const AT_THE_EDGE = /\/src\/(files|report)\//;
const OUTSIDE_WORLD = /^(node:|ioredis|bullmq|@grpc\/|@tailgrid\/(tables|report)|@tailgrid\/\w+\/(files|report))/;
const UNREPEATABLE =
  /\bMath\.(exp|expm1|log|log1p|log2|log10|pow|cbrt|hypot|a?sinh?|a?cosh?|a?tanh?|atan2|random)\b|[\w)\]] \*\* |\bDate\b|\bperformance\./;

const workspaceOf = (file) => file.split('/')[1];

/** What is wrong with one source file, given by its path from the root. */
export function problemsIn(file, text) {
  const workspace = workspaceOf(file);
  if (!ALLOWED[workspace]) return [`${file}: say in scripts/check-imports.js what ${workspace} may import`];
  const code = text.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, '');
  const pure = MATHEMATICS.includes(workspace) && !AT_THE_EDGE.test(file);
  const problems = [];
  for (const [, imported] of code.matchAll(/(?:\bfrom |\bimport |\bimport\(\s*)'([^']+)'/g)) {
    const target = imported.match(/^@tailgrid\/(\w+)/)?.[1];
    const local = imported.startsWith('.') ? posix.join(posix.dirname(file), imported) : undefined;
    if (target && !ALLOWED[workspace].includes(target)) problems.push(`${workspace} may not import ${target}`);
    if (local && workspaceOf(local) !== workspace) problems.push(`import ${imported} by its package's name`);
    if (pure && (OUTSIDE_WORLD.test(imported) || AT_THE_EDGE.test(local ?? '')))
      problems.push(`mathematics may not import ${imported}`);
  }
  const unrepeatable = pure && code.match(UNREPEATABLE)?.[0];
  if (unrepeatable)
    problems.push(`"${unrepeatable.trim()}" can differ between machines or runs; numerics has exp, log and Philox`);
  return problems.map((problem) => `${file}: ${problem}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const files = sourceFiles().filter((file) => file.endsWith('.ts'));
  const problems = files.flatMap((file) => problemsIn(file, readFileSync(join(root, file), 'utf8')));
  console.log(problems.length > 0 ? problems.join('\n') : `Imports point the right way in ${files.length} files.`);
  process.exitCode = problems.length > 0 ? 1 : 0;
}
