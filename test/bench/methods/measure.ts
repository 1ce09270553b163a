import { accuracyOf } from '@tailgrid/library/compare/accuracy';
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
  const trials = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const before = cpuSeconds();
    const { scr, interval, projections, warnings } = await run({ ...request, seed });
    trials.push({ scr, interval, projections, warnings, seconds: cpuSeconds() - before });
  }
  const name = [method.name, ...set.map((setting) => setting.replace(/^method\./, ''))].join(' ');
  return { model, method: name, ...accuracyOf(trials, truth) };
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
