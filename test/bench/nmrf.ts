// Times whole commands on made-up books, files in and out, beside their targets and a plain parse of the same file.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fillNormals } from '@tailgrid/numerics';
import { tableText } from '@tailgrid/report';

const cli = fileURLToPath(new URL('./cli.js', import.meta.url));
const range = (count, at) => Array.from({ length: count }, (_, i) => at(i));
const weekday = (day) =>
  new Date(Date.UTC(2007, 0, 1 + 7 * Math.floor(day / 5) + (day % 5))).toISOString().slice(0, 10);

/** Each factor is observed on every so many days. */
const BOOKS = [
  {
    name: '10,000 factors, 7 to 260 observations each',
    factors: 10_000,
    days: 260,
    every: [1, 2, 4, 8, 40],
    targetSeconds: 10,
  },
  {
    name: '1,000 factors, daily for 18 years, searched',
    factors: 1000,
    days: 18 * 261,
    every: [1],
    targetSeconds: 60,
    wide: true,
  },
];

function write({ factors, days, every, wide }, dir) {
  const dates = range(days, weekday);
  const columns = range(factors, (factor) => {
    const draws = new Float64Array(days);
    fillNormals({ seed: 1, purpose: 0, owner: 0 }, factor, days, draws);
    let state = 0;
    return Array.from(draws, (draw, day) => {
      state = 0.98 * state + 0.02 * draw;
      return day % every[factor % every.length] === 0 ? (60 * Math.exp(state)).toFixed(2) : '';
    });
  });
  const ids = range(factors, (i) => `f${i}`);
  const observations = wide
    ? [`date,${ids}`, ...dates.map((date, day) => `${date},${columns.map((cells) => cells[day])}`)]
    : [
        'factor,date,value',
        ...columns.flatMap((cells, i) => cells.flatMap((cell, day) => (cell ? `${ids[i]},${dates[day]},${cell}` : []))),
      ];
  const settings = {
    study: 'nmrf',
    factors: {
      file: 'factors.csv',
      defaults: { riskClass: 'rates', subcategory: 'volatility', status: 'nonModellable', riskWeight: 1 },
    },
    observations: { file: 'observations.csv' },
    swaptions: { file: 'swaptions.csv' },
    ...(!wide && { stressPeriod: { from: dates[0], to: dates.at(-1) } }),
  };
  const files = {
    'factors.csv': ['id', ...ids],
    'observations.csv': observations,
    'swaptions.csv': [
      'factor,notional,expiry,annuity,forward,strike',
      ...ids.map((id, i) => `${id},${i % 2 ? 100 : -100},10,9,0.02,0.025`),
    ],
    'run.json': [JSON.stringify(settings)],
  };
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(dir, name), `${lines.join('\n')}\n`);
}

function secondsOf(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

const rows = BOOKS.map((book) => {
  const dir = mkdtempSync(join(tmpdir(), 'tailgrid-bench-'));
  try {
    write(book, dir);
    const parsing = secondsOf(() =>
      readFileSync(join(dir, 'observations.csv'), 'utf8')
        .split('\n')
        .map((line) => line.split(',').map(Number)),
    );
    const seconds = secondsOf(() =>
      execFileSync(process.execPath, [cli, 'run', join(dir, 'run.json'), '--out', join(dir, 'out')], { stdio: 'pipe' }),
    );
    const { provenance } = JSON.parse(readFileSync(join(dir, 'out/result.json'), 'utf8'));
    if (seconds > book.targetSeconds) process.exitCode = 1;
    return [book.name, provenance.seconds, seconds, seconds / book.targetSeconds, seconds / parsing];
  } finally {
    rmSync(dir, { recursive: true });
  }
});

const headings = ['Study (s)', 'Command (s)', 'Over the target', 'Over a plain parse'];
const columns = [{ heading: 'Book' }, ...headings.map((heading) => ({ heading, format: (value) => value.toFixed(2) }))];
console.log(tableText({ columns, rows }));
