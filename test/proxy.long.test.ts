import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratchFolder, tailgrid } from './support/product.ts';

const SLOW = { timeout: 120_000 };

test('the example prints what its page says', SLOW, async () => {
  const [out, page] = [scratchFolder(), readFileSync(join(root, 'docs/proxies.md'), 'utf8')];
  const fitted = await tailgrid(['proxy', 'fit', 'examples/proxy/valuations.csv', '--out', out]);
  expect(fitted.code).toBe(0);
  expect(page).toContain(fitted.stdout.split('\n\n')[1]);
  const applied = await tailgrid(['proxy', 'apply', out, 'examples/proxy/months.csv']);
  expect(page).toContain(applied.stderr + applied.stdout);
});

test.each(['kriging', 'replicating-portfolio'])(
  "a run of %s leaves a proxy that gives back the run's own tail, and that nothing changes unseen",
  SLOW,
  async (name) => {
    const [runFile, out] = [join(scratchFolder(), 'run.json'), scratchFolder()];
    writeFileSync(
      runFile,
      JSON.stringify({ study: 'capital', model: { name: 'guarantee' }, method: { name, budget: 5000 } }),
    );
    expect((await tailgrid(['run', runFile, '--out', out, '--threads', '1'])).code).toBe(0);

    const tail = join(out, 'tail-scenarios.csv');
    const { units, values } = JSON.parse((await tailgrid(['proxy', 'apply', out, tail, '--json'])).stdout);
    const ownFunds = readFileSync(tail, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => Number(line.split(',')[2]));
    expect([units, values.map((value) => value.ownFunds)]).toEqual(['standardDeviations', ownFunds]);

    const refit = await tailgrid(['proxy', 'fit', 'examples/proxy/valuations.csv', '--out', out]);
    expect(refit).toMatchObject({ code: 2, stderr: expect.stringContaining('holds a run') });
    writeFileSync(join(out, 'proxy.json'), '{}');
    const verified = await tailgrid(['verify', out, '--threads', '1']);
    expect(verified).toMatchObject({ code: 1, stdout: expect.stringContaining('proxy.json') });
  },
);
