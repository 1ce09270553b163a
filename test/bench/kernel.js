// The kernel's back ends side by side, one thread against two, and the main job's time and memory.
//   npm run bench:kernel [-- --primaries 10000]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const EXAMPLE = 'examples/savings/run.yaml';
const ROUNDS = 3;
const { values: flags } = parseArgs({
  options: { primaries: { type: 'string', default: '10000' }, measure: { type: 'string' } },
});

/** In a process of its own, so that its CPU time and peak memory are the run's alone. */
const measured = (settings) =>
  JSON.parse(execFileSync(process.execPath, [process.argv[1], '--measure', JSON.stringify(settings)]));

if (flags.measure) {
  const { primaries, attribution = false, ...options } = JSON.parse(flags.measure);
  const { loadRunFile, run } = await import('../../dist/index.js');
  const submission = await loadRunFile(EXAMPLE, {
    set: [`method.primaries=${primaries}`, `attribution=${attribution}`],
  });
  const { projections, digest, provenance } = await run(submission, options);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const [cpuSeconds, megabytes] = [(userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024];
  console.log(JSON.stringify({ projections, digest, seconds: provenance.seconds, cpuSeconds, megabytes }));
} else {
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
  const cases = {
    'js, 1 thread': { primaries: 200, backend: 'js', threads: 1 },
    'wasm, 1 thread': { primaries: 1000, backend: 'wasm', threads: 1 },
    'wasm, 2 threads': { primaries: 1000, backend: 'wasm', threads: 2 },
  };
  const rates = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, settings] of Object.entries(cases)) {
      const { projections, seconds } = measured(settings);
      rates[name].push(projections / seconds);
    }
  }
  const median = (name) => rates[name].toSorted((a, b) => a - b)[ROUNDS >> 1];
  for (const name of Object.keys(cases)) console.log(`${name}: ${Math.round(median(name))} projections a second`);
  console.log(`wasm over js: ${(median('wasm, 1 thread') / median('js, 1 thread')).toFixed(2)} (target 2.5)`);
  console.log(
    `two threads over one: ${(median('wasm, 2 threads') / median('wasm, 1 thread')).toFixed(2)} (target 1.8)`,
  );

  const job = measured({ primaries: Number(flags.primaries), attribution: true, threads: 2, out: 'out/bench-kernel' });
  console.log(
    `main job: ${job.projections} projections in ${job.seconds.toFixed(0)} s, ${job.cpuSeconds.toFixed(0)} CPU-seconds ` +
      `(aim 200) and ${job.megabytes.toFixed(0)} MB (aim 500); digest ${job.digest}`,
  );
}
