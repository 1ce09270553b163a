import { join } from 'node:path';
import { expect, test } from 'vitest';
import { library, root } from './support/product.ts';

const folder = join(root, 'examples');

/** The output's least and greatest value, and the files that were read. */
async function swept(file, set, setting, values, output) {
  const { loadSettings, run } = await library();
  const sweep = { run: { file }, set, inputs: [{ setting, values }] };
  const { outputs, inputs } = await run(await loadSettings({ study: 'sensitivity', sweep, output }, { folder }), {
    threads: 1,
  });
  return { ends: [outputs[0].minimum, outputs[0].maximum], files: inputs.map(({ name }) => name) };
}

test.each([
  ['valuation/run.yaml', ['scenarios.paths=20'], 'model.lapses[0].rate', [0.02, 0.06], 'valueInForce', 'curve.csv'],
  [
    'models/put.yaml',
    ['method={name: full, primaries: 1000, secondaries: 4}'],
    'model.parameters.strike',
    [90, 120],
    'scr',
    'put.yaml',
  ],
])(
  'a sweep of %s gives the very figures of its runs on their own',
  async (file, set, setting, values, output, read) => {
    const { loadRunFile, run } = await library();
    const alone = [];
    for (const value of values) {
      const submission = await loadRunFile(join(folder, file), { set: [...set, `${setting}=${value}`] });
      alone.push((await run(submission, { threads: 1 }))[output]);
    }
    const { ends, files } = await swept(file, set, setting, values, output);
    expect(ends).toEqual(alone.sort((a, b) => a - b));
    expect(files.filter((name) => name === read)).toHaveLength(1);
  },
);

test('a fraction is never cut down to fit a setting of whole numbers', async () => {
  const sweep = swept('valuation/run.yaml', [], 'scenarios.paths', [20, 30.5, 40], 'valueInForce');
  await expect(sweep).rejects.toThrow(/paths = 30.5.*must be a whole number/);
});
