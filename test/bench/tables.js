// Times `loadRunFile` on CSV files of 100,000 and 1,000,000 model points, each read in a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bundle, root } from '../../scripts/bundle.js';

const SMALL = 100_000;
const MOST_SECONDS = 3;
const MOST_RATIO = 12;
const REPEATS = 3;

const DIALECTS = {
  'commas and points': { title: [], delimiter: ',', number: String },
  'French, with a title': {
    title: ['Portefeuille au 31 décembre', ''],
    delimiter: ';',
    number: (value) =>
      String(value)
        .replace('.', ',')
        .replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ' ')),
  },
};

function modelPoints(count, { title, delimiter, number }) {
  const header = 'id,age,sex,seniority,count,reserve,guaranteedRate,profitSharingRate,fee,unitCost,term'.split(',');
  const line = (i) => {
    const figures = [i % 19, 1 + (i % 7), (100_000 + 137 * i) / 100, (i % 4) / 200, 0.9, 0.006, 35.5];
    return [`P${i}`, 20 + (i % 71), i % 2 ? 'M' : 'F', ...figures.map(number), i % 3 ? '' : 15].join(delimiter);
  };
  return [...title, header.join(delimiter), ...Array.from({ length: count }, (_, i) => line(i))].join('\r\n');
}

async function measure(module, file) {
  const { loadRunFile } = await import(pathToFileURL(module));
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  await loadRunFile(join(root, 'examples/savings/run.yaml'), { set: [`model.modelPoints.file=${file}`] });
  const { user, system } = process.cpuUsage(cpu);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ wall: (performance.now() - start) / 1000, cpu: (user + system) / 1e6, megabytes }));
}

async function compare(folder) {
  await bundle({ reader: 'packages/library/src/run-files.ts' }, folder);
  const file = join(folder, 'model-points.csv');
  const args = [fileURLToPath(import.meta.url), join(folder, 'reader.js'), file];
  for (const [name, dialect] of Object.entries(DIALECTS)) {
    const [small, large] = [SMALL, 10 * SMALL].map((count) => {
      writeFileSync(file, modelPoints(count, dialect));
      const runs = Array.from({ length: REPEATS }, () => JSON.parse(execFileSync(process.execPath, args)));
      const [wall, cpu, megabytes] = ['wall', 'cpu', 'megabytes'].map((key) =>
        Math.min(...runs.map((run) => run[key])),
      );
      console.log(
        `${name}, ${count} rows: ${wall.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB`,
      );
      return { wall, cpu };
    });
    const [wallRatio, cpuRatio] = [large.wall / small.wall, large.cpu / small.cpu];
    const holds = small.wall < MOST_SECONDS && cpuRatio <= MOST_RATIO;
    console.log(
      `  ten times the rows: ${wallRatio.toFixed(1)} times as long, ${cpuRatio.toFixed(1)} in CPU: ${holds ? 'ok' : 'MISSED'}`,
    );
    if (!holds) process.exitCode = 1;
  }
}

if (process.argv[2]) await measure(process.argv[2], process.argv[3]);
else {
  // Under the root, so that the bundle finds its dependencies.
  mkdirSync(join(root, 'out'), { recursive: true });
  const folder = mkdtempSync(join(root, 'out/bench-tables-'));
  await compare(folder).finally(() => rmSync(folder, { recursive: true }));
}
