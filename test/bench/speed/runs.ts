// Whole runs, each in a process of its own, so that its CPU time and peak memory are the run's alone.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadRunFile, run } from '@tailgrid/library';
import { tableText, whole } from '@tailgrid/report';
import { EXAMPLE } from './problem.ts';
import { median } from './side-by-side.ts';

const FULL_PRIMARIES = 10_000;

export async function measureHere({ set, ...options }) {
  const { projections, digest, provenance } = await run(await loadRunFile(EXAMPLE, { set }), options);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const [cpuSeconds, megabytes] = [(userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024];
  console.log(JSON.stringify({ projections, digest, ...provenance, cpuSeconds, megabytes }));
}

function measured(script, settings, env = {}) {
  const options = { env: { ...process.env, ...env } };
  return JSON.parse(execFileSync(process.execPath, [script, '--measure', JSON.stringify(settings)], options));
}

const sized = (primaries) => [`method.primaries=${primaries}`, 'attribution=false'];

/** What `auto` costs or gains on short runs. */
export function start({ script, folder }) {
  const rows = [10, 50, 150].map((primaries) => {
    const rounds = [1, 2, 3].map(() => {
      const env = { XDG_CACHE_HOME: mkdtempSync(join(folder, 'cache-')) };
      const seconds = (backend) => measured(script, { set: sized(primaries), backend, threads: 1 }, env).seconds;
      return ['wasm', 'auto', 'auto'].map(seconds);
    });
    return [String(primaries), ...[0, 1, 2].map((column) => median(rounds.map((round) => round[column])))];
  });
  const headings = ['Primaries', 'wasm, s', 'auto with an empty cache, s', 'auto again, s'];
  console.log(tableText({ columns: headings.map((heading) => ({ heading, format: (x) => x.toFixed(2) })), rows }));
}

export function threads({ script }) {
  const seconds = (count) => measured(script, { set: sized(1200), backend: 'wasm', threads: count }).seconds;
  const gains = [1, 2, 3].map(() => seconds(1) / seconds(2));
  const each = gains.map((gain) => gain.toFixed(2)).join(', ');
  console.log(`two threads over one: ${median(gains).toFixed(2)}, the median of ${each} (target 1.8)`);
}

/** The example's book, with each point cut into parts whose fees differ a little, so that none can be merged. */
function bookOf(points, folder) {
  const [header, ...rows] = readFileSync('examples/savings/model-points.csv', 'utf8').trim().split('\n');
  const [names, parts] = [header.split(','), points / rows.length];
  const partOf = (row, part) =>
    row.split(',').map((cell, column) => {
      const changed = { id: `${cell}-${part}`, count: cell / parts, reserve: cell / parts, fee: +cell + 1e-6 * part };
      return changed[names[column]] ?? cell;
    });
  const lines = rows.flatMap((row) => Array.from({ length: parts }, (_, part) => partOf(row, part).join(',')));
  const file = join(folder, `book-${points}.csv`);
  writeFileSync(file, [header, ...lines].join('\n'));
  return file;
}

/** Two sizes of a run give its fixed cost and its cost per primary, and so the time of the full one. */
export function books({ script, folder }) {
  const rows = Object.entries({ 20: [200, 1200], 200: [20, 120], 1000: [8, 32] }).map(([points, [few, more]]) => {
    const book = `model.modelPoints.file=${bookOf(Number(points), folder)}`;
    const fullSeconds = (backend) => {
      const seconds = (primaries) =>
        measured(script, { set: [book, ...sized(primaries)], backend, threads: 2 }).seconds;
      if (backend === 'native') seconds(1);
      const [short, long] = [seconds(few), seconds(more)];
      return long + ((long - short) * (FULL_PRIMARIES - more)) / (more - few);
    };
    return [Number(points), `${few} and ${more}`, fullSeconds('wasm'), fullSeconds('native')];
  });
  const headings = ['Model points', 'Primaries timed', 'wasm, s', 'native, s'];
  console.log('10,000 x 5,000 on two threads, extrapolated');
  console.log(tableText({ columns: headings.map((heading) => ({ heading, format: whole })), rows }));
}

/** The example as it stands, report included, starting with an empty cache. */
export function mainJob({ script, folder }) {
  const settings = { threads: 2, out: join(folder, 'job') };
  const job = measured(script, settings, { XDG_CACHE_HOME: join(folder, 'cache') });
  console.log(
    `main job on ${job.backend}: ${job.projections} projections in ${job.seconds.toFixed(0)} s, ` +
      `${job.cpuSeconds.toFixed(0)} CPU-seconds (aim 200) and ${job.megabytes.toFixed(0)} MB (aim 500); digest ${job.digest}`,
  );
}
