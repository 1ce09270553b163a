// The error of SCR methods against known answers, as rows for docs/methods.md:
//   npm run bench:methods -- --methods lsmc,auto --models guarantee --budgets 1e4,1e5 --seeds 30 --set method.KEY=VALUE
// Without --budgets, each method has its default. It runs on one thread.
import { parseArgs } from 'node:util';
import { HEADER, measure, rowOf } from './measure.ts';

const { values } = parseArgs({
  options: {
    methods: { type: 'string' },
    models: { type: 'string', default: 'guarantee' },
    budgets: { type: 'string' },
    seeds: { type: 'string', default: '100' },
    set: { type: 'string', multiple: true, default: [] },
  },
});
const seeds = Number(values.seeds);

console.log(HEADER);
for (const model of values.models.split(',')) {
  for (const name of values.methods.split(',')) {
    for (const budget of values.budgets?.split(',').map(Number) ?? [undefined]) {
      const method = budget ? { name, budget } : { name };
      console.log(rowOf(await measure({ model, method, seeds, set: values.set })));
    }
  }
}
