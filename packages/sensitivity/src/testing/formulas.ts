// A study that is only a formula, and the sensitivity study over it, from settings to result.
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { fillNormals, weightedSum } from '@tailgrid/numerics';
import { checkedAt, openSettings, readSubmission } from '@tailgrid/tables';
import { z } from 'zod';
import { sensitivityReader } from '../files/index.ts';
import { presentSensitivity } from '../report/index.ts';
import { sensitivityStudy } from '../study.ts';

export const FORMULAS = {
  ishigami: ([a, b, c]) => Math.sin(a) + 7 * Math.sin(b) ** 2 + 0.1 * c ** 4 * Math.sin(a),
  g: (xs) => [0, 1, 4.5, 9].reduce((product, a, i) => (product * (Math.abs(4 * xs[i] - 2) + a)) / (1 + a), 1),
  twoModes: ([x, y, z]) => (2 * x * x + 3 * y) * (z * x + (1 - z) * y),
  linear: (xs, { weights }) => weightedSum(weights, xs),
  product: ([a, b]) => a * b,
};

export function normals(count, seed) {
  const draws = new Float64Array(count);
  fillNormals({ seed, purpose: 0, owner: 0 }, 0, count, draws);
  return [...draws];
}

const json = {
  encode: (value) => new TextEncoder().encode(JSON.stringify(value)),
  decode: (bytes) => JSON.parse(new TextDecoder().decode(bytes)),
};

const fields = z.strictObject({
  seed: z.int().default(1),
  formula: z.enum(Object.keys(FORMULAS)),
  x: z
    .array(z.preprocess((x) => (/%$/.test(x) ? Number.parseFloat(x) / 100 : x), z.number()))
    .default(new Array(12).fill(0)),
  weights: z.array(z.number()).default([]),
  noise: z.number().min(0).default(0),
  /** The reader makes an offset of these: its square; itself, or twice that if x[0] is above 1; and nothing. */
  root: z.number().default(0),
  kinked: z.number().default(0),
  idle: z.number().default(0),
});

const formulaReader = {
  name: 'formula',
  fields,
  read(settings) {
    const { root, kinked, idle: _, ...rest } = checkedAt(fields, settings);
    return json.encode({ ...rest, offset: root * root + (rest.x[0] > 1 ? 2 * kinked : kinked) });
  },
};

const formula = {
  name: 'formula',
  request: json,
  result: json,
  tasks: [],
  async run(request) {
    const { x, offset, noise, seed } = request;
    const y = offset + FORMULAS[request.formula](x, request) + (noise && noise * x[0] * normals(1, seed)[0]);
    return { y, warnings: [...(x[0] > 12 ? [`${x[0]} is large.`] : []), ...(x[0] === 99 ? ['A check failed.'] : [])] };
  },
};

const present = (_request, { y }) => ({
  figures: { y, parts: [{ one: 1 }] },
  tables: () => [
    {
      name: 'multiples',
      columns: [{ heading: 'by' }, { heading: 'y' }],
      rows: [
        [1, y],
        [2, 2 * y],
      ],
    },
  ],
});

export const study = sensitivityStudy([{ name: 'formula', study: formula, present }]);

export function submissionOf(settings, folder = undefined) {
  const reader = sensitivityReader([formulaReader], [formula]);
  return readSubmission(openSettings({ study: 'sensitivity', output: 'y', ...settings }, folder), [reader], undefined);
}

export async function analysed(settings, folder = undefined) {
  const submission = await submissionOf(settings, folder);
  const archive = await runLocally(study, submission, { evaluator: new InlineEvaluator([study]) });
  const [request, result] = [study.request.decode(submission.request), study.result.decode(archive.result)];
  const indices = (method) => result.findings.indices.filter((index) => index.method === method);
  return {
    ...result,
    ...result.findings,
    request,
    indices,
    values: (method) => indices(method).map(({ value }) => value),
    presentation: () => presentSensitivity(request, result),
  };
}

/** Each law is that of x[0], x[1] and so on. */
export function sweepOf(run, laws, others = {}) {
  const inputs = laws.map((law, i) => ({ name: `x${i}`, setting: `x[${i}]`, ...law }));
  return { run: { study: 'formula', x: laws.map(() => 0), ...run }, inputs, ...others };
}

/** Inline rows, from a list for each column. */
export function rowsOf(columns) {
  const entries = Object.entries(columns);
  return entries[0][1].map((_, row) => Object.fromEntries(entries.map(([name, values]) => [name, values[row]])));
}
