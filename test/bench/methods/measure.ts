import { mean } from '@tailgrid/numerics';
import { percent, significant, whole } from '@tailgrid/report';
import { problemNamed, requestOf } from './problems.ts';

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs a method on seeds 1 to `seeds`. Errors are relative to the true SCR. */
export async function measure({ model, method, seeds, set = [] }) {
  const { scr: truth, run } = await problemNamed(model);
  const request = await requestOf({ method, set });
  const results = [];
  let seconds = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    seconds -= cpuSeconds();
    const { scr, interval, projections, warnings } = await run({ ...request, seed });
    seconds += cpuSeconds();
    results.push({ error: scr / truth - 1, interval, projections, warnings });
  }
  const meanOf = (of) => mean(results.map(of));
  return {
    model,
    method: [method.name, ...set.map((setting) => setting.replace(/^method\./, ''))].join(' '),
    seeds,
    projections: Math.max(...results.map(({ projections }) => projections)),
    error: Math.sqrt(meanOf(({ error }) => error * error)),
    bias: meanOf(({ error }) => error),
    held: results.filter(({ interval }) => interval?.low <= truth && truth <= interval?.high).length,
    margin: meanOf(({ interval }) => (interval?.high - interval?.low) / 2 / truth),
    warned: results.filter(({ warnings }) => warnings.length > 0).length,
    seconds: seconds / seeds,
  };
}

const COLUMNS = {
  Model: ({ model }) => model,
  Method: ({ method }) => `\`${method}\``,
  Projections: ({ projections }) => whole(projections),
  Error: ({ error }) => percent(2)(error),
  Bias: ({ bias }) => percent(2)(bias),
  Margin: ({ margin }) => percent(2)(margin),
  Held: ({ held, seeds }) => `${held}/${seeds}`,
  Warned: ({ warned }) => warned,
  'CPU s': ({ seconds }) => significant(2)(seconds),
};

const line = (cells) => `| ${cells.join(' | ')} |`;

export const HEADER = [
  line(Object.keys(COLUMNS)),
  line(Object.keys(COLUMNS).map((_, i) => (i < 2 ? '---' : '--:'))),
].join('\n');

export const rowOf = (measured) => line(Object.values(COLUMNS).map((cell) => cell(measured)));
