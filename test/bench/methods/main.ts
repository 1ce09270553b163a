// The error of SCR methods against known answers, on one thread, as rows for docs/methods.md.
//   npm run bench:methods                   checks the targets of auto, and exits 1 if one is missed
//   npm run bench:methods -- --methods lsmc,auto --models guarantee --budgets 1e4,1e5 --seeds 30 --set method.KEY=VALUE
//   npm run bench:methods -- --references   works out the SCRs of the savings example again, by brute force
// Without --budgets, each method has its default.
import { parseArgs } from 'node:util';
import { whole } from '@tailgrid/report';
import { HEADER, measure, rowOf } from './measure.ts';
import { SAVINGS_CASES, writeSavingsReference } from './savings.ts';
import { TARGETS } from './targets.ts';

const { values } = parseArgs({
  options: {
    methods: { type: 'string' },
    models: { type: 'string' },
    budgets: { type: 'string' },
    seeds: { type: 'string', default: '100' },
    set: { type: 'string', multiple: true, default: [] },
    references: { type: 'boolean' },
  },
});
const seeds = Number(values.seeds);
const models = values.models?.split(',');
const budgets = values.budgets?.split(',').map(Number);

async function printRow(model, method) {
  const measured = await measure({ model, method, seeds, set: values.set });
  console.log(rowOf(measured));
  return measured;
}

async function measureMethods(names) {
  for (const model of models ?? ['guarantee']) {
    for (const name of names) {
      for (const budget of budgets ?? [undefined]) await printRow(model, budget ? { name, budget } : { name });
    }
  }
}

async function checkTargets() {
  const measured = new Map();
  const verdicts = [];
  for (const { model, budget, text, met } of TARGETS) {
    if (models?.includes(model) === false || budgets?.includes(budget) === false) continue;
    const where = `on ${model} at ${whole(budget)}`;
    if (!measured.has(where)) measured.set(where, await printRow(model, { name: 'auto', budget }));
    const passed = met(measured.get(where));
    verdicts.push(`${passed ? 'met   ' : 'MISSED'} ${where}, auto ${text}`);
    if (!passed) process.exitCode = 1;
  }
  console.log(`\n${verdicts.join('\n')}`);
}

if (values.references) {
  for (const name of models ?? Object.keys(SAVINGS_CASES)) console.log(name, await writeSavingsReference(name));
} else {
  console.log(HEADER);
  await (values.methods ? measureMethods(values.methods.split(',')) : checkTargets());
}
